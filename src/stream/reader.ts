import { errorAt } from "../runtime/errors.js";
import type { ParseError, Result, Runner } from "../runtime/result.js";
import { createRun } from "../runtime/run.js";
import { STREAM_V1, toSyntaxError } from "../runtime/runner.js";
import type { BadBytes, TextOrBadBytes } from "./bytes.js";
import { ChunkDecoder } from "./decoder.js";
import { checkOptions, DEFAULT_MAX_RECORD_SIZE, type StreamOptions } from "./options.js";
import { foundNoRecord, parseAlone, streamable, type Streamable } from "./streamable.js";
import { EXCERPT_MARGIN, TextWindow } from "./window.js";

/** Batches of values and the errors between them, in the order of the input. */
export type ReaderOutput<A> = Generator<A[] | ParseError, void>;

/** Finds the records in chunks that are pushed to it. It keeps no time and waits for nothing. */
export interface Reader<A> {
  /**
   * If something is held back: how many milliseconds to wait for chunks before calling `flush`. It grows
   * with the cost of trying, so that a slow source does not have a long record parsed at every chunk.
   */
  readonly flushDelay: number | undefined;
  write(chunk: string | Uint8Array): ReaderOutput<A>;
  /** Yields all that can be known without more input. */
  flush(): ReaderOutput<A>;
  end(): ReaderOutput<A>;
}

/** A record that is bad, empty, too long or unfinished. It has no `result` if it is unfinished. */
interface UnusualRecord {
  readonly result?: Result<unknown>;
  readonly end: number;
  readonly trivia?: string | undefined;
}

/** The reader for one parser. */
export class RecordReader<A> implements Reader<A> {
  private readonly runner: Runner<A>;
  private readonly parser: Streamable;
  private readonly options: StreamOptions;
  private readonly maxRecordSize: number;
  private readonly decoder: ChunkDecoder;
  private readonly window = new TextWindow();
  /** Whether the cursor is in the line of a bad record. */
  private isSkipping = false;
  /** Whether an error is held back for the rest of its line, which its message shows. */
  private isErrorHeld = false;

  constructor(runner: Runner<A>, options: StreamOptions) {
    checkOptions(options);
    this.runner = runner;
    this.parser = streamable(runner, options);
    this.options = options;
    this.maxRecordSize = options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE;
    this.decoder = new ChunkDecoder(options.encoding);
  }

  get flushDelay(): number | undefined {
    const { window } = this;
    if (window.waitingLength === 0 && !this.isErrorHeld && !this.decoder.isUndecided) return undefined;
    return window.millisecondsToRead;
  }

  *write(chunk: string | Uint8Array): ReaderOutput<A> {
    yield* this.take(this.decoder.write(chunk));
  }

  *flush(): ReaderOutput<A> {
    yield* this.take(this.decoder.flush());
    yield* this.read(true);
  }

  *end(): ReaderOutput<A> {
    yield* this.take(this.decoder.end());
    this.window.isOpen = false;
    yield* this.read(true);
  }

  private *take(pieces: Iterable<TextOrBadBytes>): ReaderOutput<A> {
    const { window } = this;
    for (const piece of pieces) {
      if (piece === "") continue;
      const isBad = typeof piece !== "string";
      window.append(isBad ? "\ufffd" : piece, this.options, this.decoder.kind);
      if (isBad) yield* this.readToBadBytes(piece);
      else if (window.isDue || window.unreadLength + window.waitingLength > this.maxRecordSize)
        yield* this.read(false);
    }
  }

  /** The window ends in the character that stands for the bad bytes. The record that reaches it is bad too. */
  private *readToBadBytes({ message, isFinal }: BadBytes): ReaderOutput<A> {
    const { window } = this;
    window.refill();
    const index = window.text.length - 1;
    yield* this.read(true, index);
    if (this.isSkipping && !isFinal) return;
    const error = this.errorAt(index, "encoding", message, window.text.slice(0, index));
    if (isFinal) throw toSyntaxError(error);
    yield error;
    window.cursor = index;
    this.isSkipping = true;
  }

