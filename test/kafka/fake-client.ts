// Consumers and producers with the manners of kafkajs 2.2 and of Confluent's 1.11, as their source has them.
import { EventEmitter } from "node:events";
import { setImmediate } from "node:timers/promises";

/** Stands in a partition for the marker that ends a transaction. It has an offset, and is never delivered. */
export const MARKER = Symbol("marker");

const bytes = (text) => (text === null ? null : text === "" ? Buffer.alloc(0) : Buffer.from(text));

/** What both clients do. Like a broker, it takes a commit for a partition of any member. */
abstract class Member {
  /** For each partition, the offset to be delivered next, and the group's, which is -1 until it is committed. */
  readonly positions: number[] = [];
  offsets: number[];
  assigned: number[] = [];
  readonly paused = new Set<number>();
  /** What `eachBatch` threw. */
  readonly thrown: unknown[] = [];
  heartbeat = async () => {};
  /** The broker refuses a commit if this throws. */
  beforeCommit = async () => {};
  isStale = false;
  /** The clients' own default is false. */
  fromBeginning = true;
  protected readonly emitter = new EventEmitter();
  protected session = { isRunning: false };
  private config;
  private readonly busy = new Set<number>();

  /** Each partition is a list of values, of `{ key, value, headers }`, or of markers. */
  constructor(readonly partitions: unknown[][]) {
    this.offsets = partitions.map(() => -1);
  }

  async run(config) {
    this.config = config;
    this.session = { isRunning: true };
    this.join([...this.partitions.keys()]);
  }

  /** A rebalance, after which each partition resumes from the group's offset. */
  join(partitions: number[]) {
    this.assigned = partitions;
    for (const i of partitions) {
      const reset = this.fromBeginning ? 0 : this.partitions[i]!.length;
      this.positions[i] = this.offsets[i]! < 0 ? reset : this.offsets[i]!;
    }
    this.announce();
    this.fetch();
  }

  append(partition: number, ...values: unknown[]) {
    this.partitions[partition]!.push(...values);
    this.fetch();
  }

  protected abstract announce(): void;
  protected abstract headersOf(headers: [string, unknown][]): object;
  /** The last offset of a batch, and what becomes of one that holds only markers. */
  protected abstract lastOffsetOf(messages, end: number): number;
  protected abstract skipMarkers(partition: number, end: number): void;

  protected async store(offsets) {
    await this.beforeCommit();
    for (const { partition, offset } of offsets) this.offsets[partition] = Number(offset);
  }

  private fetch() {
    for (const partition of this.assigned) {
      const isDue =
        !this.paused.has(partition) && this.positions[partition]! < this.partitions[partition]!.length;
      const hasWorker = this.busy.size < this.config.partitionsConsumedConcurrently;
      if (!isDue || !hasWorker || !this.session.isRunning || this.busy.has(partition)) continue;
      this.busy.add(partition);
      void this.deliver(partition).then(() => (this.busy.delete(partition), this.fetch()));
    }
  }

  private async deliver(partition: number) {
    await setImmediate();
    const { session } = this;
    const end = this.partitions[partition]!.length;
    const messages = this.partitions[partition]!.flatMap((each, offset) => {
      if (each === MARKER || offset < this.positions[partition]!) return [];
      const { key = null, value = each, headers } = Object(each);
      const pairs = Array.isArray(headers) ? headers : Object.entries(headers ?? {});
      return {
        key: bytes(key),
        value: bytes(value),
        headers: this.headersOf(pairs),
        offset: `${offset}`,
        timestamp: "5",
      };
    });
    if (messages.length === 0) {
      this.skipMarkers(partition, end);
      return void (this.positions[partition] = end);
    }
    const last = this.lastOffsetOf(messages, end);
    const { eachBatch, eachBatchAutoResolve = true } = this.config;
    await eachBatch({
      batch: { topic: "events", partition, messages, lastOffset: () => `${last}` },
      resolveOffset: (offset) =>
        (this.positions[partition] = (offset === messages.at(-1)!.offset ? last : +offset) + 1),
      heartbeat: () => this.heartbeat(),
      pause: () => this.paused.add(partition),
      isRunning: () => session.isRunning,
      isStale: () => this.isStale,
    }).catch((error) => this.thrown.push(error));
    if (eachBatchAutoResolve) this.positions[partition] = end;
  }
}

