// The small nodes that the editor's rewrites add to a grammar.
import { EMPTY_NODE, pure, sequence, UNIT_NODE } from "../core/build.js";
import { complement, toCharSet } from "../core/char-set.js";
import type { Node } from "../core/node.js";
import { constant, UNDEFINED, lambda } from "../core/term.js";

export const branch = (test: Node, yes: Node, no: Node): Node => ({ kind: "branch", test, yes, no });
export const attempt = (operand: Node): Node => ({ kind: "attempt", operand });
export const lookAhead = (operand: Node): Node => ({ kind: "lookAhead", operand });
export const notFollowedBy = (operand: Node): Node => ({ kind: "notFollowedBy", operand });

export const RUN: Node = { kind: "place", of: "run" };
export const ANY_CHARACTER: Node = { kind: "set", set: complement(toCharSet("")) };
export const END_OF_INPUT: Node = {
  kind: "notFollowedBy",
  operand: ANY_CHARACTER,
  expected: ["end of input"],
};
export const REST_OF_INPUT: Node = { kind: "regex", pattern: /[^]*/y, expected: [] };

/** For a `recover` or `report` whose value nothing needs. */
export const NO_FALLBACK = lambda(1, () => UNDEFINED);

export const value = (data: unknown): Node => pure(constant(data));

/** Yields `f` of the operands' values. */
export const compute = (f: (...values: never[]) => unknown, ...operands: Node[]): Node =>
  sequence(constant(f), ...operands);

/** Fails, where it stands, unless `test` of the operands' values is true. */
export const check = (test: (...values: never[]) => boolean, ...operands: Node[]): Node =>
  branch(compute(test, ...operands), UNIT_NODE, EMPTY_NODE);

/** Runs the operands in order, and yields nothing. */
export const inOrder = (...operands: Node[]): Node =>
  sequence(
    lambda(operands.length, () => UNDEFINED),
    ...operands,
  );

/** If `operand` fails after consuming, goes on with `next` from there. No error is kept. It needs `quiet` round it. */
export const resume = (operand: Node, next: Node): Node => ({ kind: "resume", operand, skip: next });

export const quiet = (operand: Node): Node => ({ kind: "quiet", operand });

/** Makes one thing for each key. A node that is made once and used twice is compiled once. */
export function cached<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
