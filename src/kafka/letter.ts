// What one dead letter holds.
import type { Headers, OutgoingMessage, Partition } from "./client.js";
import { headersOf, type BadRecord } from "./records.js";

/** A grammar's message may quote a whole value. */
const LONGEST_MESSAGE = 2000;
/** The most that a header's two lengths take. */
const HEADER_OVERHEAD = 10;
/** Headers that a letter has only if they apply, so they must not be inherited from an earlier letter. */
const OPTIONAL_HEADERS = ["chervil.changed", "chervil.empty"];

/** The letter for a bad record, with about `budget` bytes of the record at most. */
export function letterFor(
  { topic, partition }: Partition,
  { message, part, error }: BadRecord,
  budget: number,
): OutgoingMessage {
  const changes: string[] = [];
  function cut(name: BadRecord["part"], most: number): Uint8Array | null {
    const bytes = message[name];
    if (!bytes) return bytes;
    if (bytes.length > most) changes.push(`the ${name} is cut from ${bytes.length} to ${most} bytes`);
    return bytes.length > 0 ? bytes.subarray(0, most) : emptyBuffer();
  }
  const [key, value] = [cut("key", budget / 4), cut("value", budget / 2)];
  const own = sendableHeaders(headersOf(message), budget / 4, changes);
  const empty = (["key", "value"] as const).filter((name) => message[name]?.length === 0);
  const longest = Math.min(LONGEST_MESSAGE, 100 + budget / 4);
  const headers = {
    ...own,
    "chervil.topic": topic,
    "chervil.partition": String(partition),
    "chervil.offset": message.offset,
    "chervil.timestamp": message.timestamp,
    "chervil.error.part": part,
    "chervil.error.kind": error.kind,
    "chervil.error.line": String(error.line),
    "chervil.error.column": String(error.column),
    "chervil.error.message":
      error.message.length > longest ? `${error.message.slice(0, longest)}…` : error.message,
    ...(changes.length > 0 && {
      "chervil.changed": `${changes.join("; ")}: the original is ${topic}[${partition}]@${message.offset}`,
    }),
    // Many tools show empty bytes and null alike.
    ...(empty.length > 0 && { "chervil.empty": empty.join(",") }),
  };
  return { key, value, headers };
}

/** Confluent's client sends a `Buffer` with no memory behind it as null, which is a tombstone. */
const emptyBuffer = (): Uint8Array => Reflect.get(globalThis, "Buffer").alloc(1).subarray(0, 0);

/** The headers that fit in `room` bytes, in a form that both clients can send. What differs joins `changes`. */
function sendableHeaders(headers: Headers, room: number, changes: string[]): Headers {
  const kept: Headers = {};
  let nulls = 0;
  let dropped = 0;
  for (const [name, value] of Object.entries(headers)) {
    if (OPTIONAL_HEADERS.includes(name)) continue;
    const size = bytesInHeader(name, value);
    if (size > room) {
      dropped++;
      continue;
    }
    room -= size;
    const given = [value].flat();
    nulls += given.filter((each) => each === null).length;
    const values = given.map((each) => (each?.length ? each : emptyBuffer()));
    // Confluent's client would take this name for a prototype.
    const isRenamed = name === "__proto__";
    if (isRenamed) changes.push("the header __proto__ is renamed");
    kept[isRenamed ? "chervil.header.__proto__" : name] = Array.isArray(value) ? values : values[0];
  }
  if (nulls > 0) changes.push(`null header values are empty (${nulls})`);
  if (dropped > 0) changes.push(`headers are left out (${dropped})`);
  return kept;
}

/** Roughly, in bytes. */
export function bytesInLetter({ key, value, headers = {} }: OutgoingMessage): number {
  const body = (key?.length ?? 0) + (value?.length ?? 0);
  return Object.entries(headers).reduce((sum, [name, each]) => sum + bytesInHeader(name, each), body);
}

function bytesInHeader(name: string, value: Headers[string]): number {
  return [value]
    .flat()
    .reduce((sum: number, each) => sum + HEADER_OVERHEAD + name.length + (each?.length ?? 0), 0);
}
