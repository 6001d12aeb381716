import { parseBatches, parseStream, parseTransform } from "chervil/stream";
import { Effect, Stream } from "effect";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip, gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { jsonLine } from "../../grammars/json.js";
import { collect, cut, outcome, stalling, utf8 } from "./support.js";

/** Each kind of source sends `text` and stays open, unless it `ends`. */
const SOURCES = {
  "an async iterator"(text, ends) {
    const chunks = ends ? [text].values() : stalling(text);
    let isReleased = false;
    const iterator = { next: async () => chunks.next(), return: async () => ({ done: (isReleased = true) }) };
    return { source: { [Symbol.asyncIterator]: () => iterator }, isReleased: () => isReleased };
  },
  "a Node stream"(text, ends) {
    const source = new PassThrough();
    source[ends ? "end" : "write"](text);
    return { source, isReleased: () => source.destroyed };
  },
  "a ReadableStream"(text, ends) {
    let isCancelled = false;
    const source = new ReadableStream({
      start: (controller) => (controller.enqueue(text), ends && controller.close()),
      cancel: () => void (isCancelled = true),
    });
    return { source, isReleased: () => (ends || isCancelled) && !source.locked };
  },
};

describe.each(Object.entries(SOURCES))(
  "%s is released",
  (_, open: (text, ends?) => { source; isReleased }) => {
    test("at its end", async () => {
      const { source, isReleased } = open("1\n2", true);
      expect(await collect(parseStream(jsonLine, source))).toEqual([1, 2]);
      expect(isReleased()).toBe(true);
    });

    test("after a bad record", async () => {
      const { source, isReleased } = open("1\nx\n");
      expect(await outcome(jsonLine, source)).toMatchObject({ values: [1], error: { line: 2 } });
      expect(isReleased()).toBe(true);
    });

    test("on break", async () => {
      const { source, isReleased } = open("1\n2\n");
      for await (const value of parseStream(jsonLine, source)) if (value === 1) break;
      expect(isReleased()).toBe(true);
    });

    test("on return, before the first read", async () => {
      const { source, isReleased } = open("1\n");
      await parseBatches(jsonLine, source).return!();
      expect(isReleased()).toBe(true);
    });

    test("on return, while it is silent", async () => {
      const { source, isReleased } = open("1\n");
      const values = parseStream(jsonLine, source);
      await values.next();
      const waiting = values.next();
      await values.return!();
      expect(await waiting).toEqual({ done: true, value: undefined });
      await vi.waitUntil(isReleased);
    });

    test("on a time-out, while it is silent", async () => {
      const { source, isReleased } = open("1");
      const values = parseStream(jsonLine, source, { signal: AbortSignal.timeout(5) });
      await expect(values.next()).rejects.toMatchObject({ name: "TimeoutError" });
      await vi.waitUntil(isReleased);
    });

    test("on abort, while nobody is reading", async () => {
      const { source, isReleased } = open("1\n2\n");
      const controller = new AbortController();
      const values = parseStream(jsonLine, source, { signal: controller.signal });
      await values.next();
      controller.abort(new Error("enough"));
      await vi.waitUntil(isReleased);
      await expect(values.next()).rejects.toThrow("enough");
      expect((await values.next()).done).toBe(true);
    });

    test("on abort, before the first read", async () => {
      const { source, isReleased } = open("1\n");
      const controller = new AbortController();
      const values = parseStream(jsonLine, source, { signal: controller.signal });
      controller.abort(new Error("enough"));
      await vi.waitUntil(isReleased);
      await expect(values.next()).rejects.toThrow("enough");
    });

    test.each([
      [{ signal: AbortSignal.abort(new Error("too late")) }, "too late"],
      [{ maxRecordSize: 0 }, "maxRecordSize must be 1 or more, not 0"],
    ])("when nothing can be read (%#)", async (options, message) => {
      const { source, isReleased } = open("1\n");
      await expect(collect(parseStream(jsonLine, source, options))).rejects.toThrow(message);
      expect(isReleased()).toBe(true);
    });
  },
);

