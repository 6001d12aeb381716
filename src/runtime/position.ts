import type { Position } from "./result.js";

/** Finds the place of an index into the text being parsed. */
export interface Locator {
  locate(index: number): Position;
}

/** Finds lines and columns by looking them up in a table of where each line starts. */
export class LineCounter implements Locator {
  private readonly text: string;
  private readonly origin: Position;
  /** Where each line after the first starts. */
  private readonly lineStarts: number[];
  /** Where each surrogate pair ends. A pair is two units, but one column. */
  private readonly pairEnds: number[];
  /** How many line ends came before the last answer. The next one is usually close by. */
  private linesBefore = 0;

  /** `origin` is the place of `text[origin.offset]`. */
  constructor(text: string, origin: Position) {
    this.text = text;
    this.origin = origin;
    // The host finds one character much faster than a choice of them.
    this.lineStarts = matchEnds(text, text.includes("\r") ? /\r\n?|\n/g : /\n/g);
    this.pairEnds = matchEnds(text, /[\ud800-\udbff][\udc00-\udfff]/g);
  }

  locate(offset: number): Position {
    const { text, origin, lineStarts, pairEnds } = this;
    // A CR ends its line even if the LF after it has not been read.
    const index = offset > 0 && text.startsWith("\r\n", offset - 1) ? offset + 1 : offset;
    const lines = (this.linesBefore = countUpTo(lineStarts, index, this.linesBefore));
    const lineStart = lines > 0 ? lineStarts[lines - 1]! : origin.offset;
    const pairs = pairEnds.length && countUpTo(pairEnds, index, 0) - countUpTo(pairEnds, lineStart, 0);
    const column = (lines > 0 ? 1 : origin.column) + index - lineStart - pairs;
    return { offset, line: origin.line + lines, column };
  }
}

function matchEnds(text: string, pattern: RegExp): number[] {
  const ends: number[] = [];
  while (pattern.test(text)) ends.push(pattern.lastIndex);
  return ends;
}

/** How many of some sorted numbers are at most `limit`. The search spreads out from a guess at the answer. */
function countUpTo(sorted: readonly number[], limit: number, guess: number): number {
  let low = guess;
  let high = guess;
  for (let stride = 1; low > 0 && sorted[low - 1]! > limit; stride *= 2) low = Math.max(low - stride, 0);
  for (let stride = 1; high < sorted.length && sorted[high]! <= limit; stride *= 2) {
    high = Math.min(high + stride, sorted.length);
  }
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether `index` lies between the halves of a surrogate pair. */
export function splitsPair(text: string, index: number): boolean {
  return index > 0 && text.codePointAt(index - 1)! > 0xffff;
}
