import { consumeChunks } from "chervil/kafka";
import { vi } from "vitest";
import { json } from "../../grammars/json.js";

export const rebalancing = () => Object.assign(new Error("rebalancing"), { code: 27 });
export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 2 });
export const valuesOf = (records) => records.map(({ value }) => value);

/** Starts `consumeChunks`. `chunks` are those that the handler has finished. */
export function start(consumer, options = {}, handler: (records) => unknown = () => {}) {
  const controller = new AbortController();
  const chunks: unknown[][] = [];
  const done = consumeChunks(
    consumer,
    { value: json, signal: controller.signal, ...options },
    async (records) => {
      await handler(records);
      chunks.push(records);
    },
  );
  const stop = () => (controller.abort(), done);
  async function finish() {
    await until(() => consumer.partitions.every((all, i) => consumer.offsets[i] === all.length));
    await stop();
    return chunks;
  }
  return { done, chunks, stop, finish };
}

export function gate() {
  let open = () => {};
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open: () => open() });
}
