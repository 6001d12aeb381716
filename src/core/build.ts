// Nodes from nodes, untyped. The typed combinators are thin wrappers around these.
import { GrammarError } from "./grammar-error.js";
import { SLICE } from "./intrinsics.js";
import type { Cell, Loop, Node } from "./node.js";
import { captureSite, type Site } from "./site.js";
import { array, call, constant, lambda, UNDEFINED, type Term } from "./term.js";

export const INPUT: Node = { kind: "place", of: "input" };
export const INDEX: Node = { kind: "place", of: "index" };
export const OFFSET: Node = { kind: "place", of: "offset" };
export const EMPTY_NODE: Node = { kind: "fail", message: undefined };

export const pure = (value: Term): Node => ({ kind: "pure", value });
export const UNIT_NODE = pure(UNDEFINED);

export const sequence = (combine: Term, ...operands: Node[]): Node => ({
  kind: "sequence",
  operands,
  combine,
});

/** Runs the operands in order, and keeps the value of one. */
export function pick(index: number, ...operands: Node[]): Node {
  const combine = lambda(operands.length, (...values) => values[index]!);
  return sequence(combine, ...operands);
}

export function tuple(operands: readonly Node[]): Node & { kind: "sequence" } {
  return { kind: "sequence", operands, combine: lambda(operands.length, (...values) => array(values)) };
}

export function replace(operand: Node, value: Term): Node {
  return pick(1, operand, pure(value));
}

export function choice(operands: readonly Node[], site?: Site): Node {
  return operands.length > 1 ? { kind: "choice", operands, site } : (operands[0] ?? EMPTY_NODE);
}

export const optional = (operand: Node, fallback: Term = UNDEFINED): Node =>
  choice([operand, pure(fallback)]);

/** A token that matches wholly or consumes nothing, and is expected as one thing. */
export function atomic(operand: Node, text: string): Node {
  return { kind: "label", text, operand: { kind: "hide", operand: { kind: "attempt", operand } } };
}

/** Yields `read(input, start, end)` of what the operand matched, whose own value is never built. */
export function readMatch(operand: Node, read: Term): Node {
  const combine = lambda(4, (input, start, _, end) => call(read, input, start, end));
  return sequence(combine, INPUT, INDEX, operand, INDEX);
}

export const textOf = (operand: Node): Node => readMatch(operand, SLICE);

export const newCell = (): Cell => ({ kind: "cell" });
export const get = (cell: Cell): Node => ({ kind: "get", cell });
export const put = (cell: Cell, operand: Node): Node => ({ kind: "put", cell, operand });
export const scope = (cell: Cell, initial: Node, body: Node): Node => ({
  kind: "scope",
  cell,
  initial,
  body,
});

/** Runs `operand`, then the parser that `body` makes of a parser for its value. */
export function bind(operand: Node, body: (value: Node) => Node): Node {
  const cell = newCell();
  return scope(cell, operand, body(get(cell)));
}

/** Yields the value of an `Either`, or rejects with its error. */
export function unwrap(either: Node): Node {
  const accept = constant((result: { ok: boolean }) => result.ok);
  const message = constant((result: { error: string }) => result.error);
  const value = constant((result: { value: unknown }) => result.value);
  return sequence(value, { kind: "filter", operand: either, accept, message });
}

/** How many times to repeat. */
export interface Bounds {
  /** Fewer than this is an error. The default is 0. */
  min?: number;
  /** The repetition stops after this many. The default is no limit. */
  max?: number;
}

export function checkBounds(bounds: Bounds): Required<Bounds> {
  if (typeof bounds !== "object") throw new GrammarError("Give the count as { min, max }.");
  const { min = 0, max = Infinity } = bounds;
  if (Number.isInteger(min) && min >= 0 && max >= min && (Number.isInteger(max) || max === Infinity)) {
    return { min, max };
  }
  throw new GrammarError(
    `Cannot repeat from ${min} to ${max} times: use whole numbers with 0 <= min <= max.`,
  );
}

export function fold(initial: Node, item: Node, step: Term, bounds: Bounds = {}): Loop {
  return { kind: "loop", initial, item, step, ...checkBounds(bounds), site: captureSite() };
}

/** Runs `count`, then what `finish` makes of the loop, which takes exactly that many turns. */
export function counted(count: Node, loop: Loop, finish = (turns: Node): Node => turns): Node {
  const cell = newCell();
  const initial: Node = { kind: "filter", operand: count, accept: IS_COUNT, message: NOT_A_COUNT };
  return scope(cell, initial, finish({ ...loop, times: cell }));
}

const IS_COUNT = constant((count: number): boolean => Number.isSafeInteger(count) && count >= 0);
const NOT_A_COUNT = constant((count: unknown): string =>
  typeof count === "number" && count > Number.MAX_SAFE_INTEGER
    ? `the count ${count} is too large`
    : `a count must be a whole number, not ${String(count)}`,
);

/** The step of a loop that ignores its items. */
export const KEEP = lambda(2, (total) => total);

/** Repeats the item, and yields `undefined`. */
export const skipMany = (item: Node, bounds?: Bounds): Loop => fold(UNIT_NODE, item, KEEP, bounds);
