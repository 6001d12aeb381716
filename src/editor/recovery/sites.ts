// The places where a recovering parser can find an error: where something required is absent, or sooner, where an
// option or a loop ends and nothing can follow it.
import { choice, INDEX, pick, UNIT_NODE } from "../../core/build.js";
import type { Node, Rule } from "../../core/node.js";
import { branch, check, compute, get, inOrder, scope, value } from "../nodes.js";
import type { Frame, Point } from "./frames.js";
import { LOST_VALUE } from "./lost-values.js";
import { pointOf } from "./points.js";
import { AS_IF_READ, ATTEMPT_START, FRAME, HERE, IS_RESUMING, NOWHERE, STATE } from "./registers.js";
import * as repairs from "./repairs.js";
import { detached } from "./searcher.js";
import { mayConsume, mayMiss } from "./shapes.js";

/** A point, and the part of the grammar that is still to be read from it. */
export interface Place {
  readonly point: Point;
  readonly rest: Node;
}

const frameOf = (point: Point, start: number, outer: Frame): Frame => ({
  point,
  start,
  depth: outer.depth + 1,
  outer,
});
const outerOf = (frame: Frame): Frame | undefined => frame.outer;

/** Runs `body`, and notes that the rest of `place` comes after it. */
export const framed = ({ point }: Place, body: Node, start: Node = NOWHERE): Node =>
  scope(FRAME, compute(frameOf, value(point), start, get(FRAME)), body);

/** Succeeds if nothing can go on here, once the innermost `ended` frames have ended. */
export function isStuck(ended: number): Node {
  let frame = get(FRAME);
  for (let i = 0; i < ended; i++) frame = compute(outerOf, frame);
  return check(repairs.isStuck, STATE, frame, get(ATTEMPT_START), INDEX);
}

const PASS_OVER_IN_TRIAL = check(repairs.passesOverInTrial, STATE, INDEX);

/**
 * The image of a part of the grammar. With `mayInsert` it is one that can take its first token as read. That is
 * only for where a repair resumes, since no first character rules it out.
 */
export type Image = (original: Node, mayInsert?: boolean) => Node;

/** Makes the places and the sites of one grammar. */
export class Sites {
  /** What a trial runs to go on from a point, by the point's `step`. */
  readonly steps: Node[] = [];
  /** Searches and skips. Its body holds all the steps, so it is tied last. */
  readonly searcher: Rule = { kind: "rule", nests: true };
  /** Succeeds if a repair is in force at the cursor, or one can be made. */
  readonly repair: Node;
  private readonly image: Image;
  private readonly missing: Node;
  private readonly places = new Map<Node, Place>();
  private readonly chains = new Map<Place, Map<Node, Place>>();
  private readonly retries = new Map<Node, Node>();

  constructor(image: Image, missing: Node) {
    this.image = image;
    this.missing = missing;
    const search = inOrder(check(repairs.reportAbsence, ...HERE), AS_IF_READ, this.searcher);
    this.repair = branch(compute(repairs.isResuming, STATE, INDEX), AS_IF_READ, search);
  }

  /** A part as it stands or else, where a repair resumes, with its first token inserted. */
  orInserted(original: Node): Node {
    return choice([this.image(original), pick(1, IS_RESUMING, this.image(original, true))]);
  }

  /** The place before `rest`, from which a trial runs `step`. */
  place(rest: Node, step: Node): Place {
    return { point: pointOf(rest, this.steps.push(detached(step, rest)) - 1), rest };
  }

  /** The place before a part of a sequence, and any that comes after it there. */
  before(original: Node, after?: Place): Place {
    const alone = remembered(this.places, original, () =>
      this.place(
        original,
        mayMiss(original) ? choice([this.orInserted(original), PASS_OVER_IN_TRIAL]) : this.image(original),
      ),
    );
    if (!after) return alone;
    return remembered(
      remembered(this.chains, after, () => new Map<Node, Place>()),
      original,
      () => {
        const rest = inOrder(original, after.rest);
        return { point: { ...pointOf(rest, alone.point.step), next: after.point }, rest };
      },
    );
  }

  /** For where something required has been found absent: repairs, tries it again, and else passes over it. */
  retry(original: Node): Node {
    return remembered(this.retries, original, () => {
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

export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
