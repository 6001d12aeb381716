// The parts of an error table that read the input.
import { charTable, regexEnd, textAt } from "./match.js";
import { quoteText } from "./message.js";
import { miss } from "./notes.js";
import { failed, type Part, type Move, type Walker } from "./walker.js";

export function missHere(walker: Walker, expected: readonly string[], message?: string): Move {
  if (walker.pos >= walker.floor) miss(walker.run, walker.pos, expected, message);
  return failed;
}

export function walkFail(message?: string): Part {
  return () => (walker) => missHere(walker, [], message);
}

/** The first of `words` that stands here. */
export function walkWords(words: readonly string[], expected = words.map(quoteText)): Part {
  return (next) => (walker) => {
    const word = words.find((each) => textAt(walker.run, walker.pos, each));
    if (word === undefined) return missHere(walker, expected);
    walker.pos += word.length;
    return next;
  };
}

export function walkText(text: string, expected?: string[]): Part {
  return walkWords([text], expected);
}

export function walkPattern(pattern: RegExp, expected: readonly string[]): Part {
  return (next) => (walker) => {
    const end = regexEnd(walker.run, walker.pos, pattern);
    if (end < 0) return missHere(walker, expected);
    walker.pos = end;
    return next;
  };
}

/** From `min` to `max` characters that are `members`, or else that `isMember` accepts. */
export function walkSet(
  members: RegExp,
  expected: readonly string[] = [],
  min = 1,
  max = 1,
  isMember?: (code: number) => unknown,
): Part {
  const table = charTable(members);
  return (next) => (walker) => {
    let count = 0;
    for (; count < max && walker.pos < walker.run.input.length; count++) {
      const code = walker.run.input.codePointAt(walker.pos)!;
      if (!table[Math.min(code, 128)] && !isMember?.(code)) break;
      walker.pos += code > 0xffff ? 2 : 1;
    }
    if (count < max) missHere(walker, expected);
    return count < min ? failed : next;
  };
}

/** Settles by a pattern or a predicate whether one of the `unsettled` characters is a member. */
export function askAbout(
  unsettled: RegExp,
  test: RegExp | ((char: string) => unknown),
  negated: boolean,
): (code: number) => boolean {
  return (code) => {
    const char = String.fromCodePoint(code);
    return unsettled.test(char) && !(typeof test === "function" ? test(char) : test.test(char)) === negated;
  };
}