describe("a missing file", () => {
  // An error that nobody listens for would fail the run.
  const closed = (file) => new Promise((resolve) => file.on("close", resolve));

  test("gives way to a signal that is already aborted", async () => {
    const file = createReadStream("no such file");
    const signal = AbortSignal.abort(new Error("too late"));
    await Promise.all([
      closed(file),
      expect(collect(parseStream(jsonLine, file, { signal }))).rejects.toThrow("too late"),
    ]);
  });

  test("is reported by the first read, however late that is", async () => {
    const file = createReadStream("no such file");
    const values = parseStream(jsonLine, file);
    await closed(file);
    await expect(values.next()).rejects.toMatchObject({ code: "ENOENT" });
  });
});

test.for([
  ["a bad record", "1\nx\n", () => undefined],
  ["a time-out", "1\n2", () => AbortSignal.timeout(20)],
  ["an abort before the first read", "1\n", () => AbortSignal.abort()],
] as const)("a server can answer its request after %s", async ([, start, signalOf], { onTestFinished }) => {
  const server = createServer((incoming, response) =>
    collect(parseStream(jsonLine, incoming, { signal: signalOf() })).catch(() =>
      response.writeHead(400).end("bad"),
    ),
  );
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const upload = request({ host: "127.0.0.1", port: (server.address() as AddressInfo).port, method: "POST" });
  upload.write(start);
  const [response] = await once(upload, "response");
  // More than the sockets hold, so this finishes only if the server takes the rest.
  await once(upload.end(Buffer.alloc(2 ** 24, "\n")), "finish");
  expect([response.statusCode, (await collect(response)).join("")]).toEqual([400, "bad"]);
});

test("a chunk is pulled only when a value is wanted", async () => {
  let pulled = 0;
  function* counting() {
    for (;;) yield `${++pulled}\n`;
  }
  const values = parseStream(jsonLine, counting());
  const three = await Promise.all([values.next(), values.next(), values.next()]);
  await new Promise(setImmediate);
  expect([three.map(({ value }) => value), pulled]).toEqual([[1, 2, 3], 3]);
});

test("a source may fill the same buffer again", async () => {
  function* reusing(buffer = Buffer.alloc(1)) {
    for (const byte of utf8('\ufeff"€😀"\n')) yield buffer.fill(byte);
  }
  expect(await collect(parseStream(jsonLine, reusing()))).toEqual(["€😀"]);
});

test("a failing source gives up its complete records first", async () => {
  const long = "x".repeat(999);
  function* failing() {
    yield* [`"${long}`, '"\n12'];
    throw new Error("cut off");
  }
  const values = parseStream(jsonLine, failing());
  expect((await values.next()).value).toBe(long);
  await expect(values.next()).rejects.toThrow("cut off");
});

test("onError is awaited, and may end the stream", async () => {
  const onError = async ({ line }) => {
    if (line > 1) throw new Error("too many");
  };
  await expect(collect(parseStream(jsonLine, ["x\ny\n"], { onError }))).rejects.toThrow("too many");
});

test.each<[unknown, unknown, object, string]>([
  [JSON.parse, [], {}, "read by a parser, not a function"],
  [{ detect: "," }, [], {}, 'read by a parser, not ","'],
  [{ detect: jsonLine }, [], {}, "records must be an object of parsers, not undefined"],
  [
    { detect: jsonLine, records: {} },
    ['"constructor"'],
    {},
    'detect must yield a key of records, not "constructor"',
  ],
  [jsonLine, undefined, {}, "The source must be an iterable or a ReadableStream of chunks, not undefined"],
  [jsonLine, "1\n", {}, "not a string: put a single chunk in an array"],
  [jsonLine, utf8("1\n"), {}, "not bytes: put a single chunk in an array"],
  [jsonLine, [{}], {}, "A chunk must be a string or a Uint8Array, not an object"],
  [jsonLine, ["1", utf8("2")], {}, "A source of strings cannot go on in bytes"],
  [jsonLine, [], { encoding: "utf-9" }, 'Unknown encoding "utf-9"'],
  [jsonLine, [], { maxDepth: -1 }, "maxDepth must be 0 or more"],
  [jsonLine, [], { onError: "skip" }, 'onError must be a function, not "skip"'],
  [jsonLine, [], { signal: new AbortController() }, "signal must be an AbortSignal"],
])("a wrong call is named (%#)", async (parser, source, options, message) => {
  await expect(collect(parseStream(parser as never, source as never, options))).rejects.toThrow(message);
});

