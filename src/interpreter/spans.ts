// Trivia and spans. What they know travels with the cursor, so it is kept in registers.
import { holds } from "../analysis/effects.js";
import type { Cell, Node, NodeOf } from "../core/node.js";
import { positionAt, type Run } from "../runtime/run.js";
import { read, write, type RegisterList } from "./register-list.js";
import { succeed } from "./primitives.js";
import type { State, Step } from "./state.js";

/** The latest run of trivia. */
const TRIVIA_START: Cell = { kind: "cell" };
const TRIVIA_END: Cell = { kind: "cell" };
/** Where the trivia at the start of the innermost span ends. */
const LEAD: Cell = { kind: "cell" };

export const TRIVIA_CELLS: readonly Cell[] = [TRIVIA_START, TRIVIA_END, LEAD];

/** The registers that a parse starts with: none, unless something could ask where the trivia is. */
export function triviaRegisters(
  root: Node,
  { base }: Run,
  offsets?: readonly number[],
): RegisterList | undefined {
  if (!offsets && !holds(root, "span", "triviaBefore", "flatMap")) return undefined;
  return TRIVIA_CELLS.reduce<RegisterList | undefined>(
    (outer, cell, i) => ({ cell, value: offsets ? offsets[i]! - base : -1, outer }),
    undefined,
  );
}

/** Leaves what is known of the trivia for what goes on from here: compiled code, or the next record of a stream. */
export function handOverTrivia(state: State, offsets: number[] | undefined): void {
  const { run } = state;
  if (offsets) TRIVIA_CELLS.forEach((cell, i) => (offsets[i] = run.base + get(state, cell)));
  else if (run.end >= 0) run.triviaAtEnd = textBefore(state, run.end);
}

const get = (state: State, cell: Cell): number => read(state.registers, cell) as number;

function set(state: State, cell: Cell, index: number): void {
  state.registers = write(state.registers, cell, index);
}

/** Where the last character before `pos` that is not trivia ends. */
const tokenEnd = (state: State, pos: number): number =>
  get(state, TRIVIA_END) === pos ? get(state, TRIVIA_START) : pos;

export function trivia(operand: Step): Step {
  return (state, pos) => {
    if (!state.tracksTrivia) return operand(state, pos);
    const start = tokenEnd(state, pos);
    const isLeading = get(state, LEAD) === pos;
    const end = operand(state, pos);
    if (end <= pos) return end;
    set(state, TRIVIA_START, start);
    set(state, TRIVIA_END, end);
    if (isLeading) set(state, LEAD, end);
    return end;
  };
}

function textBefore(state: State, pos: number): string {
  const { run } = state;
  const start = tokenEnd(state, pos);
  return (start === run.from ? run.trivia : "") + run.input.slice(start, pos);
}

export const triviaBefore: Step = (state, pos) => succeed(state, textBefore(state, pos), pos);

export function span(operand: Step): Step {
  return (state, pos) => {
    const { spanBegin } = state;
    const lead = get(state, LEAD);
    state.spanBegin = pos;
    set(state, LEAD, pos);
    const end = operand(state, pos);
    state.spanBegin = spanBegin;
    // An outer span that had read only trivia starts where this one does.
    if (lead !== pos) set(state, LEAD, lead);
    return end;
  };
}

export function edge({ side, unit }: NodeOf<"edge">): Step {
  return (state, pos) => {
    const lead = get(state, LEAD);
    const isEmpty = lead === pos;
    const index = isEmpty ? state.spanBegin : side === "start" ? lead : tokenEnd(state, pos);
    return succeed(state, unit === "offset" ? state.run.base + index : positionAt(state.run, index), pos);
  };
}

/** Runs a `memo` with the trivia in a standard form, so that the way here does not keep it from finding an entry. */
export function withStandardTrivia(memo: Step): Step {
  const inSpan = span(memo);
  return (state, pos) => {
    if (!state.tracksTrivia) return memo(state, pos);
    set(state, TRIVIA_START, tokenEnd(state, pos));
    set(state, TRIVIA_END, pos);
    return inSpan(state, pos);
  };
}
