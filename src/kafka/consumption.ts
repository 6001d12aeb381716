// The words of this folder: a _delivery_ is one batch that the client hands over, and it is worked on in _chunks_.
// An _assignment_ is one unbroken time of holding a partition, and a _lease_ the right to work on one delivery.
import { partitionKey, type Delivery, type KafkaConsumer, type Partition } from "./client.js";
import { sendDeadLetters } from "./dead-letters.js";
import { driverFor, type Driver } from "./drivers.js";
import { Lease } from "./lease.js";
import type { ConsumeSettings } from "./options.js";
import { parseChunk, type ParsedChunk } from "./records.js";
import { afterDelay, FIRST_TRY, retrying } from "./retry.js";
import { Assignment } from "./assignment.js";
import { Semaphore } from "./semaphore.js";

/** What is done with each chunk once its dead letters are sent. */
export interface Sink<V, K> {
  /** Returns whether it took all the records. `signal` aborts when it should begin nothing more. */
  take(chunk: ParsedChunk<V, K>, assignment: Assignment, signal: AbortSignal): Promise<boolean>;
  /** Whether a chunk is committed as soon as it is taken. */
  readonly commitsEachChunk: boolean;
}

/** One run of a consumer. No offset is passed until its record is taken or dead-lettered. */
export class Consumption<V, K> {
  private readonly consumer: KafkaConsumer;
  private readonly settings: ConsumeSettings<V, K>;
  private readonly sink: Sink<V, K>;
  /** Made by `run`, since the consumer need not be connected before then. */
  private driver!: Driver;
  private readonly workers: Semaphore;
  private readonly stopping = new AbortController();
  private readonly assignments = new Map<string, Assignment>();
  private readonly leases = new Set<Lease>();
  private readonly inFlight = new Set<Promise<void>>();
  private readonly errors: unknown[] = [];
  /** How the client's own retries have gone since it last worked. */
  private clientRetries = FIRST_TRY;

  constructor(consumer: KafkaConsumer, settings: ConsumeSettings<V, K>, sink: Sink<V, K>) {
    this.consumer = consumer;
    this.settings = settings;
    this.sink = sink;
    this.workers = new Semaphore(settings.concurrency);
  }

  /** Settles when it has stopped and nothing is in flight. Rejects with the first failure. */
  async run(): Promise<void> {
    const { signal, concurrency } = this.settings;
    if (signal?.aborted || this.stopping.signal.aborted) return;
    const stopped = new Promise((resolve) => this.stopping.signal.addEventListener("abort", resolve));
    signal?.addEventListener("abort", () => this.stop(), { signal: this.stopping.signal });
    this.driver = driverFor(this.consumer, {
      onAssigned: (partition) => this.beginAssignment(partition),
      onMarkers: (partition, lastOffset) => this.passMarkers(partition, lastOffset),
      onClientRetry: (error, delay) => this.reportClientRetry(error, delay),
      onCrash: (error) => this.fail(error),
    });
    await this.driver
      .run((delivery) => this.receive(delivery), concurrency)
      .catch((error) => this.fail(error));
    await stopped;
    while (this.inFlight.size > 0) await Promise.all(this.inFlight);
    if (this.errors.length > 0) throw this.errors[0];
  }

  stop(): void {
    this.stopping.abort();
    for (const lease of this.leases) lease.interrupt();
  }

  /** Commits past `offset`. Returns false if the partition is lost, or the group refuses. */
  commit(
    assignment: Assignment,
    offset: string,
    signal: AbortSignal = this.stopping.signal,
  ): Promise<boolean> {
    return retrying(this.settings, signal, () => assignment.commit(String(BigInt(offset) + 1n)));
  }

  private fail(error: unknown): void {
    this.errors.push(error);
    this.stop();
  }

  private reportClientRetry(error: unknown, delay: number): void {
    if (this.stopping.signal.aborted) return;
    try {
      this.settings.onRetry?.(error, { ...this.clientRetries, delay });
      this.clientRetries = afterDelay(this.clientRetries, delay);
    } catch (thrown) {
      this.fail(thrown);
    }
  }

