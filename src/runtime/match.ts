import { splitsPair } from "./position.js";
import type { Run } from "./run.js";

/** The UTF-16 unit at `pos`, or -1 at the end of input. */
export function peek(run: Run, pos: number): number {
  return pos < run.copied ? run.units[pos]! : readText(run, pos);
}

/** The same from the string, for beyond its copy. */
export function readText(run: Run, pos: number): number {
  return pos < run.input.length ? run.input.charCodeAt(pos) : (run.sawEnd = -1);
}

export function textAt(run: Run, pos: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (peek(run, pos + i) !== text.charCodeAt(i)) return false;
  return true;
}

/** Whether `text` stands at `pos`, with none of the `letters` after it. */
export function wordAt(run: Run, pos: number, text: string, letters: Uint8Array, wide?: RegExp): boolean {
  return textAt(run, pos, text) && !isMemberAt(run, pos + text.length, letters, wide);
}

/** The same for ASCII text in small letters, which the input may have in capitals. */
export function caselessWordAt(
  run: Run,
  pos: number,
  text: string,
  letters?: Uint8Array,
  wide?: RegExp,
): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = peek(run, pos + i);
    if ((code >= 65 && code <= 90 ? code + 32 : code) !== text.charCodeAt(i)) return false;
  }
  return !letters || !isMemberAt(run, pos + text.length, letters, wide);
}

/** Whether the character at `pos` is in a table from `charTable`. Beyond ASCII, any `wide` pattern decides. */
function isMemberAt(run: Run, pos: number, table: Uint8Array, wide?: RegExp): boolean {
  const code = peek(run, pos);
  if (wide && code >= 128) return matchesCode(wide, codePointAt(run.input, pos));
  return table[Math.min(code, 128)] === 1;
}

export function codePointAt(input: string, pos: number): number {
  return input.codePointAt(pos)!;
}

/** How many UTF-16 units the character at `pos` has. */
export function widthAt(input: string, pos: number): number {
  return codePointAt(input, pos) > 0xffff ? 2 : 1;
}

export function matchesCode(pattern: RegExp, code: number): boolean {
  return pattern.test(String.fromCodePoint(code));
}

/** Words by their UTF-16 units. */
export interface Trie {
  word?: string;
  next?: Map<number, Trie>;
}

export function buildTrie(words: readonly string[]): Trie {
  const root: Trie = {};
  for (const word of words) {
    let trie = root;
    for (let i = 0; i < word.length; i++) {
      const next = (trie.next ??= new Map<number, Trie>());
      const code = word.charCodeAt(i);
      if (!next.has(code)) next.set(code, {});
      trie = next.get(code)!;
    }
    trie.word = word;
  }
  return root;
}

export function longestWord(run: Run, pos: number, root: Trie): string | undefined {
  let longest: string | undefined;
  for (let trie: Trie | undefined = root; trie; pos++) {
    longest = trie.word ?? longest;
    trie = trie.next?.get(peek(run, pos));
  }
  return longest;
}

/** Where a sticky pattern's match from `pos` ends, or -1. */
export function regexEnd(run: Run, pos: number, pattern: RegExp): number {
  // How far a pattern looked cannot be known.
  run.sawEnd = -1;
  pattern.lastIndex = pos;
  if (!pattern.test(run.input)) return -1;
  // Without the u flag a pattern can stop inside a character.
  return pattern.lastIndex + (splitsPair(run.input, pattern.lastIndex) ? 1 : 0);
}

/** For each ASCII code, 1 if `members` matches its character. Index 128 stands for all other characters. */
export function charTable(members: RegExp): Uint8Array {
  return new Uint8Array(129).map((_, code) => Number(members.test(String.fromCharCode(code))));
}
