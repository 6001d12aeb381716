import { describeValue } from "../core/grammar-error.js";

type Chunk = string | Uint8Array;

/** As much of a `ReadableStream` as is needed, since its types differ from one host to the next. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** As much of a Node stream as is needed. A server's request has a `method`, and a client's response has not. */
interface NodeStream {
  readonly method?: unknown;
  on(event: "error", listener: () => void): unknown;
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<Chunk>;
  resume(): unknown;
  destroy(): unknown;
}

/** Chunks of text, or of bytes: a Node stream, a `ReadableStream`, or any other iterable. */
export type StreamSource = AsyncIterable<Chunk> | Iterable<Chunk> | WebStream;

/** What a source does next. It is `interrupted` if it has yet to do anything. */
export type Arrival =
  | { readonly kind: "chunk"; readonly chunk: Chunk }
  | { readonly kind: "error"; readonly error: unknown }
  | { readonly kind: "end" | "interrupted" };

interface Connection {
  read(): Promise<{ done?: boolean | undefined; value?: Chunk | undefined }>;
  close(reason: unknown): Promise<unknown>;
}

/** Pulls one chunk at a time from a source, in a wait that can be interrupted. */
export class Feed {
  private readonly source: StreamSource;
  private connection: Connection | undefined;
  /** The pull that nobody has had the answer to. */
  private pull: Promise<Arrival> | undefined;
  private wake: ((arrival: Arrival) => void) | undefined;
  private released: Promise<void> | undefined;

  constructor(source: StreamSource) {
    this.source = source;
    // Node would throw an error that comes while nobody reads. A later read still gets it.
    if (isNodeStream(source)) source.on("error", () => {});
  }

  async next(): Promise<Arrival> {
    if (this.released) return { kind: "interrupted" };
    this.pull ??= this.open()
      .read()
      .then(
        ({ done, value }): Arrival => (done ? { kind: "end" } : { kind: "chunk", chunk: value! }),
        (error: unknown): Arrival => ({ kind: "error", error }),
      );
    // Promise.race with something long-lived would keep every chunk alive.
    const arrival = await new Promise<Arrival>((resolve) => {
      this.wake = resolve;
      void this.pull!.then(resolve);
    });
    if (arrival.kind !== "interrupted") this.pull = undefined;
    return arrival;
  }

  interrupt(): void {
    this.wake?.({ kind: "interrupted" });
  }

  /** Lets go of the source, once. A failure to do so must not hide why the stream ended. */
  release(reason?: unknown): Promise<void> {
    this.interrupt();
    return (this.released ??= this.close(reason).catch(() => {}));
  }

  private async close(reason: unknown): Promise<void> {
    const isStalled = this.pull !== undefined;
    // The iterator of a Node stream cleans up only when it has begun and is between chunks.
    if ((isStalled || !this.connection) && !isRequest(this.source))
      (this.source as Partial<NodeStream>).destroy?.();
    const closed = this.open().close(reason);
    // An async generator returns only after its next chunk, which may never come.
    if (isStalled) closed.catch(() => {});
    else await closed;
  }

  private open(): Connection {
    return (this.connection ??= connect(this.source));
  }
}

function isNodeStream(source: StreamSource): source is StreamSource & NodeStream {
  const { on, resume } = Object(source);
  return typeof on === "function" && typeof resume === "function";
}

function isRequest(source: StreamSource): source is StreamSource & NodeStream {
  return isNodeStream(source) && typeof source.method === "string" && typeof source.iterator === "function";
}

/** Destroying a request would take its socket too. The rest is read and dropped, so that the client gets its answer. */
function connectRequest(request: NodeStream): Connection {
  const iterator = request.iterator({ destroyOnReturn: false });
  return { read: () => iterator.next(), close: () => iterator.return!().then(() => request.resume()) };
}

function connect(source: StreamSource): Connection {
  if (isRequest(source)) return connectRequest(source);
  const methods = Object(source);
  if (methods.getReader) {
    const reader = (source as WebStream).getReader();
    return {
      read: () => reader.read(),
      close: (reason) => reader.cancel(reason).finally(() => reader.releaseLock()),
    };
  }
  const iterate = methods[Symbol.asyncIterator] ?? methods[Symbol.iterator];
  if (!iterate || typeof source === "string" || ArrayBuffer.isView(source)) {
    const given = ArrayBuffer.isView(source) ? "bytes" : typeof source === "string" ? "a string" : undefined;
    const wrong = given ? `${given}: put a single chunk in an array` : describeValue(source);
    throw new TypeError(`The source must be an iterable or a ReadableStream of chunks, not ${wrong}`);
  }
  const iterator: AsyncIterator<Chunk> | Iterator<Chunk> = iterate.call(source);
  return { read: async () => iterator.next(), close: async () => iterator.return?.() };
}
