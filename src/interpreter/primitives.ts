import { asciiCodes, WIDE } from "../core/char-mask.js";
import type { CharSet } from "../core/char-set.js";
import { callbackOf, stage } from "../core/evaluate.js";
import type { NodeOf } from "../core/node.js";
import { buildTrie, longestWord, peek, regexEnd, textAt } from "../runtime/match.js";
import { NOTHING, positionAt } from "../runtime/run.js";
import { noting, record, type Change } from "./journal.js";
import type { State, Step } from "./state.js";

export function succeed(state: State, value: unknown, end: number): number {
  state.value = value;
  return end;
}

/** Misses at `pos`, and records what that adds to the notes. */
export function missAt(state: State, pos: number, change: Change | undefined): number {
  state.run.rejection = undefined;
  if (change) record(state, pos, change);
  return ~pos;
}

export function pure({ value: term }: NodeOf<"pure">): Step {
  if (term.kind === "value") {
    const { value } = term;
    return (state, pos) => succeed(state, value, pos);
  }
  const evaluate = stage(term);
  return (state, pos) => succeed(state, evaluate([]), pos);
}

export function fail({ message }: NodeOf<"fail">): Step {
  const note = noting(NOTHING, message);
  return (state, pos) => missAt(state, pos, note);
}

export function literal({ words, expected }: NodeOf<"literal">): Step {
  const note = noting(expected);
  if (words.length === 1) {
    const word = words[0]!;
    return (state, pos) =>
      textAt(state.run, pos, word) ? succeed(state, word, pos + word.length) : missAt(state, pos, note);
  }
  const trie = buildTrie(words);
  return (state, pos) => {
    const word = longestWord(state.run, pos, trie);
    return word === undefined ? missAt(state, pos, note) : succeed(state, word, pos + word.length);
  };
}

/** -1 at the end of input. */
export function codePointAt({ run }: State, pos: number): number {
  const unit = peek(run, pos);
  return unit < 0xd800 ? unit : run.input.codePointAt(pos)!;
}

export function set({ set }: NodeOf<"set">): Step {
  const members = new Members(set);
  const note = noting(set.expected);
  return (state, pos) => {
    const code = codePointAt(state, pos);
    if (code < 0 || !members.has(code)) return missAt(state, pos, note);
    return succeed(state, code, pos + (code > 0xffff ? 2 : 1));
  };
}

const OUT = 0;
const IN = 1;
const ASK = 2;

/** A set, with an answer ready for each ASCII code, and at index 128 one for all other codes. */
export class Members {
  private readonly answers = new Uint8Array(129);
  private readonly ask: (code: number) => boolean;

  constructor({ members, unsettled, test, negated }: CharSet) {
    for (const code of asciiCodes(members)) this.answers[code] = IN;
    for (const code of asciiCodes(unsettled)) this.answers[code] = ASK;
    this.answers[128] = unsettled & WIDE ? ASK : members & WIDE ? IN : OUT;
    const passes = test instanceof RegExp ? (char: string) => test.test(char) : test && callbackOf(test);
    this.ask = (code) => !passes!(String.fromCodePoint(code)) === negated;
  }

  has(code: number): boolean {
    const answer = this.answers[code < 128 ? code : 128];
    return answer === ASK ? this.ask(code) : answer === IN;
  }
}

export function regex({ pattern, expected }: NodeOf<"regex">): Step {
  const note = noting(expected);
  return (state, pos) => {
    const end = regexEnd(state.run, pos, pattern);
    return end < 0 ? missAt(state, pos, note) : succeed(state, state.run.input.slice(pos, end), end);
  };
}

export const places: Record<NodeOf<"place">["of"], Step> = {
  run: (state, pos) => succeed(state, state.run, pos),
  input: (state, pos) => succeed(state, state.run.input, pos),
  index: (state, pos) => succeed(state, pos, pos),
  offset: (state, pos) => succeed(state, state.run.base + pos, pos),
  position: (state, pos) => succeed(state, positionAt(state.run, pos), pos),
};
