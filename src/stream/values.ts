import type { Runner } from "../runtime/result.js";
import { parseBatches } from "./batches.js";
import type { Dialects } from "./dialects.js";
import type { StreamSource } from "./feed.js";
import type { StreamOptions } from "./options.js";

/**
 * Applies a parser again and again until the source ends, and yields its values. They do not depend on
 * where the chunks break. A bad record throws a `SyntaxError` whose `cause` is the `ParseError`.
 * The source is read only as values are asked for, and is released however the iteration ends.
 */
export function parseStream<A>(
  parser: Runner<A> | Dialects<A>,
  source: StreamSource,
  options: StreamOptions = {},
): AsyncIterableIterator<A> {
  const batches = parseBatches(parser, source, options);
  let batch: A[] = [];
  let index = 0;
  let isDone = false;
  let refill: Promise<void> | undefined;

  async function takeBatch(): Promise<void> {
    try {
      const { done, value } = await batches.next();
      isDone ||= done === true;
      batch = isDone ? [] : value;
      index = 0;
    } finally {
      refill = undefined;
    }
  }

  // Written out, since an async generator takes several turns of the promise queue for each value.
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      // The next batch then throws the signal's reason.
      if (options.signal?.aborted) index = batch.length;
      while (index === batch.length && !isDone) await (refill ??= takeBatch());
      return isDone ? { done: true, value: undefined } : { done: false, value: batch[index++]! };
    },
    async return() {
      isDone = true;
      await batches.return!();
      return { done: true, value: undefined };
    },
  };
}