describe("parseTransform", () => {
  test("is a TransformStream, which a Node pipeline takes too", async () => {
    const transform = parseTransform(jsonLine);
    expect(transform).toBeInstanceOf(TransformStream);
    expect(await pipeline(Readable.from(["1\n[", "2]"]), transform as never, collect)).toEqual([1, [2]]);
  });

  test("gives its source the reason for a cancellation, and does not take that for the end", async () => {
    const [cancel, onError] = [vi.fn(), vi.fn()];
    const source = new ReadableStream({ start: (controller) => controller.enqueue("[1"), cancel });
    const reader = source.pipeThrough(parseTransform(jsonLine, { onError })).getReader();
    void reader.read();
    await new Promise(setImmediate);
    await reader.cancel("enough");
    await vi.waitFor(() => expect(cancel).toHaveBeenCalledWith("enough"));
    expect(onError).not.toHaveBeenCalled();
  });

  test("delivers every value before a bad record, and then cancels its source", async () => {
    const { source, isReleased } = SOURCES["a ReadableStream"]("1\n2\nx\n", false);
    const reader = source.pipeThrough(parseTransform(jsonLine)).getReader();
    expect([(await reader.read()).value, (await reader.read()).value]).toEqual([1, 2]);
    await expect(reader.read()).rejects.toMatchObject({ cause: { line: 3 } });
    await vi.waitUntil(isReleased);
  });

  test("passes a cancellation upstream, even during a read", async () => {
    const { source, isReleased } = SOURCES["a ReadableStream"]("1", false);
    const reader = source.pipeThrough(parseTransform(jsonLine)).getReader();
    const waiting = reader.read();
    await new Promise(setImmediate);
    await reader.cancel();
    expect((await waiting).done).toBe(true);
    await vi.waitUntil(isReleased);
  });
});

describe("it works with", () => {
  const text = '{"é":1}\nnull\n[2]';
  const values = [{ é: 1 }, null, [2]];

  test("a Node pipeline", async () => {
    const parse = (chunks) => parseBatches(jsonLine, chunks);
    const batches = await pipeline(Readable.from(cut(gzipSync(text), 5)), createGunzip(), parse, collect);
    expect(batches.flat()).toEqual(values);
  });

  test("fetch", async ({ onTestFinished }) => {
    const server = createServer((_, response) => Readable.from(cut(utf8(text), 3)).pipe(response));
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const body = async () =>
      (await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)).body!;
    expect(await collect(parseStream(jsonLine, await body()))).toEqual(values);
    expect(await collect((await body()).pipeThrough(parseTransform(jsonLine)))).toEqual(values);
  });

  test("Effect's Stream, on both sides", async () => {
    const chunks = Stream.toAsyncIterable(Stream.fromIterable(cut(text, 3)));
    const records = Stream.fromAsyncIterable(parseStream(jsonLine, chunks), (error) => error);
    expect(await Effect.runPromise(Stream.runCollect(records))).toEqual(values);
  });

  test("Effect's interruption", async () => {
    const { source, isReleased } = SOURCES["a Node stream"]("1\n", false);
    const records = Stream.fromAsyncIterable(parseStream(jsonLine, source), (error) => error);
    await Effect.runPromise(Effect.timeoutOption(Stream.runDrain(records), 10));
    expect(isReleased()).toBe(true);
  });
});
