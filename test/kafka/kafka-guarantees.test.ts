// No record is lost and none blocks a partition, with each client's own manners.
import { consumeRecords, RetryPolicy } from "chervil/kafka";
import { describe, expect, test, vi } from "vitest";
import { json } from "../../grammars/json.js";
import { FakeConfluent, FakeConsumer, fakeDeadLetter, MARKER } from "./fake-client.js";
import { gate, rebalancing, start, until, valuesOf } from "./support.js";

const retry = RetryPolicy.alwaysGiveUp();
const broken = () => Promise.reject(new Error("broken"));

/** Takes so many records from a loop, and leaves it waiting for the next. */
async function byHand(consumer, count) {
  const loop = consumeRecords(consumer, { value: json, retry });
  const taken = [];
  while (taken.length < count) taken.push((await loop.next()).value);
  const next = loop.next();
  await until(() => consumer.positions[taken.at(-1).partition] > taken.at(-1).offset);
  return { loop, taken, next };
}

describe.each([
  ["kafkajs", FakeConsumer],
  ["Confluent", FakeConfluent],
])("with %s", (name, Client) => {
  const isConfluent = name === "Confluent";
  const fromTheEnd = (partitions) => Object.assign(new Client(partitions), { fromBeginning: false });

  describe("a new group that starts at the end", () => {
    test("gets records again whose handler failed before any was committed", async () => {
      const first = fromTheEnd([["1"]]);
      const { done } = start(first, { retry }, broken);
      first.append(0, "2", "3");
      await expect(done).rejects.toThrow("broken");
      const second = Object.assign(fromTheEnd(first.partitions), { offsets: first.offsets });
      expect(valuesOf((await start(second).finish()).flat())).toEqual([2, 3]);
    });

    test("has an offset before a record is handed out, so a process may die", async () => {
      const consumer = fromTheEnd([["1"]]);
      const loop = consumeRecords(consumer, { value: json });
      const next = loop.next();
      consumer.append(0, "2");
      expect([(await next).value.value, consumer.offsets]).toEqual([2, [1]]);
      await loop.return!();
    });

    test("has one for what was fetched as it stopped", async () => {
      const consumer = fromTheEnd([["1"], ["1", "2"]]);
      const { done } = start(consumer, { retry }, () => (consumer.append(1, "3"), broken()));
      consumer.append(0, "2");
      await expect(done).rejects.toThrow("broken");
      await until(() => consumer.paused.has(1));
      expect(consumer.offsets).toEqual([1, 2]);
    });

    test("finishes a first batch that a rebalance keeps it from marking", async () => {
      const consumer = fromTheEnd([["1"]]);
      consumer.beforeCommit = consumer.heartbeat = () => Promise.reject(rebalancing());
      const { chunks, stop } = start(consumer, { maxChunkSize: 1 });
      consumer.append(0, "2", "3");
      await until(() => chunks.length === 2);
      await stop();
      expect(chunks.map(valuesOf)).toEqual([[2], [3]]);
    });

    test("does not hide a failure in such a batch", async () => {
      const consumer = fromTheEnd([["1"]]);
      consumer.beforeCommit = consumer.heartbeat = () => Promise.reject(rebalancing());
      const { done } = start(consumer, { retry }, broken);
      consumer.append(0, "2");
      await expect(done).rejects.toThrow("broken");
    });
  });

  describe("commit", () => {
    test("gives true only once the broker has the offset", async () => {
      const consumer = new Client([["1", "2"]]);
      const { loop, taken } = await byHand(consumer, 2);
      consumer.beforeCommit = vi.fn().mockRejectedValueOnce(rebalancing());
      expect([await loop.commit(taken), consumer.offsets]).toEqual([false, [0]]);
      expect([await loop.commit(taken), consumer.offsets]).toEqual([true, [2]]);
      await loop.return!();
    });

    test.each([
      ["has gone to another member", []],
      ["has gone and come back", [0]],
    ])("rewinds no partition that %s", async (_, share) => {
      const consumer = new Client([["1"]]);
      const { loop, taken } = await byHand(consumer, 1);
      consumer.join([]);
      consumer.append(0, "2", "3");
      consumer.offsets[0] = 3;
      consumer.join(share);
      expect([await loop.commit(taken), consumer.offsets]).toEqual([false, [3]]);
      await loop.return!();
    });

    test("takes a record that has come again", async () => {
      const consumer = new Client([["1"]]);
      const { loop, taken, next } = await byHand(consumer, 1);
      consumer.join([0]);
      const { value: again } = await next;
      expect([await loop.commit(taken), await loop.commit([again]), consumer.offsets]).toEqual([
        false,
        true,
        [1],
      ]);
      await loop.return!();
    });
  });

  describe("a dead letter", () => {
    async function lettersFor(records, options = {}) {
      const deadLetter = fakeDeadLetter({ isConfluent, ...options });
      await start(new Client([records]), { deadLetter, retry: RetryPolicy.limitRetries(1) }).finish();
      return deadLetter.sends.flat();
    }

    test("gets through with odd headers", async () => {
      const headers = [
        ["none", null],
        ["constructor", "c"],
        ["__proto__", "p"],
        ["chervil.empty", "key"],
      ];
      const [letter] = await lettersFor([{ value: "x", headers }]);
      expect(letter.headers).toMatchObject({ constructor: "c", "chervil.header.__proto__": "p" });
      expect([`${letter.headers.none}`, letter.headers["chervil.empty"]]).toEqual(["", undefined]);
      expect(letter.headers["chervil.changed"]).toContain("the header __proto__ is renamed");
      if (!isConfluent) expect(letter.headers["chervil.changed"]).toContain("null header values are empty");
    });

    test("can be sent again", async () => {
      expect(await lettersFor(["x"], { failures: 1 })).toMatchObject([
        { headers: { "chervil.offset": "0" } },
      ]);
    });

    test("with an empty value is told from a tombstone", async () => {
      expect(await lettersFor([""])).toMatchObject([
        { value: Buffer.of(), headers: { "chervil.empty": "value" } },
      ]);
    });

    const huge = "x".repeat(2 ** 21);
    test.each([
      [{ value: huge }, 2 ** 20, "the value is cut from 2097152 to 262144 bytes"],
      [{ key: huge, value: "x" }, 2 ** 20, "the key is cut from 2097152 to 131072 bytes"],
      [{ value: "x", headers: { huge } }, 2 ** 20, "headers are left out (1)"],
      [{ value: "x".repeat(5000) }, 1000, "the value is cut from 5000 to 0 bytes"],
    ])("is cut until it fits, and its neighbours are not (%#)", async (record, maxBytes, change) => {
      const letters = await lettersFor(["a", record, "b"], { maxBytes });
      expect(letters.map(({ headers }) => headers["chervil.changed"])).toEqual([
        undefined,
        `${change}: the original is events[0]@1`,
        undefined,
      ]);
    });

    test("stays whole if the topic takes it", async () => {
      expect((await lettersFor([huge], { maxBytes: 2 ** 22 }))[0].value.length).toBe(huge.length);
    });
  });

  test("onRetry hears of lost brokers, and may stop the consumer", async () => {
    const consumer = new Client([[]]);
    const onRetry = vi.fn((error, { retriesSoFar }) => {
      if (retriesSoFar > 0) throw error;
    });
    const stopped = expect(start(consumer, { onRetry }).done).rejects.toThrow("brokers are down");
    await consumer.loseBrokers();
    await consumer.loseBrokers();
    await stopped;
    expect(onRetry).toHaveBeenCalledTimes(2);
  });
});

