// What is needed of a Kafka client.

type HeaderValue = Uint8Array | string;

/** A record's headers. A name that is repeated has an array. */
export type Headers = Record<string, HeaderValue | HeaderValue[] | undefined>;

/** A record as the client delivers it. */
export interface Message {
  key: Uint8Array | null;
  value: Uint8Array | null;
  offset: string;
  timestamp: string;
  headers?: Headers | undefined;
}

/** One partition of one topic. */
export interface Partition {
  readonly topic: string;
  readonly partition: number;
}

/** One fetch from one partition. */
export interface Delivery {
  /** With kafkajs, `lastOffset` may be that of a transaction's marker after the last message. */
  batch: Partition & { messages: Message[]; lastOffset?(): string };
  resolveOffset(offset: string): void;
  heartbeat(): Promise<void>;
  pause(): unknown;
  isRunning(): boolean;
  isStale(): boolean;
}

/** The options of `run` that both clients take. */
export interface RunConfig {
  eachBatchAutoResolve?: boolean;
  partitionsConsumedConcurrently?: number;
  eachBatch?(delivery: Delivery): Promise<void>;
}

/** A consumer from kafkajs, or from the `KafkaJS` API of `@confluentinc/kafka-javascript`. */
export interface KafkaConsumer {
  run(config?: RunConfig): Promise<void>;
  commitOffsets(offsets: { topic: string; partition: number; offset: string }[]): Promise<void>;
}

/** A record to send. */
export interface OutgoingMessage {
  key?: Uint8Array | string | null;
  value: Uint8Array | string | null;
  headers?: Headers;
}

/** A producer from either client. */
export interface KafkaProducer {
  send(record: { topic: string; messages: OutgoingMessage[] }): Promise<unknown>;
}

/** A key for a partition. */
export const partitionKey = ({ topic, partition }: Partition): string => `${partition} ${topic}`;

/** ILLEGAL_GENERATION, UNKNOWN_MEMBER_ID and REBALANCE_IN_PROGRESS, and librdkafka's ASSIGNMENT_LOST. */
const REBALANCE_CODES: readonly unknown[] = [22, 25, 27, -142];

/** MESSAGE_TOO_LARGE and RECORD_LIST_TOO_LARGE. */
const SIZE_CODES: readonly unknown[] = [10, 18];

function hasCode(error: unknown, codes: readonly unknown[]): boolean {
  const { code, cause } = Object(error);
  return codes.includes(code) || codes.includes(cause?.code);
}

/** Whether a request failed because the group is sharing out its partitions anew. */
export const isRebalance = (error: unknown): boolean => hasCode(error, REBALANCE_CODES);

/** Whether a send was refused for its size, by the broker or by the client itself. */
export const isTooLarge = (error: unknown): boolean =>
  hasCode(error, SIZE_CODES) || /too[ _]large|larger than/i.test(Object(error).message);
