import type { Runner } from "../runtime/result.js";
import { STREAM_V1, toSyntaxError } from "../runtime/runner.js";
import { concat, NO_BYTES, type TextOrBadBytes } from "./bytes.js";
import { ChunkDecoder } from "./decoder.js";
import { checkOptions, DEFAULT_MAX_RECORD_SIZE, demand, type StreamOptions } from "./options.js";
import { RecordReader, type ReaderOutput, type Reader } from "./reader.js";
import { streamable, withoutRegex, type Streamable } from "./streamable.js";
import { TextWindow } from "./window.js";

/** Several parsers for a record, of which the start of the stream picks one. */
export interface Dialects<A> {
  /** Looks at the start, and yields a key of `records`. What it consumes is read again as records. */
  readonly detect: Runner<string>;
  readonly records: Readonly<Record<string, Runner<A>>>;
}

/** The reader for a parser, or for dialects. */
export function readerFor<A>(parser: Runner<A> | Dialects<A>, options: StreamOptions): Reader<A> {
  const hasDialects = "detect" in Object(parser);
  return hasDialects
    ? new DialectReader(parser as Dialects<A>, options)
    : new RecordReader(parser as Runner<A>, options);
}

/** Holds chunks back until they show the dialect, and then hands all to a reader for that. */
class DialectReader<A> implements Reader<A> {
  private readonly detect: Streamable;
  private readonly records: Dialects<A>["records"];
  private readonly options: StreamOptions;
  private readonly decoder: ChunkDecoder;
  private readonly window = new TextWindow();
  private readonly held: (string | Uint8Array)[] = [];
  private chosen: RecordReader<A> | undefined;

  constructor({ detect, records }: Dialects<A>, options: StreamOptions) {
    checkOptions(options);
    this.detect = withoutRegex(detect, options);
    demand(Object(records) === records, "records must be an object of parsers", records);
    for (const record of Object.values(records)) streamable(record, options);
    this.records = records;
    this.options = options;
    this.decoder = new ChunkDecoder(options.encoding);
  }

  get flushDelay(): number | undefined {
    if (this.chosen) return this.chosen.flushDelay;
    return this.window.waitingLength > 0 || this.decoder.isUndecided
      ? this.window.millisecondsToRead
      : undefined;
  }

  *write(chunk: string | Uint8Array): ReaderOutput<A> {
    if (!this.chosen) yield* this.take(this.decoder.write(chunk));
    if (this.chosen) yield* this.chosen.write(chunk);
    else this.held.push(typeof chunk === "string" ? chunk : concat(NO_BYTES, chunk));
  }

  *flush(): ReaderOutput<A> {
    if (!this.chosen) yield* this.take(this.decoder.flush());
    if (!this.chosen) yield* this.tryToChoose();
    if (this.chosen) yield* this.chosen.flush();
  }

  *end(): ReaderOutput<A> {
    if (!this.chosen) yield* this.take(this.decoder.end());
    this.window.isOpen = false;
    if (!this.chosen) yield* this.tryToChoose();
    yield* this.chosen!.end();
  }

  /** Bad bytes are for the chosen reader to report, in their place among the records. */
  private *take(pieces: Iterable<TextOrBadBytes>): ReaderOutput<A> {
    const { window } = this;
    for (const piece of pieces) {
      if (typeof piece !== "string" && piece.isFinal) window.isOpen = false;
      else window.append(typeof piece === "string" ? piece : "\ufffd", this.options, this.decoder.kind);
      if (window.unreadLength > DEFAULT_MAX_RECORD_SIZE) window.isOpen = false;
      if (window.isDue || !window.isOpen) yield* this.tryToChoose();
      if (this.chosen) return;
    }
  }

  private *tryToChoose(): ReaderOutput<A> {
    const { window, records } = this;
    window.refill();
    const { result, sawEnd } = this.detect[STREAM_V1](window, 0, this.options);
    if (sawEnd && window.isOpen) return;
    // With no dialect there is no record to go on at, so this is never for `onError`.
    if (!result!.ok) throw toSyntaxError(result!.error);
    const key = result!.value as string;
    demand(Object.hasOwn(records, key), "detect must yield a key of records", key);
    this.chosen = new RecordReader(records[key]!, this.options);
    for (const chunk of this.held.splice(0)) yield* this.chosen.write(chunk);
  }
}