describe("kafkajs alone", () => {
  test("has an offset for a partition that waits its turn", async () => {
    const consumer = Object.assign(new FakeConsumer([["1"], ["1"]]), { fromBeginning: false });
    const slow = gate();
    const handler = vi.fn(() => slow);
    const { finish } = start(consumer, { concurrency: 1 }, handler);
    for (const partition of [0, 1]) consumer.append(partition, "2");
    await until(() => handler.mock.calls.length > 0 && consumer.offsets[1] === 1);
    expect(handler).toHaveBeenCalledTimes(1);
    slow.open();
    expect(await finish()).toHaveLength(2);
  });

  test.each(["before", "during"])("commit gives false if it crashes %s the call", async (when) => {
    const consumer = new FakeConsumer([["1"]]);
    const { loop, taken } = await byHand(consumer, 1);
    const crash = () => (void consumer.loseBrokers(), broken());
    if (when === "before") void consumer.loseBrokers();
    else consumer.beforeCommit = crash;
    expect([await loop.commit(taken), consumer.offsets]).toEqual([false, [0]]);
    await loop.return!();
  });

  test("gives a handler headers as they were sent", async () => {
    const headers = [
      ["toString", "a"],
      ["constructor", "b"],
      ["constructor", "c"],
      ["none", null],
    ];
    const [[record]] = await start(new FakeConsumer([[{ value: "1", headers }]])).finish();
    expect(Object.entries(record.headers)).toEqual([
      ["toString", "a"],
      ["constructor", ["b", "c"]],
      ["none", null],
    ]);
  });

  test("commits past a transaction's marker, in a batch or alone", async () => {
    const consumer = new FakeConsumer([["1", MARKER]]);
    const { finish } = start(consumer);
    await until(() => consumer.offsets[0] === 2);
    consumer.append(0, MARKER);
    expect((await finish()).map(valuesOf)).toEqual([[1]]);
  });

  test("commits markers by hand with the record before them, and never ahead of it", async () => {
    const consumer = new FakeConsumer([["1", MARKER]]);
    const { loop, taken } = await byHand(consumer, 1);
    consumer.append(0, MARKER);
    await until(() => consumer.positions[0] === 3);
    expect(consumer.offsets).toEqual([0]);
    expect([await loop.commit(taken), consumer.offsets]).toEqual([true, [3]]);
    consumer.append(0, MARKER);
    await until(() => consumer.offsets[0] === 4);
    await loop.return!();
  });
});
