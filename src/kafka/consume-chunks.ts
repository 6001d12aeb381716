import { demand } from "../stream/options.js";
import type { KafkaConsumer } from "./client.js";
import { Consumption } from "./consumption.js";
import { settingsFrom, type ConsumeOptions } from "./options.js";
import type { KafkaRecord } from "./records.js";
import { retrying } from "./retry.js";

/**
 * Runs a connected, subscribed consumer. `handler` gets chunks of parsed records, in order within a
 * partition and concurrently across partitions, and each is committed once it succeeds: at least once.
 * Resolves after `signal` aborts, and rejects at a failure that outlasts its retries. Either way
 * nothing is in flight by then, and the consumer is yours to disconnect.
 */
export async function consumeChunks<V, K = Uint8Array>(
  consumer: KafkaConsumer,
  options: ConsumeOptions<V, K>,
  handler: (records: KafkaRecord<V, K>[]) => unknown,
): Promise<void> {
  const settings = settingsFrom(consumer, options);
  demand(typeof handler === "function", "handler must be a function", handler);
  await new Consumption(consumer, settings, {
    commitsEachChunk: true,
    async take({ records }, _assignment, signal) {
      // A copy for each try, since a handler may have emptied the last one before it failed.
      if (records.length > 0) await retrying(settings, signal, () => handler([...records]));
      return true;
    },
  }).run();
}
