import type { KafkaConsumer } from "./client.js";
import { Consumption } from "./consumption.js";
import { commitsByItself } from "./drivers.js";
import { OffsetTracker } from "./offset-tracker.js";
import { settingsFrom, type ConsumeOptions } from "./options.js";
import type { ParsedChunk, KafkaRecord } from "./records.js";
import type { Assignment } from "./assignment.js";

/** Parsed records, of which none is committed until you say so. */
export interface CommittableRecords<V, K = Uint8Array> extends AsyncIterableIterator<KafkaRecord<V, K>> {
  /**
   * Commits these records, and with them all earlier ones of their partitions. It still works after the
   * loop has ended. Gives true only if the broker has them all. It gives false once the group has rebalanced
   * or the client has stopped, and the records will then come again.
   */
  commit(records: Iterable<KafkaRecord<V, K>>): Promise<boolean>;
}

/** A chunk that waits for the loop to take it. */
interface WaitingChunk<V, K> {
  readonly chunk: ParsedChunk<V, K>;
  readonly assignment: Assignment;
  readonly signal: AbortSignal;
  accept(): void;
}

/**
 * Runs a connected, subscribed consumer, and yields its records, in order within a partition, to be
 * committed by hand. The loop ends when `signal` aborts. The consumer is then yours to disconnect.
 */
export function consumeRecords<V, K = Uint8Array>(
  consumer: KafkaConsumer,
  options: ConsumeOptions<V, K>,
): CommittableRecords<V, K> {
  const settings = settingsFrom(consumer, options);
  if (commitsByItself(consumer))
    throw new TypeError("This consumer would commit records before you do: make it with autoCommit: false");
  const consumption = new Consumption(consumer, settings, { commitsEachChunk: false, take });
  const tracker = new OffsetTracker((assignment, offset) => consumption.commit(assignment, offset));
  const waiting: WaitingChunk<V, K>[] = [];
  let wake = (): void => {};

  /** The client is kept waiting, with heartbeats, until the loop has asked for what follows the chunk. */
  async function take(
    chunk: ParsedChunk<V, K>,
    assignment: Assignment,
    signal: AbortSignal,
  ): Promise<boolean> {
    if (chunk.records.length === 0) return tracker.skipTo(assignment, chunk.lastOffset!).then(() => true);
    if (signal.aborted) return false;
    return new Promise((resolve) => {
      const withdraw = (): void => resolve(false);
      signal.addEventListener("abort", withdraw);
      const accept = (): void => {
        signal.removeEventListener("abort", withdraw);
        resolve(true);
      };
      waiting.push({ chunk, assignment, signal, accept });
      wake();
    });
  }

  function* handOut({ chunk, assignment, signal, accept }: WaitingChunk<V, K>): Generator<KafkaRecord<V, K>> {
    for (const record of chunk.records) {
      if (signal.aborted) return;
      tracker.track(record, assignment, record === chunk.records.at(-1) ? chunk.lastOffset! : record.offset);
      yield record;
    }
    accept();
  }

  async function* records(): AsyncGenerator<KafkaRecord<V, K>, undefined> {
    let isOver = false;
    const running = consumption.run();
    const finish = (): void => {
      isOver = true;
      wake();
    };
    running.then(finish, finish);
    try {
      while (!isOver) {
        const next = waiting.shift();
        if (next) yield* handOut(next);
        else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      await running;
    }
  }

  const iterator = records();
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () => iterator.next(),
    return() {
      consumption.stop();
      return iterator.return(undefined);
    },
    commit: (done) => tracker.commit(done),
  };
}