  private beginAssignment(partition: Partition): Assignment {
    const last = this.assignments.get(partitionKey(partition));
    last?.end();
    const assignment = new Assignment(partition, this.consumer, this.driver, last?.groupHasOffset ?? false);
    this.assignments.set(partitionKey(partition), assignment);
    this.clientRetries = FIRST_TRY;
    return assignment;
  }

  private assignmentOf(partition: Partition): Assignment {
    return this.assignments.get(partitionKey(partition)) ?? this.beginAssignment(partition);
  }

  /** `run` waits for this work, which must not reject. */
  private track(work: Promise<void>): Promise<void> {
    const tracked = work.finally(() => this.inFlight.delete(tracked));
    this.inFlight.add(tracked);
    return tracked;
  }

  /** Throws nothing of its own: the clients would log it and deliver the same records for ever. */
  private async receive(delivery: Delivery): Promise<void> {
    const assignment = this.assignmentOf(delivery.batch);
    assignment.isRunning = () => delivery.isRunning();
    this.clientRetries = FIRST_TRY;
    const lease = new Lease(delivery, assignment);
    this.leases.add(lease);
    if (this.stopping.signal.aborted) lease.interrupt();
    const work = this.commitStart(delivery, assignment, lease)
      .then(() => this.workers.run(() => this.work(delivery, assignment, lease)))
      .catch((error: unknown) => {
        if (!lease.isLost) this.fail(error);
      });
    await this.track(work);
    this.leases.delete(lease);
    lease.end();
    if (lease.failure) throw lease.failure.error;
    if (this.stopping.signal.aborted && delivery.isRunning()) delivery.pause();
  }

  /**
   * Commits where a partition's first delivery starts, even if it is not to be worked on. With no offset,
   * the next member would by default start at the end, past these records.
   */
  private async commitStart({ batch }: Delivery, assignment: Assignment, lease: Lease): Promise<void> {
    const [first] = batch.messages;
    if (!first || assignment.groupHasOffset || assignment.hasBegun) return;
    assignment.hasBegun = true;
    await retrying(this.settings, lease.signal, () => assignment.commit(first.offset));
  }

  private async work(delivery: Delivery, assignment: Assignment, lease: Lease): Promise<void> {
    const { batch } = delivery;
    const { maxChunkSize } = this.settings;
    for (let from = 0; from < batch.messages.length; from += maxChunkSize) {
      if (!lease.signal.aborted) await lease.renew();
      if (lease.signal.aborted) return;
      const chunk = parseChunk(batch, batch.messages.slice(from, from + maxChunkSize), this.settings);
      const { lastOffset } = chunk;
      if (lastOffset !== undefined) {
        // Transactions' markers may follow the last record. Uncommitted, they would count as lag.
        if (lastOffset === batch.messages.at(-1)!.offset)
          chunk.lastOffset = batch.lastOffset?.() ?? lastOffset;
        await sendDeadLetters(chunk, this.settings, lease.signal);
        const isTaken = await this.sink.take(chunk, assignment, lease.signal);
        // After a seek or a revocation, the place in the partition is no longer this delivery's to move.
        if (!isTaken || delivery.isStale()) return;
        if (assignment.isHeld) delivery.resolveOffset(lastOffset);
        const isRefused = !(await this.commitIfDue(chunk, assignment, lease.signal));
        // The rest will be delivered again, unless the group has no offset to resume from.
        if (isRefused && assignment.groupHasOffset) return;
      }
      if (chunk.blockedBy) return this.fail(chunk.blockedBy.error);
    }
  }

  /** Returns false if the chunk is due to be committed, and cannot be. */
  private async commitIfDue(
    chunk: ParsedChunk<V, K>,
    assignment: Assignment,
    signal: AbortSignal,
  ): Promise<boolean> {
    return !this.sink.commitsEachChunk || this.commit(assignment, chunk.lastOffset!, signal);
  }

  private passMarkers({ topic, partition }: Partition, lastOffset: string): void {
    const { signal } = this.stopping;
    if (signal.aborted) return;
    const chunk = { topic, partition, records: [], badRecords: [], lastOffset };
    const assignment = this.assignmentOf(chunk);
    const work = async (): Promise<void> => {
      await this.sink.take(chunk, assignment, signal);
      await this.commitIfDue(chunk, assignment, signal);
    };
    void this.track(work().catch((error: unknown) => this.fail(error)));
  }
}
