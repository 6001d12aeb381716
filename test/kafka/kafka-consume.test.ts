import { takeWhile1 } from "chervil";
import { consumeRecords, RetryPolicy } from "chervil/kafka";
import { describe, expect, test, vi } from "vitest";
import { json } from "../../grammars/json.js";
import { FakeConfluent, FakeConsumer, fakeDeadLetter } from "./fake-client.js";
import { gate, rebalancing, start, until, valuesOf } from "./support.js";

const twice = RetryPolicy.limitRetries(2);

describe("consumeChunks", () => {
  test("parses keys and values, and tells a tombstone from null", async () => {
    const consumer = new FakeConsumer([
      [{ key: "7", value: "null", headers: { a: "b" } }, { key: "8", value: null }, "1"],
    ]);
    const place = { topic: "events", partition: 0, timestamp: "5" };
    expect(await start(consumer, { key: json }).finish()).toStrictEqual([
      [
        { ...place, offset: "0", headers: { a: "b" }, key: 7, tombstone: false, value: null },
        { ...place, offset: "1", headers: {}, key: 8, tombstone: true, value: undefined },
        { ...place, offset: "2", headers: {}, key: undefined, tombstone: false, value: 1 },
      ],
    ]);
  });

  test("keeps order within a partition, and lets others pass one that is slow", async () => {
    const consumer = new FakeConsumer([["1", "2", "3"], ["4"]]);
    const slow = gate();
    const { finish } = start(consumer, { maxChunkSize: 2 }, ([{ value }]) => value === 1 && slow);
    await until(() => consumer.offsets[1] === 1);
    expect([consumer.offsets[0], consumer.positions[0]]).toEqual([0, 0]);
    slow.open();
    expect((await finish()).map(valuesOf)).toEqual([[4], [1, 2], [3]]);
  });

  test("sends a bad key or value on unchanged, with its error", async () => {
    const value = Buffer.of(0x22, 0xff);
    const consumer = new FakeConsumer([
      [{ key: "é!", value: "1", headers: { trace: "t" } }, "2", { value }, ""],
    ]);
    const deadLetter = fakeDeadLetter();
    expect((await start(consumer, { key: json, deadLetter }).finish()).map(valuesOf)).toEqual([[2]]);
    expect(deadLetter.sends.flat()).toMatchObject([
      {
        key: Buffer.from("é!"),
        value: Buffer.from("1"),
        headers: {
          trace: "t",
          "chervil.topic": "events",
          "chervil.partition": "0",
          "chervil.offset": "0",
          "chervil.error.part": "key",
          "chervil.error.message": expect.stringContaining('events[0]@0 key:1:1: expected value, found "é"'),
        },
      },
      { key: null, value, headers: { "chervil.error.kind": "encoding", "chervil.error.column": "2" } },
      { value: Buffer.of(), headers: { "chervil.error.part": "value" } },
    ]);
  });

  test("keeps dead letters and their sends small", async () => {
    const value = takeWhile1("x").filter(
      () => false,
      (text) => text,
    );
    const deadLetter = fakeDeadLetter();
    await start(new FakeConsumer([Array(3).fill("x".repeat(100_000))]), { value, deadLetter }).finish();
    expect(deadLetter.sends.map((letters) => letters.length)).toEqual([2, 1]);
  });

  test.each([
    ["no dead-letter topic", {}, SyntaxError],
    ["its own topic for dead letters", { deadLetter: { ...fakeDeadLetter(), topic: "events" } }, SyntaxError],
    [
      "a callback that throws",
      { value: takeWhile1(/./).map(BigInt), deadLetter: fakeDeadLetter() },
      "BigInt",
    ],
  ])("with %s, commits up to a bad record and stops", async (_, options, error) => {
    const consumer = new FakeConsumer([["1", "2", "x", "4"]]);
    const { done, chunks } = start(consumer, options);
    await expect(done).rejects.toThrow(error);
    expect([chunks.flat().length, consumer.offsets, consumer.positions]).toEqual([2, [2], [2]]);
    await until(() => consumer.paused.has(0));
  });

  test("retries a handler with the whole chunk, as the policy says", async () => {
    const [seen, onRetry] = [[] as unknown[], vi.fn()];
    const handler = (records) => {
      if (seen.push(valuesOf(records.splice(0))) < 3) throw new Error("busy");
    };
    await start(
      new FakeConsumer([["1", "2"]]),
      { retry: RetryPolicy.exponentialBackoff(1), onRetry },
      handler,
    ).finish();
    expect(seen).toEqual(Array(3).fill([1, 2]));
    expect(onRetry.mock.calls).toEqual([
      [new Error("busy"), { retriesSoFar: 0, cumulativeDelay: 0, previousDelay: undefined, delay: 1 }],
      [new Error("busy"), { retriesSoFar: 1, cumulativeDelay: 1, previousDelay: 1, delay: 2 }],
    ]);
  });

  test("after a failure, finishes and commits other partitions' chunks before it rejects", async () => {
    const consumer = new FakeConsumer([["1"], ["2"]]);
    const began = gate();
    const { done } = start(consumer, { retry: twice }, async ([{ value }]) => {
      if (value === 2) return (began.open(), until(() => consumer.paused.has(0)));
      await began;
      throw new Error("broken");
    });
    await expect(done).rejects.toThrow("broken");
    expect([consumer.offsets, consumer.positions]).toEqual([
      [0, 1],
      [0, 1],
    ]);
  });

  test("retries a commit, and fails if it never succeeds", async () => {
    const consumer = new FakeConsumer([["1"]]);
    consumer.beforeCommit = vi.fn().mockRejectedValue(new Error("no coordinator"));
    await expect(start(consumer, { retry: twice }).done).rejects.toThrow("no coordinator");
    expect(consumer.beforeCommit).toHaveBeenCalledTimes(3);
  });

  test("carries on after a commit that a rebalance refuses", async () => {
    const consumer = new FakeConsumer([["1", "2"]]);
    consumer.beforeCommit = vi
      .fn()
      .mockResolvedValueOnce(undefined)
      .mockRejectedValueOnce(new Error("wrapped", { cause: rebalancing() }));
    const retry = RetryPolicy.alwaysGiveUp();
    expect((await start(consumer, { maxChunkSize: 1, retry }).finish()).map(valuesOf)).toEqual([[1], [2]]);
  });

  test("stops waiting to retry when a heartbeat meets a rebalance, and tells the client", async () => {
    const consumer = new FakeConsumer([["1"]]);
    const handler = vi.fn().mockRejectedValueOnce(new Error("busy"));
    const onRetry = () => (consumer.heartbeat = vi.fn().mockRejectedValueOnce(rebalancing()));
    await start(consumer, { retry: RetryPolicy.constantDelay(Infinity), onRetry }, handler).finish();
    expect(handler).toHaveBeenCalledTimes(2);
    expect(consumer.thrown).toEqual([rebalancing()]);
  });

  test("does not commit for a partition that has been taken away", async () => {
    const consumer = new FakeConsumer([["1"]]);
    const { chunks, stop } = start(consumer, {}, () => (consumer.isStale = true));
    await until(() => chunks.length > 0);
    await stop();
    expect([consumer.offsets, consumer.positions]).toEqual([[0], [0]]);
  });

  test("rejects with the handler's error if it is stopped while waiting to retry", async () => {
    const failed = gate();
    const options = { retry: RetryPolicy.constantDelay(Infinity), onRetry: failed.open };
    const { stop } = start(new FakeConsumer([["1"]]), options, () => Promise.reject(new Error("busy")));
    await failed;
    await expect(stop()).rejects.toThrow("busy");
  });

  test("rejects when kafkajs crashes for good, and not when it restarts", async () => {
    const on = vi.fn();
    const { done } = start({ on, run: async () => {}, commitOffsets() {} });
    for (const restart of [true, false])
      on.mock.calls[0]![1]({ payload: { error: new Error(`${restart}`), restart } });
    await expect(done).rejects.toThrow("false");
  });

  test("does not start once it has been aborted", async () => {
    const run = vi.fn();
    await start({ run, commitOffsets() {} }, { signal: AbortSignal.abort() }).done;
    expect(run).not.toHaveBeenCalled();
  });

  test.each([
    [{ value: JSON.parse }, "The option value must be a parser, not a function"],
    [{ key: "json" }, "The option key must be a parser"],
    [{ deadLetter: "dead" }, "deadLetter.producer must be a Kafka producer"],
    [{ deadLetter: { ...fakeDeadLetter(), topic: "" } }, "deadLetter.topic must be"],
    [{ retry: 3 }, "retry must be a RetryPolicy, not 3"],
    [{ concurrency: 0 }, "concurrency must be a whole number, 1 or more, not 0"],
    [{ maxChunkSize: 1.5 }, "maxChunkSize must be a whole number"],
    [{ encoding: "utf-9" }, "Unknown encoding"],
    [{ retry: new RetryPolicy(() => NaN) }, "must decide on 0 ms or more"],
  ])("names a wrong option (%#)", async (options, message) => {
    const { done } = start(new FakeConsumer([["1"]]), options, () => Promise.reject(new Error("busy")));
    await expect(done).rejects.toThrow(message);
  });
});

