// The registers of a tolerant parser, and the small parsers that read them.
import { get, INDEX, newCell, pick, scope } from "../../core/build.js";
import type { Node } from "../../core/node.js";
import { check, compute, value } from "../nodes.js";
import type { Point, RecoveryFrame } from "./frames.js";
import { isResuming, isStuck, NEVER_REPAIR } from "./repairs.js";

/** Its `Repairs`. */
export const REPAIRS = newCell();
/** Its innermost `RecoveryFrame`. */
export const FRAME = newCell();
/** Where the innermost `attempt` began. */
export const ATTEMPT_START = newCell();
/** Where the innermost part began that has to know whether it has consumed anything. */
export const START = newCell();
/** Where a token was last inserted. Backtracking undoes an insertion, so this is no part of `Repairs`. */
export const INSERTED_AT = newCell();
/** Its `OwnErrors`, which backtracking undoes too. */
export const OWN_ERRORS = newCell();

/** Before every index. */
export const NOWHERE = value(-1);

const isPast = (index: number, start: number): boolean => index > start;
const later = (a: number, b: number): number => (a > b ? a : b);

export const IS_RESUMING = check(isResuming, get(REPAIRS), INDEX);
export const HAS_CONSUMED = check(isPast, INDEX, get(START));

const frameOf = (point: Point, start: number, outer: RecoveryFrame): RecoveryFrame => ({
  point,
  start,
  depth: outer.depth + 1,
  outer,
});
const outerOf = (frame: RecoveryFrame): RecoveryFrame | undefined => frame.outer;

/** Runs `body` in a new frame, which says that `point` comes after it. */
export const framed = (point: Point, body: Node, start: Node = NOWHERE): Node =>
  scope(FRAME, compute(frameOf, value(point), start, get(FRAME)), body);

/** Succeeds if nothing can go on here, once the innermost `ended` frames have ended. */
export function whenStuck(ended: number): Node {
  let frame = get(FRAME);
  for (let i = 0; i < ended; i++) frame = compute(outerOf, frame);
  return check(isStuck, get(REPAIRS), frame, get(ATTEMPT_START), INDEX);
}

/** Misses if `turn` only took an absent token as read, since the turn of a loop must consume. */
export const consuming = (turn: Node): Node => scope(START, INDEX, pick(0, turn, HAS_CONSUMED));

/** For a parser whose failure is not yet an error, since something else may match instead. */
export const tentative = (node: Node): Node =>
  scope(ATTEMPT_START, compute(later, get(ATTEMPT_START), INDEX), node);

export const neverRepairing = (node: Node): Node => scope(ATTEMPT_START, value(NEVER_REPAIR), node);

/**
 * Matches nothing, but a grammar's checks take it to consume, as a repair does sooner or later. Without it they
 * would find left recursion and empty loops wherever something may be missing.
 */
export const AS_IF_CONSUMED: Node = { kind: "regex", pattern: /(?=[^])|(?<=[^])/y, expected: [] };
