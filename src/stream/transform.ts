import type { Runner } from "../runtime/result.js";
import type { Dialects } from "./dialects.js";
import type { StreamOptions } from "./options.js";
import { parseStream } from "./values.js";

/** `parseStream` as a `TransformStream`, for `pipeThrough`: chunks go in and values come out. */
export function parseTransform<A>(
  parser: Runner<A> | Dialects<A>,
  options: StreamOptions = {},
): TransformStream<string | Uint8Array, A> {
  const stream = new TransformStream();
  const chunks = stream.readable.getReader();
  const values = parseStream(parser, { getReader: () => chunks }, options);
  // A transformer's error would empty the queue, and so lose the values before a bad record.
  // Hence the stream passes chunks through, and gets a readable side that has no queue.
  const readable = new ReadableStream<A>(
    {
      async pull(controller) {
        const { done, value } = await values.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      async cancel(reason) {
        await Promise.allSettled([chunks.cancel(reason), values.return!()]);
      },
    },
    { highWaterMark: 0 },
  );
  return Object.defineProperty(stream, "readable", { value: readable });
}
