import type { Position } from "./result.js";

/** Finds the place of an index into the text being parsed. */
export interface Locator {
  locate(index: number): Position;
}

/** Finds lines and columns in a table of where each line starts. `origin` is the place of `text[origin.offset]`. */
export function locatorFor(text: string, origin: Position): Locator {
  // The host finds one character much faster than a choice of them.
  const lineEnds = matchEnds(text, text.includes("\r") ? /\r\n?|\n/g : /\n/g);
  // A surrogate pair is two units, but one column.
  const pairEnds = matchEnds(text, /[\ud800-\udbff][\udc00-\udfff]/g);
  let linesBefore = 0;
  return {
    locate(offset) {
      // A CR ends its line even if the LF after it has not been read.
      const index = offset > 0 && text[offset - 1] === "\r" && text[offset] === "\n" ? offset + 1 : offset;
      // Each place is usually near the last.
      linesBefore = countUpTo(lineEnds, index, linesBefore);
      const lineStart = linesBefore > 0 ? lineEnds[linesBefore - 1]! : origin.offset;
      const pairs = countUpTo(pairEnds, index, 0) - countUpTo(pairEnds, lineStart, 0);
      const column = (linesBefore > 0 ? 1 : origin.column) + index - lineStart - pairs;
      return { offset, line: origin.line + linesBefore, column };
    },
  };
}

function matchEnds(text: string, pattern: RegExp): number[] {
  const ends: number[] = [];
  while (pattern.test(text)) ends.push(pattern.lastIndex);
  return ends;
}

/** How many of some sorted numbers are at most `limit`. It is quickest if `guess` is near the answer. */
function countUpTo(sorted: readonly number[], limit: number, guess: number): number {
  let low = guess > 4 && sorted[guess - 5]! <= limit ? guess - 4 : 0;
  let high = guess + 4 < sorted.length && sorted[guess + 4]! > limit ? guess + 4 : sorted.length;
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
