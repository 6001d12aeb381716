import { isTooLarge, type OutgoingMessage, type Partition } from "./client.js";
import { letterFor, bytesInLetter } from "./letter.js";
import type { ConsumeSettings } from "./options.js";
import type { ParsedChunk, BadRecord } from "./records.js";
import { retrying } from "./retry.js";

/** Well under the megabyte that a broker takes at once by default. */
const BYTES_PER_SEND = 2 ** 18;
/**
 * How many bytes of a record its letter keeps, each time that the one before is too large. The first is for
 * brokers that hang up on a request of 100 MB, and do not say why.
 */
const BUDGETS = [2 ** 26, 2 ** 19, 2 ** 15, 2 ** 11, 0];

/** Sends a chunk's dead letters, in order. One that is too large for the topic is cut until it fits. */
export async function sendDeadLetters<V, K>(
  chunk: ParsedChunk<V, K>,
  settings: ConsumeSettings<V, K>,
  signal: AbortSignal,
): Promise<void> {
  /** Returns false if they are too large, and could be fewer or smaller. */
  function send(badRecords: readonly BadRecord[], budget: number): Promise<boolean> {
    const { producer, topic } = settings.deadLetter!;
    return retrying(settings, signal, async () => {
      // Made anew for each try, since Confluent's client overwrites them.
      const messages: OutgoingMessage[] = badRecords.map((bad) => letterFor(chunk, bad, budget));
      try {
        await producer.send({ topic, messages });
        return true;
      } catch (error) {
        if (isTooLarge(error) && budget > 0) return false;
        throw error;
      }
    });
  }

  for (const group of inGroups(chunk, chunk.badRecords)) {
    if (group.length > 1 && (await send(group, Infinity))) continue;
    for (const bad of group) {
      for (const budget of BUDGETS) {
        const isSent = await send([bad], budget);
        if (isSent) break;
      }
    }
  }
}

/** In groups that are small enough to send at once. */
function inGroups(from: Partition, badRecords: readonly BadRecord[]): BadRecord[][] {
  const groups: BadRecord[][] = [];
  let size = Infinity;
  for (const bad of badRecords) {
    const length = bytesInLetter(letterFor(from, bad, Infinity));
    if (size + length > BYTES_PER_SEND) {
      groups.push([]);
      size = 0;
    }
    groups.at(-1)!.push(bad);
    size += length;
  }
  return groups;
}