  /** Reads up to the first record that is unfinished, or that reaches bad bytes. */
  private *read(isFlushing: boolean, badBytesAt = Infinity): ReaderOutput<A> {
    const { window } = this;
    window.refill();
    this.isErrorHeld = false;
    while (this.skipBadLine()) {
      const values: A[] = [];
      let record: UnusualRecord | undefined;
      try {
        record = this.readGoodRecords(values, badBytesAt);
      } finally {
        // The records before one whose callback throws are still good.
        if (values.length > 0) yield values;
      }
      const errors = record && this.errorsOf(record, badBytesAt);
      if (!record || !errors) return;
      if (!window.isOpen && record.end === window.cursor && foundNoRecord(record.result)) return;
      if (this.skipBlankLines()) continue;

      const index = this.farthestIndex(errors);
      if (window.isOpen && !this.canShow(index, isFlushing)) {
        this.isErrorHeld = !isFlushing;
        return;
      }
      yield* errors;
      const { result, end } = record;
      const hasRecovered = result?.ok === false && errors === result.errors && "partial" in result;
      if (hasRecovered && end > window.cursor) {
        window.cursor = end;
        window.trivia = record.trivia;
        yield [result.partial as A];
      } else {
        // An error in column 1 is the fault of the line before, so its own line gets another chance.
        window.cursor = Math.max(window.cursor, index - 1);
        window.trivia = undefined;
        this.isSkipping = true;
      }
    }
  }

  /** Adds records to `values` up to the end of the window, or up to an unusual one, which it returns. */
  private readGoodRecords(values: A[], badBytesAt: number): UnusualRecord | undefined {
    const { parser, window, options, maxRecordSize } = this;
    const { isOpen, text } = window;
    while (window.cursor < text.length) {
      const { result, end, sawEnd, trivia } = parser[STREAM_V1](window, window.cursor, options);
      if (sawEnd && isOpen) return { end: text.length };
      const size = end - window.cursor;
      if (!result!.ok || size === 0 || size > maxRecordSize || end > badBytesAt)
        return { result: result!, end, trivia };
      values.push(result!.value as A);
      window.cursor = end;
      window.trivia = trivia;
    }
    return undefined;
  }

  /** What is wrong with the record at the cursor, unless that depends on more input or on bad bytes. */
  private errorsOf({ result, end }: UnusualRecord, badBytesAt: number): ParseError[] | undefined {
    const { cursor } = this.window;
    const errors = result && !result.ok ? result.errors : undefined;
    const errorIndex = errors ? this.farthestIndex(errors) : -1;
    if (Math.max(end, errorIndex) - cursor > this.maxRecordSize) {
      const message = `this record is longer than ${this.maxRecordSize} characters: raise the option maxRecordSize to allow it`;
      return [this.errorAt(cursor, "limit", message)];
    }
    if (!result || end > badBytesAt || errorIndex >= badBytesAt) return undefined;
    if (errors || cursor === badBytesAt) return errors;
    const message =
      "the parser matched no text here, so the stream would never end: make it consume a character";
    return [this.errorAt(cursor, "syntax", message)];
  }

  private farthestIndex(errors: ParseError[]): number {
    return errors.reduce((farthest, { offset }) => Math.max(farthest, offset), 0) - this.window.offset;
  }

  /** Whether the window holds enough to describe an error at `index`. */
  private canShow(index: number, isFlushing: boolean): boolean {
    const after = this.window.text.slice(index, index + EXCERPT_MARGIN);
    return isFlushing ? after !== "" : after.length === EXCERPT_MARGIN || /[\r\n]/.test(after);
  }

  /** Moves past blank lines that the parser skips too, so that they are no part of the bad record after them. */
  private skipBlankLines(): boolean {
    const { window } = this;
    const blankLines = /[ \t\r\n]*[\r\n]/y;
    blankLines.lastIndex = window.cursor;
    const [text] = blankLines.exec(window.text) ?? [];
    if (text === undefined || !foundNoRecord(parseAlone(this.runner, text))) return false;
    window.cursor += text.length;
    return true;
  }

  /** Moves past the end of a bad record's line. Returns false if that has yet to arrive. */
  private skipBadLine(): boolean {
    if (!this.isSkipping) return true;
    const { window } = this;
    const lineEnd = /\r\n?|\n/g;
    lineEnd.lastIndex = window.cursor;
    const match = lineEnd.exec(window.text);
    // A final CR may be half of a CRLF.
    this.isSkipping = !match || (match[0] === "\r" && lineEnd.lastIndex === window.text.length);
    window.cursor = this.isSkipping ? (match?.index ?? window.text.length) : lineEnd.lastIndex;
    return !this.isSkipping;
  }

  private errorAt(
    index: number,
    kind: ParseError["kind"],
    message: string,
    text = this.window.text,
  ): ParseError {
    return errorAt(createRun(text, 0, this.options, this.window.offset, this.window), kind, index, [message]);
  }
}
