import { isTooLarge, type OutgoingMessage, type Partition } from "./client.js";
import { letterFor, sizeOf } from "./letter.js";
import type { Settings } from "./options.js";
import type { Chunk, Reject } from "./records.js";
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
  chunk: Chunk<V, K>,
  settings: Settings<V, K>,
  signal: AbortSignal,
): Promise<void> {
  /** Returns false if they are too large, and could be fewer or smaller. */
  function send(rejects: readonly Reject[], budget: number): Promise<boolean> {
    const { producer, topic } = settings.deadLetter!;
    return retrying(settings, signal, async () => {
      // Made anew for each try, since Confluent's client overwrites them.
      const messages: OutgoingMessage[] = rejects.map((reject) => letterFor(chunk, reject, budget));
      try {
        await producer.send({ topic, messages });
        return true;
      } catch (error) {
        if (isTooLarge(error) && budget > 0) return false;
        throw error;
      }
    });
  }

  for (const group of inGroups(chunk, chunk.rejects)) {
    if (group.length > 1 && (await send(group, Infinity))) continue;
    for (const reject of group) for (const budget of BUDGETS) if (await send([reject], budget)) break;
  }
}

/** In groups that are small enough to send at once. */
function inGroups(from: Partition, rejects: readonly Reject[]): Reject[][] {
  const groups: Reject[][] = [];
  let size = Infinity;
  for (const reject of rejects) {
    const length = sizeOf(letterFor(from, reject, Infinity));
    if (size + length > BYTES_PER_SEND) {
      groups.push([]);
      size = 0;
    }
    groups.at(-1)!.push(reject);
    size += length;
  }
  return groups;
}
