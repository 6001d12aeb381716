import type { Runner } from "../runtime/result.js";
import { toSyntaxError } from "../runtime/runner.js";
import { readerFor, type Dialects } from "./dialects.js";
import { Feed, type StreamSource } from "./feed.js";
import type { StreamOptions } from "./options.js";
import type { ReaderOutput, Reader } from "./reader.js";

/** Like `parseStream`, but yields the values in arrays, which is faster. No array is empty. */
export function parseBatches<A>(
  parser: Runner<A> | Dialects<A>,
  source: StreamSource,
  options: StreamOptions = {},
): AsyncIterableIterator<A[]> {
  const feed = new Feed(source);
  const { signal, onError } = options;
  const abort = (): void => void feed.release(signal!.reason);
  let isClosed = false;
  // From now, since an abort may come before the first read. The reader refuses what is no signal.
  if (signal?.aborted) abort();
  else signal?.addEventListener?.("abort", abort);

  function close(reason?: unknown): Promise<void> {
    isClosed = true;
    signal?.removeEventListener?.("abort", abort);
    return feed.release(reason);
  }

  function isWanted(): boolean {
    signal?.throwIfAborted();
    return !isClosed;
  }

  async function* batches(): AsyncGenerator<A[], undefined> {
    let failure: unknown;
    try {
      const reader = readerFor(parser, options);
      signal?.throwIfAborted();
      for await (const output of pump(feed, reader)) {
        if (!isWanted()) return;
        for (const found of output) {
          if (Array.isArray(found)) yield found;
          else if (onError) await onError(found);
          else throw toSyntaxError(found);
          if (!isWanted()) return;
        }
      }
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      await close(failure);
    }
  }

  const iterator = batches();
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () => iterator.next(),
    // A generator alone would not release a source that it is waiting for, or has not begun to read.
    async return() {
      await close();
      return iterator.return(undefined);
    },
  };
}

/** Hands the reader each chunk, and flushes it when it has held something back for long enough. */
async function* pump<A>(feed: Feed, reader: Reader<A>): AsyncGenerator<ReaderOutput<A>> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isOverdue = false;
  const expire = (): void => {
    isOverdue = true;
    feed.interrupt();
  };
  const stopTimer = (): void => {
    clearTimeout(timer);
    timer = undefined;
    isOverdue = false;
  };
  try {
    for (;;) {
      // New chunks do not put the timer back, or a trickle of them could keep a complete record waiting.
      if (reader.flushDelay === undefined) stopTimer();
      else timer ??= setTimeout(expire, reader.flushDelay);
      const arrival = isOverdue ? undefined : await feed.next();
      if (arrival?.kind === "chunk") yield reader.write(arrival.chunk);
      else if (arrival?.kind === "end") return yield reader.end();
      else {
        stopTimer();
        yield reader.flush();
        if (arrival?.kind === "error") throw arrival.error;
      }
    }
  } finally {
    stopTimer();
  }
}
