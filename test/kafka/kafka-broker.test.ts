// Over real connections. On a busy machine a session can expire and records come twice, which is allowed.
import { takeWhile1 } from "chervil";
import { consumeChunks, consumeRecords, RetryPolicy, type KafkaRecord } from "chervil/kafka";
import type { Admin, Producer } from "kafkajs";
import { execFile, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { clientOf, hasCluster, joinGroup, startCluster } from "./cluster.js";

const value = takeWhile1(/\d/).map(Number);
const PARTITIONS = [0, 1, 2, 3];
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const distinct = (numbers) => [...new Set<number>(numbers)].sort((a, b) => a - b);
const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 100 });

const isAvailable = hasCluster();
test.runIf(process.env.CI)("CI has a Kafka cluster", () => expect(isAvailable).toBe(true));

describe.skipIf(!isAvailable)(
  "with a cluster (needs kcat or KAFKA_BROKERS)",
  { concurrent: true, timeout: 120_000 },
  () => {
    let cluster: Awaited<ReturnType<typeof startCluster>>;
    let producer: Producer;
    let admin: Admin;
    const cleanUps: (() => unknown)[] = [];

    beforeAll(async () => {
      vi.stubEnv("KAFKAJS_NO_PARTITIONER_WARNING", "1");
      cluster = await startCluster();
      producer = clientOf(cluster.brokers).producer();
      admin = clientOf(cluster.brokers).admin();
      await Promise.all([producer.connect(), admin.connect()]);
    });

    afterAll(async () => {
      await Promise.allSettled(cleanUps.map(async (cleanUp) => cleanUp()));
      await Promise.allSettled([producer?.disconnect(), admin?.disconnect()]);
      cluster?.stop();
    });

    /** A new topic of four partitions, and a group of the same name. */
    async function newTopic() {
      const name = `chervil-test-${randomUUID()}`;
      if (cluster.isReal) await admin.createTopics({ topics: [{ topic: name, numPartitions: 4 }] });
      async function member(fromBeginning = true) {
        const consumer = await joinGroup(cluster.brokers, name, name, fromBeginning);
        cleanUps.push(() => consumer.disconnect());
        return consumer;
      }
      return {
        name,
        member,
        send: (partition, values) =>
          producer.send({
            topic: name,
            messages: values.map((each) => ({
              partition,
              key: "k",
              value: typeof each === "number" ? `${each}` : each,
            })),
          }),
        async committed(partition) {
          const [offsets] = await admin.fetchOffsets({ groupId: name, topics: [name] });
          return Number(offsets!.partitions.find((each) => each.partition === partition)!.offset);
        },
        /** The raw messages, as they arrive. */
        async watch() {
          const messages: { key; value; headers? }[] = [];
          await (await member()).run({ eachMessage: async ({ message }) => void messages.push(message) });
          return messages;
        },
      };
    }

    test("when one of two consumers is killed in mid-chunk, every record is handled or dead-lettered", async () => {
      const [topic, dead] = [await newTopic(), await newTopic()];
      const watching = dead.watch();
      const task = JSON.stringify({ brokers: cluster.brokers, topic: topic.name, deadTopic: dead.name });
      const doomed = fork(join(import.meta.dirname, "doomed-consumer.ts"), [task], {
        execArgv: ["--import", "tsx"],
      });
      cleanUps.push(() => doomed.kill("SIGKILL"));
      const shares = { doomed: [], survivor: [] as number[] };
      const handled = { doomed: [] as number[], survivor: [] as unknown[] };
      doomed.on("message", (message: { share?; handled? }) => {
        shares.doomed = message.share ?? shares.doomed;
        handled.doomed.push(...(message.handled ?? []));
      });

      const survivor = await topic.member();
      survivor.on(
        survivor.events.GROUP_JOIN,
        ({ payload }) => (shares.survivor = payload.memberAssignment[topic.name]!),
      );
      const controller = new AbortController();
      const options = { value, deadLetter: { producer, topic: dead.name }, signal: controller.signal };
      const consuming = consumeChunks(survivor, options, (records) =>
        handled.survivor.push(...records.map((each) => each.value)),
      );
      await until(() => shares.doomed.length === 2 && shares.survivor.length === 2);

      const isBad = (n) => n % 10 === 7;
      for (const p of PARTITIONS)
        await topic.send(
          p,
          range(p * 50, p * 50 + 50).map((n) => (isBad(n) ? `${n}!` : n)),
        );
      await until(() => handled.doomed.length > 0);
      doomed.kill("SIGKILL");

      for (const p of PARTITIONS) await until(async () => (await topic.committed(p)) === 50);
      controller.abort();
      await consuming;
      // That includes the half chunk, which was never committed.
      expect(distinct(handled.survivor)).toEqual(range(0, 200).filter((n) => !isBad(n)));
      const letters = await watching;
      const lettered = () => distinct(letters.map((letter) => parseInt(letter.value)));
      await until(() => lettered().length >= 20);
      expect(lettered()).toEqual(range(0, 200).filter(isBad));
    });

    test("a graceful stop commits the chunk in flight, and the next consumer resumes after it", async () => {
      const topic = await newTopic();
      await topic.send(0, [...range(0, 9), null]);
      async function firstChunk(maxChunkSize) {
        const [consumer, controller, seen] = [await topic.member(), new AbortController(), [] as unknown[]];
        await consumeChunks(consumer, { value, maxChunkSize, signal: controller.signal }, async (records) => {
          controller.abort();
          await new Promise(setImmediate);
          seen.push(...records.map((record) => (record.tombstone ? "tombstone" : record.value)));
        });
        await consumer.disconnect();
        return seen;
      }
      expect(await firstChunk(4)).toEqual([0, 1, 2, 3]);
      expect(await topic.committed(0)).toBe(4);
      expect(await firstChunk(100)).toEqual([4, 5, 6, 7, 8, "tombstone"]);
      expect(await topic.committed(0)).toBe(10);
    });

    test("a failing handler is retried with heartbeats kept up, and its chunk is not committed", async () => {
      const topic = await newTopic();
      await topic.send(0, range(0, 6));
      const consumer = await topic.member();
      let heartbeats = 0;
      consumer.on(consumer.events.HEARTBEAT, () => heartbeats++);
      // Twelve heartbeats take longer than a session of the mock.
      const retry = new RetryPolicy(() => (heartbeats < 12 ? 500 : undefined));
      const handler = vi.fn(([first]) => first.value >= 3 && Promise.reject(new Error("database down")));
      await expect(consumeChunks(consumer, { value, retry, maxChunkSize: 3 }, handler)).rejects.toThrow(
        "database down",
      );
      await consumer.disconnect();
      expect(handler.mock.calls.length).toBeGreaterThan(2);
      expect(await topic.committed(0)).toBe(3);
    });

    test("a record is not committed until its dead letter is sent", async () => {
      const [topic, dead] = [await newTopic(), await newTopic()];
      const watching = dead.watch();
      const bytes = Buffer.of(0x31, 0xc3, 0xa9, 0x0d, 0x0a);
      await topic.send(0, [0, bytes, 2]);
      const flaky = clientOf(cluster.brokers).producer();
      cleanUps.push(() => flaky.disconnect());
      const options = { value, maxChunkSize: 1, deadLetter: { producer: flaky, topic: dead.name } };

      const first = await topic.member();
      const failing = consumeChunks(first, { ...options, retry: RetryPolicy.limitRetries(2) }, () => {});
      await expect(failing).rejects.toThrow("The producer is disconnected");
      await first.disconnect();
      expect(await topic.committed(0)).toBe(1);

      const controller = new AbortController();
      const mending = { signal: controller.signal, onRetry: () => void flaky.connect() };
      const retry = RetryPolicy.constantDelay(100);
      await consumeChunks(await topic.member(), { ...options, ...mending, retry }, () => controller.abort());
      expect(await topic.committed(0)).toBe(3);
      const letters = await watching;
      await until(() => letters.length > 0);
      expect(letters[0]).toMatchObject({ key: Buffer.from("k"), value: bytes });
      expect(`${letters[0]!.headers["chervil.error.message"]}`).toContain(`${topic.name}[0]@1 value:1:2: `);
      expect(`${letters[0]!.headers["chervil.error.message"]}`).toContain("1é");
    });

    test("a new group that starts at the end gets again what its first handler failed on", async () => {
      const topic = await newTopic();
      await topic.send(0, [0]);
      const first = await topic.member(false);
      let fetches = 0;
      first.on(first.events.FETCH, () => fetches++);
      const options = { value, retry: RetryPolicy.alwaysGiveUp() };
      const failing = consumeChunks(first, options, () => Promise.reject(new Error("database down")));
      const failed = expect(failing).rejects.toThrow("database down");
      await until(() => fetches > 6);
      await topic.send(0, [1, 2]);
      await failed;
      await first.disconnect();
      const records = consumeRecords(await topic.member(false), { value });
      expect((await records.next()).value.value).toBe(1);
      await records.return!();
    });

    test("a commit by hand after a rebalance gives false, and rewinds nobody", async () => {
      const topic = await newTopic();
      for (const p of PARTITIONS) await topic.send(p, [p]);
      const first = await topic.member();
      const records = consumeRecords(first, { value });
      const taken: KafkaRecord<number>[] = [];
      const looping = (async () => {
        for await (const record of records) taken.push(record);
      })();
      await until(() => taken.length >= 4);
      const early = [...taken];
      let share = PARTITIONS;
      first.on(first.events.GROUP_JOIN, ({ payload }) => (share = payload.memberAssignment[topic.name]!));
      const controller = new AbortController();
      const other = consumeChunks(await topic.member(), { value, signal: controller.signal }, () => {});
      await until(() => share.length === 2);
      const lost = PARTITIONS.find((p) => !share.includes(p))!;
      await topic.send(lost, [8, 9]);
      await until(async () => (await topic.committed(lost)) === 3);
      expect([await records.commit(early), await topic.committed(lost)]).toEqual([false, 3]);
      controller.abort();
      await Promise.all([other, records.return!(), looping]);
    });

    test("a commit by hand gives false while the consumer is stopping", async () => {
      const topic = await newTopic();
      await topic.send(0, [0]);
      const consumer = await topic.member();
      const records = consumeRecords(consumer, { value });
      const { value: record } = await records.next();
      await records.return!();
      const stopping = consumer.stop();
      expect(await records.commit([record])).toBe(false);
      await stopping;
      expect(await topic.committed(0)).toBe(0);
    });

    test.skipIf(process.env.KAFKA_BROKERS)(
      "a bad record with a null header and one named constructor is dead-lettered",
      async () => {
        const [topic, dead] = [await newTopic(), await newTopic()];
        const watching = dead.watch();
        // kafkajs cannot send a null header.
        const headers = ["-H", "none", "-H", "constructor=c", "-H", "__proto__=p"];
        const args = ["-P", "-b", cluster.brokers.join(), "-t", topic.name, "-p", "0", ...headers];
        const kcat = promisify(execFile)("kcat", args);
        kcat.child.stdin!.end("x\n1\n");
        await kcat;
        const controller = new AbortController();
        const options = { value, deadLetter: { producer, topic: dead.name }, signal: controller.signal };
        await consumeChunks(await topic.member(), options, () => controller.abort());
        const letters = await watching;
        await until(() => letters.length > 0);
        expect(`${letters[0]!.headers["chervil.changed"]}`).toContain("null header values are empty (1)");
        expect(`${letters[0]!.headers.constructor.at(-1)}`).toBe("c");
      },
    );

    test.skipIf(process.env.KAFKA_BROKERS)("onRetry hears that the brokers are gone", async () => {
      const doomed = await startCluster();
      cleanUps.push(doomed.stop);
      const consumer = clientOf(doomed.brokers).consumer({
        groupId: "g",
        maxWaitTimeInMs: 200,
        retry: { retries: 1 },
      });
      cleanUps.push(() => consumer.disconnect());
      await consumer.subscribe({ topics: ["keepalive"] });
      consumer.on(consumer.events.FETCH, doomed.stop);
      const onRetry = (cause) => {
        throw new Error("heard", { cause });
      };
      await expect(consumeChunks(consumer, { value, onRetry }, () => {})).rejects.toThrow("heard");
    });

    test("records are committed by hand, across fetches, and no further", async () => {
      const topic = await newTopic();
      for (const from of [0, 3, 6]) await topic.send(0, range(from, from + 3));
      const consumer = await topic.member();
      const records = consumeRecords(consumer, { value, maxChunkSize: 2 });
      const taken: KafkaRecord<number>[] = [];
      for await (const record of records) {
        if (record.value! < 5) taken.push(record);
        if (record.value === 8) break;
      }
      expect(await topic.committed(0)).toBe(0);
      expect(await records.commit(taken)).toBe(true);
      await consumer.disconnect();
      expect(await topic.committed(0)).toBe(5);
    });
  },
);
