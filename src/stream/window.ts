import { locatorFor, splitsPair, type Locator } from "../runtime/position.js";
import type { ParseOptions, Position } from "../runtime/result.js";
import type { StreamWindow } from "../runtime/runner.js";
import { copyUnits, NO_UNITS } from "../runtime/units.js";

/** More UTF-16 units than an error's excerpt shows on either side of its caret. */
export const EXCERPT_MARGIN = 128;

/** Unread text shorter than this is cheap enough to try again at every chunk. */
const SHORT_RECORD = 256;
/** About what the interpreter reads in a millisecond. */
const UNITS_PER_MILLISECOND = 2 ** 14;

/** The part of a stream that is in memory: the text not yet read, and a little before it. */
export class TextWindow implements StreamWindow {
  text = "";
  units: Uint16Array = NO_UNITS;
  /** The offset of `text[0]` in the stream. */
  offset = 0;
  /** Whether more text may still arrive. */
  isOpen = true;
  /** The index in `text` of what is not yet read. */
  cursor = 0;
  /** The trivia with which the record before the cursor ended. */
  trivia: string | undefined;
  /** The length of what has arrived and is not yet in `text`. */
  waitingLength = 0;
  private hasBegun = false;
  private waiting: string[] = [];
  /** The position of `text[0]`, with an offset of 0. */
  private origin: Position = { offset: 0, line: 1, column: 1 };
  private locator: Locator | undefined;

  get unreadLength(): number {
    return this.text.length - this.cursor;
  }

  /** Whether to parse again. Waiting for the unread text to double keeps the cost of all tries linear. */
  get isDue(): boolean {
    return this.unreadLength < SHORT_RECORD || this.waitingLength >= this.unreadLength;
  }

  /** What another try would cost, roughly. */
  get millisecondsToRead(): number {
    return this.unreadLength / UNITS_PER_MILLISECOND;
  }

  /** Takes more text, less a byte-order mark at the start of the stream. */
  append(text: string, { keepBom }: ParseOptions, source: "strings" | "bytes" | undefined): void {
    if (text === "") return;
    if (!this.hasBegun && !keepBom && text[0] === "\ufeff") {
      // As in `parse`, offsets count the mark of a string but not that of bytes.
      if (source === "strings") this.offset = 1;
      text = text.slice(1);
    }
    this.hasBegun = true;
    this.waiting.push(text);
    this.waitingLength += text.length;
  }

  /** Drops what has been read, and takes in what has arrived. */
  refill(): void {
    if (this.waitingLength === 0) return;
    const { text } = this;
    let cut = Math.max(0, this.cursor - EXCERPT_MARGIN);
    if (splitsPair(text, cut) || (text[cut] === "\n" && text[cut - 1] === "\r")) cut--;
    this.origin = positionAfter(this.origin, text.slice(0, cut));
    this.offset += cut;
    this.cursor -= cut;
    // `+` would make a rope, which is slower to index than the flat string that `join` makes.
    this.text = [text.slice(cut), ...this.waiting].join("");
    this.units = copyUnits(this.text, this.units);
    this.waiting = [];
    this.waitingLength = 0;
    this.locator = undefined;
  }

  locate(index: number): Position {
    this.locator ??= locatorFor(this.text, this.origin);
    const { line, column } = this.locator.locate(index);
    return { offset: this.offset + index, line, column };
  }
}

/** All of a stream passes through here. `locatorFor`, which keeps each line's start, takes twice as long. */
function positionAfter({ line, column }: Position, text: string): Position {
  let lineStart = 0;
  for (const lineEnd of "\r\n") {
    for (let i = text.indexOf(lineEnd); i >= 0; i = text.indexOf(lineEnd, i + 1)) {
      if (lineEnd === "\r" || i === 0 || text[i - 1] !== "\r") line++;
      lineStart = Math.max(lineStart, i + 1);
    }
  }
  const codePoints = text.slice(lineStart).replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length;
  return { offset: 0, line, column: (lineStart > 0 ? 1 : column) + codePoints };
}