/** kafkajs. */
export class FakeConsumer extends Member {
  on(event, listener) {
    this.emitter.on(event, (payload) => listener({ payload }));
  }

  override async run(config) {
    if (config.autoCommit !== false) throw new Error("kafkajs would commit by itself");
    return super.run(config);
  }

  async commitOffsets(offsets) {
    const { session } = this;
    if (!session.isRunning) return;
    await this.store(offsets).catch((error) => (session.isRunning ? Promise.reject(error) : undefined));
  }

  /** It stops at once, and says so later. */
  crash(error, restart: boolean) {
    this.session.isRunning = false;
    return setImmediate().then(() => this.emitter.emit("consumer.crash", { error, restart }));
  }

  loseBrokers() {
    return this.crash(new Error("brokers are down"), true);
  }

  protected announce() {
    this.emitter.emit("consumer.group_join", { memberAssignment: { events: this.assigned } });
  }

  /** Whatever a name finds in the object so far, inherited or not, is taken for an earlier value. */
  protected headersOf(pairs) {
    const add = (all, [name, value]) => ({
      ...all,
      [name]: all[name] === undefined ? value : [all[name], value].flat(),
    });
    return pairs.reduce(add, {});
  }

  protected lastOffsetOf(_, end) {
    return end - 1;
  }

  protected skipMarkers(partition, end) {
    const offsets = { firstOffset: `${this.positions[partition]}`, lastOffset: `${end - 1}` };
    this.emitter.emit("consumer.end_batch_process", { topic: "events", partition, batchSize: 0, ...offsets });
  }
}

/** Confluent's client. */
export class FakeConfluent extends Member {
  autoCommit = false;
  private requests = Promise.resolve();

  on() {
    throw new Error("Not implemented");
  }

  _getInternalClient() {
    return Object.assign(this.emitter, { globalConfig: { "enable.auto.commit": this.autoCommit } });
  }

  override async run(config) {
    if ("autoCommit" in config) throw new Error("autoCommit is not an option of run");
    return super.run(config);
  }

  /** It resolves before the broker has heard of it, and never says what became of it. */
  async commitOffsets(offsets) {
    this.requests = this.requests.then(() => setImmediate().then(() => this.store(offsets))).catch(() => {});
  }

  async committed(partitions) {
    await this.requests;
    return partitions.map(({ partition }) => ({
      offset: this.offsets[partition]! > 0 ? `${this.offsets[partition]}` : null,
    }));
  }

  assignment() {
    return this.assigned.map((partition) => ({ topic: "events", partition }));
  }

  async loseBrokers() {
    this.emitter.emit("event.error", new Error("brokers are down"));
  }

  protected announce() {
    this.emitter.emit("rebalance", { code: -175 }, this.assignment());
  }

  protected headersOf(pairs) {
    return Object.fromEntries(pairs.map(([name, value]) => [name, value ?? Buffer.of()]));
  }

  protected lastOffsetOf(messages) {
    return Number(messages.at(-1).offset);
  }

  protected skipMarkers() {}
}

/** A `deadLetter` option that keeps what it is sent, once its first `failures` sends have failed. */
export function fakeDeadLetter({ failures = 0, maxBytes = 2 ** 20, isConfluent = false } = {}) {
  const sends: { key; value; headers }[][] = [];
  async function send(record) {
    if ("acks" in record) throw new Error("acks is not an option of send");
    const letters = record.messages.map((message) => ({ ...message }));
    let size = 0;
    for (const [i, message] of record.messages.entries()) {
      const pairs = Object.entries(message.headers).flatMap(([name, all]) =>
        [all].flat().map((one) => [name, one]),
      );
      // Both throw for a header that is neither text nor bytes.
      for (const part of [message.key ?? "", message.value ?? "", ...pairs.flat()])
        size += Buffer.byteLength(part);
      if (!isConfluent) continue;
      if (pairs.some(([name]) => name === "__proto__"))
        throw new Error("Header value must be a string or buffer");
      message.headers = pairs.map(([name, one]) => ({ [name as string]: one }));
      if (message.value?.buffer.byteLength === 0) letters[i].value = null;
    }
    if (size > maxBytes) throw Object.assign(new Error("refused"), { code: 10 });
    if (failures-- > 0) throw new Error("no route");
    sends.push(letters);
  }
  return { topic: "dead", producer: { send }, sends };
}
