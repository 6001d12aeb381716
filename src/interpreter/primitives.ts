import { asciiCodes, WIDE } from "../core/char-mask.js";
import type { CharSet } from "../core/char-set.js";
import { callbackOf } from "../core/evaluate.js";
import type { NodeOf } from "../core/node.js";
import { buildTrie, longestWord, peek, regexEnd, textAt } from "../runtime/match.js";
import { miss } from "../runtime/notes.js";
import { positionAt } from "../runtime/run.js";
import type { State, Step } from "./state.js";

export function succeed(state: State, value: unknown, end: number): number {
  state.value = value;
  return end;
}

export function failAt(state: State, pos: number, expected: readonly string[], message?: string): number {
  miss(state.run, pos, expected, message);
  return ~pos;
}

export function literal({ words, expected }: NodeOf<"literal">): Step {
  if (words.length === 1) {
    const word = words[0]!;
    return (state, pos) =>
      textAt(state.run, pos, word) ? succeed(state, word, pos + word.length) : failAt(state, pos, expected);
  }
  const trie = buildTrie(words);
  return (state, pos) => {
    const word = longestWord(state.run, pos, trie);
    return word === undefined ? failAt(state, pos, expected) : succeed(state, word, pos + word.length);
  };
}

/** -1 at the end of input. */
export function codePointAt({ run }: State, pos: number): number {
  const unit = peek(run, pos);
  return unit < 0xd800 ? unit : run.input.codePointAt(pos)!;
}

export function set({ set }: NodeOf<"set">): Step {
  const has = membership(set);
  return (state, pos) => {
    const code = codePointAt(state, pos);
    if (code < 0 || !has(code)) return failAt(state, pos, set.expected);
    return succeed(state, code, pos + (code > 0xffff ? 2 : 1));
  };
}

const OUT = 0;
const IN = 1;
const ASK = 2;

export function membership({ members, unsettled, test, negated }: CharSet): (code: number) => boolean {
  const answers = new Uint8Array(129);
  for (const code of asciiCodes(members)) answers[code] = IN;
  for (const code of asciiCodes(unsettled)) answers[code] = ASK;
  answers[128] = unsettled & WIDE ? ASK : members & WIDE ? IN : OUT;
  const ask = test instanceof RegExp ? (char: string) => test.test(char) : test && callbackOf(test);
  return (code) => {
    const answer = answers[code < 128 ? code : 128];
    return answer === ASK ? !ask!(String.fromCodePoint(code)) === negated : answer === IN;
  };
}

export function regex({ pattern, expected }: NodeOf<"regex">): Step {
  return (state, pos) => {
    const end = regexEnd(state.run, pos, pattern);
    return end < 0 ? failAt(state, pos, expected) : succeed(state, state.run.input.slice(pos, end), end);
  };
}

export const places: Record<NodeOf<"place">["of"], Step> = {
  run: (state, pos) => succeed(state, state.run, pos),
  input: (state, pos) => succeed(state, state.run.input, pos),
  index: (state, pos) => succeed(state, pos, pos),
  offset: (state, pos) => succeed(state, state.run.base + pos, pos),
  position: (state, pos) => succeed(state, positionAt(state.run, pos), pos),
};
