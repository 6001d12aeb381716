// What a grammar has left to read at each place where an error can be found: where something required is absent, or
// sooner, where an option or a loop ends and nothing can follow it.
import { bind, choice, get, INDEX, pick, skipMany, UNIT_NODE } from "../../core/build.js";
import type { Node, NodeOf } from "../../core/node.js";
import { cached, check, inOrder } from "../nodes.js";
import type { Point } from "./frames.js";
import { LOST_VALUE } from "./lost-values.js";
import { pointOf } from "./points.js";
import { ATTEMPT_START, IS_RESUMING, REPAIRS } from "./registers.js";
import { mayBeMissing } from "./repairs.js";
import { detached } from "./searcher.js";
import { mayConsume, mayMiss, usedValues } from "./shapes.js";

export interface Continuation {
  readonly point: Point;
  /** The part of the grammar that is still to be read from the point. */
  readonly rest: Node;
  /** Reads the first step of that, after a repair. A trial and the parse itself both run it. */
  readonly parser: Node;
}

/** The two tolerant copies of a part of the grammar. */
export interface Copies {
  /** Reads the part as it stands in the text. */
  reading(original: Node): Node;
  /** Reads it with its first token inserted. No character rules this out, so it runs only just after a repair. */
  inserting(original: Node): Node;
}

const MAY_BE_MISSING = check(mayBeMissing, get(REPAIRS), get(ATTEMPT_START), INDEX);

/** Makes the continuations of one grammar. */
export class Continuations {
  /** What a trial runs to go on from a point, by the point's `parserId`. */
  readonly trialParsers: Node[] = [];
  private readonly copies: Copies;
  private readonly missing: Node;
  private readonly usedValues: ReadonlySet<Node>;
  private readonly ofParts = new Map<Node, Continuation>();
  private readonly ofItems = new Map<Node, Continuation>();
  private readonly chains = new Map<Continuation, Map<Node, Continuation>>();

  /** `missing` runs in place of a required part that is passed over. */
  constructor(root: Node, copies: Copies, missing: Node) {
    this.copies = copies;
    this.missing = missing;
    this.usedValues = usedValues(root);
  }

  /** The continuation that is `part`, for which `parser` runs. */
  add(part: Node, parser: Node): Continuation {
    // The compiler makes one function of a parser for where its value is used, and another for where it is not.
    const asInGrammar = this.usedValues.has(part) ? bind(parser, () => UNIT_NODE) : parser;
    const parserId = this.trialParsers.push(detached(asInGrammar, part)) - 1;
    return { point: pointOf(part, parserId), rest: part, parser };
  }

  /** Before a required part of a sequence, and then whatever comes `after` it there. */
  before(part: Node, after?: Continuation): Continuation {
    const alone = cached(this.ofParts, part, () => {
      if (!mayMiss(part)) return this.add(part, this.copies.reading(part));
      const passOver = pick(2, MAY_BE_MISSING, mayConsume(part) ? this.missing : UNIT_NODE, LOST_VALUE);
      return this.add(part, this.readOrInsert(part, passOver));
    });
    if (!after) return alone;
    const chains = cached(this.chains, after, () => new Map<Node, Continuation>());
    return cached(chains, part, () => {
      const rest = inOrder(part, after.rest);
      return { ...alone, rest, point: { ...pointOf(rest, alone.point.parserId), next: after.point } };
    });
  }

  /** Before a choice that ends in a default. */
  beforeOption(option: NodeOf<"choice">, some: Node): Continuation {
    return this.add(option, this.readOrInsert(some, this.copies.reading(option.operands.at(-1)!)));
  }

  /** Between two turns of a loop. Its parser reads one item, and succeeds even if there is none. */
  betweenTurns(item: Node): Continuation {
    return cached(this.ofItems, item, () => {
      const { point, parser } = this.add(item, this.readOrInsert(item, LOST_VALUE));
      const rest = skipMany(item);
      return { point: { ...pointOf(rest, point.parserId), repeats: true }, rest, parser };
    });
  }

  private readOrInsert(part: Node, otherwise: Node): Node {
    const inserting = pick(1, IS_RESUMING, this.copies.inserting(part));
    return choice([choice([this.copies.reading(part), inserting]), otherwise]);
  }
}
