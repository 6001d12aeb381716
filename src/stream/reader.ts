import { errorAt } from "../runtime/errors.js";
import type { ParseError, Result, Runner } from "../runtime/result.js";
import { createRun } from "../runtime/run.js";
import { STREAM_V1, toSyntaxError } from "../runtime/runner.js";
import type { Fault, Piece } from "./bytes.js";
import { ChunkDecoder } from "./decoder.js";
import { checkOptions, DEFAULT_MAX_RECORD_SIZE, type StreamOptions } from "./options.js";
import { foundNoRecord, probe, streamable, type Streamable } from "./streamable.js";
import { EXCERPT_MARGIN, TextWindow } from "./window.js";

/** Batches of values and the errors between them, in the order of the input. */
export type Findings<A> = Generator<A[] | ParseError, void>;

/** Finds the records in chunks that are pushed to it. It keeps no time and waits for nothing. */
export interface Reader<A> {
  /**
   * If something is held back: how many milliseconds to wait for chunks before calling `hurry`. It grows
   * with the cost of trying, so that a slow source does not have a long record parsed at every chunk.
   */
  readonly patience: number | undefined;
  write(chunk: string | Uint8Array): Findings<A>;
  /** Gives up all that can be known without more input. */
  hurry(): Findings<A>;
  end(): Findings<A>;
}

/** A record that is not simply good. It has no `result` if it is unfinished. */
interface Stop {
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
  private owesError = false;

  constructor(runner: Runner<A>, options: StreamOptions) {
    checkOptions(options);
    this.runner = runner;
    this.parser = streamable(runner, options);
    this.options = options;
    this.maxRecordSize = options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE;
    this.decoder = new ChunkDecoder(options.encoding);
  }

  get patience(): number | undefined {
    const { window } = this;
    if (window.waitingLength === 0 && !this.owesError && !this.decoder.isUndecided) return undefined;
    return window.millisecondsToRead;
  }

  *write(chunk: string | Uint8Array): Findings<A> {
    yield* this.take(this.decoder.write(chunk));
  }

  *hurry(): Findings<A> {
    yield* this.take(this.decoder.hurry());
    yield* this.read(true);
  }

  *end(): Findings<A> {
    yield* this.take(this.decoder.end());
    this.window.isOpen = false;
    yield* this.read(true);
  }

  private *take(pieces: Iterable<Piece>): Findings<A> {
    const { window } = this;
    for (const piece of pieces) {
      if (piece === "") continue;
      const isFault = typeof piece !== "string";
      window.append(isFault ? "\ufffd" : piece, this.options, this.decoder.kind);
      if (isFault) yield* this.readToFault(piece);
      else if (window.isDue || window.unreadLength + window.waitingLength > this.maxRecordSize)
        yield* this.read(false);
    }
  }

  /** The window ends in the character that stands for the fault. The record that reaches it is bad. */
  private *readToFault({ message, isFinal }: Fault): Findings<A> {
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

  /** Reads up to the first record that is unfinished, or that reaches the index of a `fault`. */
  private *read(isHurried: boolean, fault = Infinity): Findings<A> {
    const { window } = this;
    window.refill();
    this.owesError = false;
    while (this.skipBadLine()) {
      const values: A[] = [];
      let stop: Stop | undefined;
      try {
        stop = this.readGoodRecords(values, fault);
      } finally {
        // The records before one whose callback throws are still good.
        if (values.length > 0) yield values;
      }
      const errors = stop && this.errorsOf(stop, fault);
      if (!stop || !errors) return;
      if (!window.isOpen && stop.end === window.cursor && foundNoRecord(stop.result)) return;
      if (this.skipBlankLines()) continue;

      const index = this.farthestIndex(errors);
      if (window.isOpen && !this.canShow(index, isHurried)) {
        this.owesError = !isHurried;
        return;
      }
      yield* errors;
      const { result, end } = stop;
      if (result && !result.ok && errors === result.errors && "partial" in result && end > window.cursor) {
        // The grammar has recovered by itself.
        window.cursor = end;
        window.trivia = stop.trivia;
        yield [result.partial as A];
      } else {
        // An error in column 1 is the fault of the line before, so its own line gets another chance.
        window.cursor = Math.max(window.cursor, index - 1);
        window.trivia = undefined;
        this.isSkipping = true;
      }
    }
  }

  private readGoodRecords(values: A[], fault: number): Stop | undefined {
    const { parser, window, options, maxRecordSize } = this;
    const { isOpen, text } = window;
    while (window.cursor < text.length) {
      const { result, end, sawEnd, trivia } = parser[STREAM_V1](window, window.cursor, options);
      if (sawEnd && isOpen) return { end: text.length };
      const size = end - window.cursor;
      if (!result!.ok || size === 0 || size > maxRecordSize || end > fault)
        return { result: result!, end, trivia };
      values.push(result!.value as A);
      window.cursor = end;
      window.trivia = trivia;
    }
    return undefined;
  }

  /** What is wrong with the record at the cursor, unless that depends on more input or on the fault. */
  private errorsOf({ result, end }: Stop, fault: number): ParseError[] | undefined {
    const { cursor } = this.window;
    const errors = result && !result.ok ? result.errors : undefined;
    const errorIndex = errors ? this.farthestIndex(errors) : -1;
    if (Math.max(end, errorIndex) - cursor > this.maxRecordSize) {
      const message = `this record is longer than ${this.maxRecordSize} characters: raise the option maxRecordSize to allow it`;
      return [this.errorAt(cursor, "limit", message)];
    }
    if (!result || end > fault || errorIndex >= fault) return undefined;
    if (errors || cursor === fault) return errors;
    const message =
      "the parser matched no text here, so the stream would never end: make it consume a character";
    return [this.errorAt(cursor, "syntax", message)];
  }

  private farthestIndex(errors: ParseError[]): number {
    return errors.reduce((farthest, { offset }) => Math.max(farthest, offset), 0) - this.window.offset;
  }

  /** Whether the window holds enough to describe an error at `index`. */
  private canShow(index: number, isHurried: boolean): boolean {
    const after = this.window.text.slice(index, index + EXCERPT_MARGIN);
    return isHurried ? after !== "" : after.length === EXCERPT_MARGIN || /[\r\n]/.test(after);
  }

  /** Moves past blank lines that the parser skips too, so that they are no part of the bad record after them. */
  private skipBlankLines(): boolean {
    const { window } = this;
    const blankLines = /[ \t\r\n]*[\r\n]/y;
    blankLines.lastIndex = window.cursor;
    const [text] = blankLines.exec(window.text) ?? [];
    if (text === undefined || !foundNoRecord(probe(this.runner, text))) return false;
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
