// What a grammar has left to read at each place where an error can be found: where something required is absent, or
// sooner, where an option or a loop ends and nothing can follow it.
import { choice, get, INDEX, pick, scope, UNIT_NODE } from "../../core/build.js";
import type { Node, Rule } from "../../core/node.js";
import { branch, check, compute, inOrder, value } from "../nodes.js";
import type { RecoveryFrame, Point } from "./frames.js";
import { LOST_VALUE } from "./lost-values.js";
import { pointOf } from "./points.js";
import { AS_IF_CONSUMED, ATTEMPT_START, FRAME, CONTEXT, IS_RESUMING, NOWHERE, STATE } from "./registers.js";
import * as repairs from "./repairs.js";
import { detached } from "./searcher.js";
import { mayConsume, mayMiss } from "./shapes.js";

/** A point, and the part of the grammar that is still to be read from it. */
export interface Continuation {
  readonly point: Point;
  readonly rest: Node;
}

const frameOf = (point: Point, start: number, outer: RecoveryFrame): RecoveryFrame => ({
  point,
  start,
  depth: outer.depth + 1,
  outer,
});
const outerOf = (frame: RecoveryFrame): RecoveryFrame | undefined => frame.outer;

/** Runs `body`, and notes that a continuation comes after it. */
export const framed = ({ point }: Continuation, body: Node, start: Node = NOWHERE): Node =>
  scope(FRAME, compute(frameOf, value(point), start, get(FRAME)), body);

/** Succeeds if nothing can go on here, once the innermost `ended` frames have ended. */
export function whenStuck(ended: number): Node {
  let frame = get(FRAME);
  for (let i = 0; i < ended; i++) frame = compute(outerOf, frame);
  return check(repairs.isStuck, STATE, frame, get(ATTEMPT_START), INDEX);
}

const PASS_OVER_IN_TRIAL = check(repairs.passesOverInTrial, STATE, INDEX);

/**
 * The recovering copy of a part of the grammar. With `mayInsert` it is one that can take its first token as read. That is
 * only for where a repair resumes, since no first character rules it out.
 */
export type TolerantCopy = (original: Node, mayInsert?: boolean) => Node;

/** Makes the continuations of one grammar, and the parsers that repair an error before one. */
export class Continuations {
  /** What a trial runs to go on from a point, by the point's `parserId`. */
  readonly parsers: Node[] = [];
  /** Searches and skips. Its body holds all the `parsers`, so it is filled in last. */
  readonly searcher: Rule = { kind: "rule", nests: true };
  /** Succeeds if a repair is in force at the cursor, or one can be made. */
  readonly repair: Node;
  private readonly rewritten: TolerantCopy;
  private readonly missing: Node;
  private readonly singles = new Map<Node, Continuation>();
  private readonly chains = new Map<Continuation, Map<Node, Continuation>>();
  private readonly retries = new Map<Node, Node>();

  constructor(rewritten: TolerantCopy, missing: Node) {
    this.rewritten = rewritten;
    this.missing = missing;
    const search = inOrder(check(repairs.reportAbsence, ...CONTEXT), AS_IF_CONSUMED, this.searcher);
    this.repair = branch(compute(repairs.isResuming, STATE, INDEX), AS_IF_CONSUMED, search);
  }

  /** A part as it stands or else, where a repair resumes, with its first token inserted. */
  orInserted(original: Node): Node {
    return choice([this.rewritten(original), pick(1, IS_RESUMING, this.rewritten(original, true))]);
  }

  /** The continuation that is `rest`, for which a trial runs `parser`. */
  add(rest: Node, parser: Node): Continuation {
    return { point: pointOf(rest, this.parsers.push(detached(parser, rest)) - 1), rest };
  }

  /** The continuation that is a part of a sequence, and then any that comes `after` it there. */
  before(original: Node, after?: Continuation): Continuation {
    const alone = cached(this.singles, original, () =>
      this.add(
        original,
        mayMiss(original)
          ? choice([this.orInserted(original), PASS_OVER_IN_TRIAL])
          : this.rewritten(original),
      ),
    );
    if (!after) return alone;
    return cached(
      cached(this.chains, after, () => new Map<Node, Continuation>()),
      original,
      () => {
        const rest = inOrder(original, after.rest);
        return { point: { ...pointOf(rest, alone.point.parserId), next: after.point }, rest };
      },
    );
  }

  /** For where something required has been found absent: repairs, tries it again, and else passes over it. */
  retry(original: Node): Node {
    return cached(this.retries, original, () => {
      const isAllowed = check(repairs.mayBeMissing, STATE, get(ATTEMPT_START), INDEX);
      const passOver = pick(2, isAllowed, mayConsume(original) ? this.missing : UNIT_NODE, LOST_VALUE);
      return pick(
        1,
        framed(this.before(original), this.repair),
        choice([this.orInserted(original), passOver]),
      );
    });
  }
}

export function cached<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
