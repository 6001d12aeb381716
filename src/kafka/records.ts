import type { ParseError, Result, Runner } from "../runtime/result.js";
import { toSyntaxError } from "../runtime/runner.js";
import type { Headers, Message, Partition } from "./client.js";
import type { ConsumeOptions } from "./options.js";

/** A parsed record. A tombstone, which marks its key as deleted, has no value to parse. */
export type KafkaRecord<V, K = Uint8Array> = {
  readonly topic: string;
  readonly partition: number;
  /** In decimal, since it can pass 2^53. */
  readonly offset: string;
  /** Milliseconds since 1970, in decimal. */
  readonly timestamp: string;
  readonly headers: Headers;
  /** `undefined` if the record has none. */
  readonly key: K | undefined;
} & (
  { readonly tombstone: false; readonly value: V } | { readonly tombstone: true; readonly value: undefined }
);

/** A message that does not parse. */
export interface BadRecord {
  readonly message: Message;
  readonly part: "key" | "value";
  readonly error: ParseError;
}

/** Consecutive messages of a partition, sorted into those that parse and those that do not. */
export interface ParsedChunk<V, K> extends Partition {
  readonly records: KafkaRecord<V, K>[];
  readonly badRecords: BadRecord[];
  /** The offset of the last of the records, good or bad, if there are any. */
  lastOffset?: string;
  /** Why the message after those must not be passed. */
  blockedBy?: { readonly error: unknown };
}

/** Parses messages up to the first that can be neither handled nor dead-lettered. */
export function parseChunk<V, K>(
  from: Partition,
  messages: Message[],
  options: ConsumeOptions<V, K>,
): ParsedChunk<V, K> {
  const chunk: ParsedChunk<V, K> = {
    topic: from.topic,
    partition: from.partition,
    records: [],
    badRecords: [],
  };
  // A dead letter that was sent back to its own topic would go round for ever.
  const canDeadLetter = options.deadLetter !== undefined && options.deadLetter.topic !== from.topic;
  try {
    for (const message of messages) {
      const outcome = parseMessage(from, message, options);
      if (!("error" in outcome)) chunk.records.push(outcome);
      else if (canDeadLetter) chunk.badRecords.push(outcome);
      else throw toSyntaxError(outcome.error);
      chunk.lastOffset = message.offset;
    }
  } catch (error) {
    // That includes a throw from the grammar's callbacks, which is no proof that the record is bad.
    chunk.blockedBy = { error };
  }
  return chunk;
}

function parseMessage<V, K>(
  { topic, partition }: Partition,
  message: Message,
  options: ConsumeOptions<V, K>,
): KafkaRecord<V, K> | BadRecord {
  const { offset, timestamp } = message;
  const { encoding, maxDepth, keepBom } = options;
  function parse(part: BadRecord["part"], parser: Runner<unknown> | undefined): Result<unknown> {
    const bytes = message[part] ?? undefined;
    if (!bytes || !parser) return { ok: true, value: bytes };
    return parser.parse(bytes, {
      source: `${topic}[${partition}]@${offset} ${part}`,
      encoding,
      maxDepth,
      keepBom,
    });
  }
  const key = parse("key", options.key);
  if (!key.ok) return { message, part: "key", error: key.error };
  const value = parse("value", options.value);
  if (!value.ok) return { message, part: "value", error: value.error };
  const tombstone = !message.value;
  return {
    topic,
    partition,
    offset,
    timestamp,
    headers: headersOf(message),
    key: key.value,
    tombstone,
    value: value.value,
  } as KafkaRecord<V, K>;
}

/** kafkajs takes a header such as `constructor` for a repeat, and lists what objects inherit before its value. */
export function headersOf({ headers }: Message): Headers {
  if (!headers || !Object.keys(headers).some((name) => name in Object.prototype)) return headers ?? {};
  const entries = Object.entries(headers).map(([name, value]) => {
    if (!Array.isArray(value) || value[0] !== Reflect.get({}, name)) return [name, value];
    return [name, value.length > 2 ? value.slice(1) : value[1]];
  });
  return Object.fromEntries(entries);
}
