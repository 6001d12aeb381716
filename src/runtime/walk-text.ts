// The parts of an error table that read the input.
import { buildTrie, longestWord, regexEnd, textAt } from "./match.js";
import { quoteText } from "./message.js";
import { miss } from "./notes.js";
import { failed, type Part, type Step, type Walker } from "./walker.js";

export function missHere(walker: Walker, expected: readonly string[], message?: string): Step {
  if (walker.pos >= walker.floor) miss(walker.run, walker.pos, expected, message);
  return failed;
}

export function walkFail(message?: string): Part {
  return () => (walker) => missHere(walker, [], message);
}

export function walkText(text: string, expected = [quoteText(text)]): Part {
  return (next) => (walker) => {
    if (!textAt(walker.run, walker.pos, text)) return missHere(walker, expected);
    walker.pos += text.length;
    return next;
  };
}

export function walkWords(words: readonly string[], expected = words.map(quoteText)): Part {
  const trie = buildTrie(words);
  return (next) => (walker) => {
    const word = longestWord(walker.run, walker.pos, trie);
    if (word === undefined) return missHere(walker, expected);
    walker.pos += word.length;
    return next;
  };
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
  members: Uint8Array,
  expected: readonly string[],
  min: number,
  max: number,
  isMember?: (code: number) => unknown,
): Part {
  return (next) => (walker) => {
    const { input } = walker.run;
    let { pos } = walker;
    let count = 0;
    for (; count < max && pos < input.length; count++) {
      let code = input.charCodeAt(pos);
      if (code >= 0xd800) code = input.codePointAt(pos)!;
      if (!members[code < 128 ? code : 128] && !isMember?.(code)) break;
      pos += code > 0xffff ? 2 : 1;
    }
    walker.pos = pos;
    if (count < max) missHere(walker, expected);
    return count < min ? failed : next;
  };
}

/** Settles by a pattern or a predicate whether one of the `unsettled` characters is a member. */
export function askAbout(
  unsettled: Uint8Array,
  test: RegExp | ((char: string) => unknown),
  negated: boolean,
): (code: number) => boolean {
  const passes = typeof test === "function" ? test : (char: string) => test.test(char);
  return (code) => unsettled[Math.min(code, 128)] === 1 && !passes(String.fromCodePoint(code)) === negated;
}
