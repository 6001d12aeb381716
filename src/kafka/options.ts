import { strictDecoder } from "../runtime/decode.js";
import type { ParseOptions, Runner } from "../runtime/result.js";
import { checkSignal, demand } from "../stream/options.js";
import type { KafkaConsumer, KafkaProducer } from "./client.js";
import { RetryPolicy, type RetryStatus } from "./retry-policy.js";

/** How to read a topic. `encoding`, `maxDepth` and `keepBom` apply to keys and values alike. */
export interface ConsumeOptions<V, K = Uint8Array> extends Omit<ParseOptions, "source"> {
  /** Parses the whole of each value. */
  value: Runner<V>;
  /** Parses the whole of each key. Without it, keys stay bytes. */
  key?: Runner<K> | undefined;
  /** Where a record that does not parse is sent. Without it, consuming stops at such a record. */
  deadLetter?: { producer: KafkaProducer; topic: string } | undefined;
  /** For a failing handler, dead-letter send or commit. The default is 5 retries, after 0.2 s and doubling. */
  retry?: RetryPolicy | undefined;
  /**
   * Told of each failure that will be retried, before the wait of `delay` milliseconds. That includes the
   * client's own, as when the brokers are gone. A throw stops the consumer.
   */
  onRetry?: ((error: unknown, status: RetryStatus & { readonly delay: number }) => void) | undefined;
  /** Stops fetching. What is in flight is finished and committed. */
  signal?: AbortSignal | undefined;
  /** How many partitions are worked on at once. The default is 16. */
  concurrency?: number | undefined;
  /** The most records in a chunk. The default is 500. */
  maxChunkSize?: number | undefined;
}

/** The options with their defaults filled in. */
export type ConsumeSettings<V, K> = ConsumeOptions<V, K> & {
  retry: RetryPolicy;
  concurrency: number;
  maxChunkSize: number;
};

/** The options, checked, with their defaults. */
export function settingsFrom<V, K>(
  consumer: KafkaConsumer,
  options: ConsumeOptions<V, K>,
): ConsumeSettings<V, K> {
  const isFunction = (value: unknown): boolean => typeof value === "function";
  demand(
    isFunction(consumer?.run) && isFunction(consumer.commitOffsets),
    "consumer must be a Kafka consumer",
    consumer,
  );
  demand(isFunction(options?.value?.parse), "The option value must be a parser", options?.value);
  const { key, deadLetter, onRetry, encoding, maxDepth = 0, concurrency = 16, maxChunkSize = 500 } = options;
  const { retry = RetryPolicy.exponentialBackoff(200).join(RetryPolicy.limitRetries(5)) } = options;
  demand(key === undefined || isFunction(key?.parse), "The option key must be a parser", key);
  if (deadLetter !== undefined) {
    const { producer, topic } = Object(deadLetter);
    demand(isFunction(producer?.send), "deadLetter.producer must be a Kafka producer", producer);
    demand(typeof topic === "string" && topic !== "", "deadLetter.topic must be a topic's name", topic);
  }
  demand(isFunction(retry?.decideOn), "retry must be a RetryPolicy", retry);
  demand(onRetry === undefined || isFunction(onRetry), "onRetry must be a function", onRetry);
  for (const [name, count] of Object.entries({ concurrency, maxChunkSize }))
    demand(Number.isInteger(count) && count >= 1, `${name} must be a whole number, 1 or more`, count);
  demand(maxDepth >= 0, "maxDepth must be 0 or more", maxDepth);
  if (encoding !== undefined) strictDecoder(encoding);
  checkSignal(options.signal);
  return { ...options, retry, concurrency, maxChunkSize };
}
