// All that differs between the consumers of kafkajs and of Confluent.
import { partitionKey, type Delivery, type KafkaConsumer, type Partition } from "./client.js";

/** What a client has to tell, apart from its deliveries. */
export interface ClientEvents {
  /** The group has given this member a partition, perhaps one that it had before. */
  onAssigned(partition: Partition): void;
  /** A fetch held no record, only transactions' markers or aborted records, up to `lastOffset`. */
  onMarkers(partition: Partition, lastOffset: string): void;
  /** The client has failed, and will try again by itself after `delay` milliseconds. */
  onClientRetry(error: unknown, delay: number): void;
  /** The client has failed for good. */
  onCrash(error: unknown): void;
}

/** Either client, behind one interface. */
export interface Driver {
  run(eachBatch: (delivery: Delivery) => Promise<void>, concurrency: number): Promise<void>;
  /** Whether the partition is this member's. A broker takes a commit for any other just the same. */
  isAssigned(partition: Partition): boolean;
  /** Whether the broker has the commit that `commitOffsets` has just resolved for. */
  confirm(partition: Partition, offset: string): Promise<boolean>;
}

/** The driver for either client. Confluent's throws when it is asked for an event. */
export function driverFor(consumer: KafkaConsumer, events: ClientEvents): Driver {
  try {
    return kafkaJsDriver(consumer as KafkaJsConsumer, events);
  } catch {
    return confluentDriver(consumer, events);
  }
}

interface KafkaJsEvents {
  "consumer.crash": { error: { retryTime?: number }; restart: boolean };
  "consumer.group_join": { memberAssignment: Record<string, number[]> };
  "consumer.end_batch_process": Partition & {
    batchSize: number;
    firstOffset: string | null;
    lastOffset: string;
  };
}

interface KafkaJsConsumer extends KafkaConsumer {
  on<E extends keyof KafkaJsEvents>(
    event: E,
    listener: (event: { payload: KafkaJsEvents[E] }) => void,
  ): unknown;
}

/** kafkajs keeps what it has fetched out of sight until one of its workers is free, so it gets plenty. */
const KAFKAJS_WORKERS = 1000;

function kafkaJsDriver(consumer: KafkaJsConsumer, events: ClientEvents): Driver {
  let assigned: Set<string> | undefined;
  consumer.on("consumer.crash", ({ payload: { error, restart } }) => {
    if (restart) events.onClientRetry(error, error.retryTime ?? 0);
    else events.onCrash(error);
  });
  consumer.on("consumer.group_join", ({ payload }) => {
    const partitions = Object.entries(payload.memberAssignment).flatMap(([topic, numbers]) =>
      numbers.map((partition) => ({ topic, partition })),
    );
    assigned = new Set(partitions.map(partitionKey));
    for (const partition of partitions) events.onAssigned(partition);
  });
  consumer.on("consumer.end_batch_process", ({ payload }) => {
    if (payload.batchSize === 0 && payload.firstOffset !== null)
      events.onMarkers(payload, payload.lastOffset);
  });
  return {
    run(eachBatch, concurrency) {
      const partitionsConsumedConcurrently = Math.max(concurrency, KAFKAJS_WORKERS);
      const config = {
        autoCommit: false,
        eachBatchAutoResolve: false,
        partitionsConsumedConcurrently,
        eachBatch,
      };
      return consumer.run(config);
    },
    isAssigned: (partition) => assigned?.has(partitionKey(partition)) ?? true,
    // It waits for the broker's answer, unless it has stopped running, which `Assignment` checks.
    confirm: async () => true,
  };
}

interface LibrdkafkaError {
  code: number;
  isFatal?: boolean;
}

interface ConfluentConsumer extends KafkaConsumer {
  assignment?(): Partition[];
  committed?(partitions: Partition[], timeout: number): Promise<{ offset: string | null }[]>;
  _getInternalClient?(): {
    globalConfig?: Record<string, unknown>;
    on?(event: "rebalance", listener: (kind: LibrdkafkaError, partitions: Partition[]) => void): unknown;
    on?(event: "event.error", listener: (error: LibrdkafkaError) => void): unknown;
  } | null;
}

const ASSIGN_PARTITIONS = -175;
const CONFIRM_MILLISECONDS = 10_000;

function confluentDriver(consumer: ConfluentConsumer, events: ClientEvents): Driver {
  const librdkafka = consumer._getInternalClient?.();
  librdkafka?.on?.("rebalance", ({ code }, partitions) => {
    if (code === ASSIGN_PARTITIONS) for (const partition of partitions) events.onAssigned(partition);
  });
  librdkafka?.on?.("event.error", (error) =>
    error.isFatal ? events.onCrash(error) : events.onClientRetry(error, 0),
  );
  return {
    // It takes autoCommit when it is made, and refuses it here.
    run: (eachBatch, partitionsConsumedConcurrently) =>
      consumer.run({ eachBatchAutoResolve: false, partitionsConsumedConcurrently, eachBatch }),
    isAssigned(partition) {
      try {
        return consumer.assignment?.().map(partitionKey).includes(partitionKey(partition)) ?? true;
      } catch {
        // It is disconnecting.
        return false;
      }
    },
    // It only queues a commit. A request for the offset takes the same way, and so is answered after it.
    async confirm({ topic, partition }, offset) {
      if (typeof consumer.committed !== "function") return true;
      const [stored] = await consumer.committed([{ topic, partition }], CONFIRM_MILLISECONDS);
      // It gives null for no offset and for 0 alike, so a commit of 0 is never taken for certain.
      return BigInt(stored?.offset ?? -1) >= BigInt(offset);
    },
  };
}

/** Whether the client is known to commit whatever it has delivered. */
export function commitsByItself(consumer: ConfluentConsumer): boolean {
  const config = consumer._getInternalClient?.()?.globalConfig;
  return config !== undefined && String(config["enable.auto.commit"]) !== "false";
}