describe("consumeRecords", () => {
  test("commits only what it is told to, never backwards, and after the loop too", async () => {
    const consumer = new FakeConsumer([["1", "2", "3"], ["4"]]);
    const records = consumeRecords(consumer, { value: json, maxChunkSize: 2 });
    const byValue = {};
    for await (const record of records) {
      byValue[record.value as number] = record;
      if (Object.keys(byValue).length === 4) break;
    }
    expect(consumer.offsets).toEqual([0, 0]);
    expect(
      await Promise.all([records.commit([byValue[2], byValue[4]]), records.commit([byValue[1]])]),
    ).toEqual([true, true]);
    expect(consumer.offsets).toEqual([2, 1]);
    consumer.beforeCommit = () => Promise.reject(rebalancing());
    expect(await records.commit([byValue[3]])).toBe(false);
    await expect(records.commit([{ ...byValue[3] }])).rejects.toThrow("records that its own loop yielded");
  });

  test("commits dead letters with the record before them, or at once if that is committed", async () => {
    const consumer = new FakeConsumer([["x", "x", "1", "x", "x", "x"]]);
    const deadLetter = fakeDeadLetter();
    const records = consumeRecords(consumer, { value: json, maxChunkSize: 2, deadLetter });
    const { value: record } = await records.next();
    const waiting = records.next();
    await until(() => consumer.positions[0] === 6);
    expect(consumer.offsets).toEqual([2]);
    await records.commit([record]);
    expect([consumer.offsets, deadLetter.sends.flat().length]).toEqual([[6], 5]);
    await records.return!();
    expect((await waiting).done).toBe(true);
  });

  test("yields what comes before a bad record, and then throws", async () => {
    const records = consumeRecords(new FakeConsumer([["1", "x", "3"]]), { value: json });
    expect((await records.next()).value.value).toBe(1);
    await expect(records.next()).rejects.toMatchObject({ name: "SyntaxError", cause: { found: "x" } });
  });

  test("keeps up heartbeats while the loop is busy, and ends on abort", async () => {
    const consumer = new FakeConsumer([["1", "2"]]);
    const controller = new AbortController();
    const records = consumeRecords(consumer, { value: json, signal: controller.signal });
    await records.next();
    await new Promise((resolve) => (consumer.heartbeat = async () => resolve(0)));
    controller.abort();
    expect((await records.next()).done).toBe(true);
    expect(consumer.positions).toEqual([0]);
  });

  test("refuses a Confluent consumer that commits by itself", () => {
    const consumer = Object.assign(new FakeConfluent([]), { autoCommit: true });
    expect(() => consumeRecords(consumer, { value: json })).toThrow("autoCommit: false");
  });
});
