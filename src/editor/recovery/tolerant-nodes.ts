// What each kind of node becomes in a recovering parser.
import { choice, INDEX, INPUT, optional, pick, sequence, skipMany, UNIT_NODE } from "../../core/build.js";
import { mapChildren, type Loop, type Node, type NodeOf } from "../../core/node.js";
import {
  attempt,
  branch,
  check,
  compute,
  get,
  newCell,
  put,
  resume,
  scope,
  value,
  withoutRecovery,
  type Rewrite,
} from "../nodes.js";
import { LOST_VALUE } from "./lost-values.js";
import { isTurnBeforeTrailer } from "./plain-loops.js";
import { pointOf } from "./points.js";
import {
  AS_IF_READ,
  ATTEMPT_START,
  FRAME,
  HAS_CONSUMED,
  HERE,
  INSERTED_AT,
  moving,
  neverRepairing,
  NOWHERE,
  START,
  STATE,
  tentative,
} from "./registers.js";
import * as repairs from "./repairs.js";
import { skipTo, type Hooks } from "./searcher.js";
import {
  consumedBy,
  isOption,
  isStructure,
  mayBeEmpty,
  mayBreak,
  mayConsume,
  mayFindError,
  mayMiss,
  nameOfToken,
  readsNothing,
  startsWithToken,
  type Consumed,
} from "./shapes.js";
import { framed, isStuck, remembered, Sites, type Image, type Place } from "./sites.js";

/** The value that a `filter` is testing. */
const SUBJECT = newCell();

const COUNT_TOKEN = check(repairs.countToken, STATE, INDEX);
const ONLY_FRAME = value({ point: pointOf(UNIT_NODE), start: -1, depth: 0, outer: undefined });

export class TolerantNodes {
  readonly sites: Sites;
  readonly image: Image;
  /** The tokens met so far, each with its id. */
  readonly tokens = new Map<Node, number>();
  private readonly hooks: Hooks;
  private readonly turns = new Map<Node, { place: Place; item: Node }>();

  constructor(image: Image, hooks: Hooks) {
    this.sites = new Sites(image, hooks.missing);
    this.image = image;
    this.hooks = hooks;
  }

  tolerant(node: Node, mayInsert: boolean): Node {
    const { image } = this;
    const isToken = node.kind === "trivia" || !isStructure(node);
    // An option sees to its own insertions.
    const hasNoFirstToken = !mayConsume(node) || isOption(node) || (isToken && mayBeEmpty(node));
    if (mayInsert && (hasNoFirstToken || node.kind === "trivia" || node.kind === "recover"))
      return image(node);
    if (isToken) return mayInsert ? choice([image(node), this.inserted(node)]) : this.token(node);
    const leading = (child: Node): Node => image(child, mayInsert);
    switch (node.kind) {
      case "sequence":
        if (node.soft) return this.soft(node, mayInsert);
        return measured(node, node.operands, {
          ...node,
          operands: this.inSequence(node.operands, mayInsert),
        });
      case "scope": {
        const parts = [node.initial, node.body];
        const [initial, body] = this.inSequence(parts, mayInsert) as [Node, Node];
        return measured(node, parts, { ...node, initial, body });
      }
      case "branch":
        return mayConsume(node.test) ? this.branch(node, leading) : mapChildren(node, leading);
      case "choice":
        return this.choice(node, leading);
      case "loop":
        return node.times ? mapChildren(node, (child) => image(child)) : this.loop(node, leading);
      case "filter":
        return this.filter(node, leading);
      case "memo":
        return this.memo(node, leading);
      case "attempt":
        return attempt(tentative(leading(node.operand)));
      case "lookAhead":
      case "notFollowedBy":
        return { ...node, operand: neverRepairing(image(node.operand)) };
      case "recover": {
        const skip = pick(
          2,
          check(repairs.reportRecovery, STATE, INDEX),
          neverRepairing(image(node.skip)),
          LOST_VALUE,
        );
        return resume(neverRepairing(image(node.operand)), skip);
      }
      case "report":
        return this.reported([]);
      case "span":
        // It may seem to start with trivia, past a repair. But a repair has skipped any.
        return { ...node, operand: leading(node.operand), isTight: startsWithToken(node) };
      default:
        return mapChildren(node, leading);
    }
  }

  /** A token that breaks counts as read. */
  private token(node: Node): Node {
    if (!mayConsume(node) && !mayBreak(node)) return node;
    this.tokens.set(node, this.tokens.size);
    const report = check(repairs.reportBrokenToken, ...HERE, get(START), value(nameOfToken(node)));
    const skipRest = skipTo(compute(repairs.endOfBrokenToken, INPUT, get(START), INDEX));
    const broken = pick(3, report, skipRest, this.hooks.skipped(get(START)), LOST_VALUE);
    const whole = mayBreak(node) ? scope(START, INDEX, resume(node, broken)) : node;
    return node.kind === "trivia" || mayBeEmpty(node) ? whole : pick(0, whole, COUNT_TOKEN);
  }

  private inserted(token: Node): Node {
    const isChosen = check(
      repairs.insertsToken,
      STATE,
      INDEX,
      get(INSERTED_AT),
      value(this.tokens.get(token)),
    );
    return pick(4, isChosen, AS_IF_READ, put(INSERTED_AT, INDEX), this.hooks.missing, LOST_VALUE);
  }

  /** The images of parts that run in order. Once one has consumed, the others are required. */
  inSequence(parts: readonly Node[], mayInsert: boolean, areAllRequired = false): Node[] {
    const consumedBefore = (i: number): Consumed =>
      areAllRequired ? "surely" : consumedBy(parts.slice(0, i));
    const images = parts.map((part, i) => this.image(part, mayInsert && consumedBefore(i) !== "surely"));
    const needsFrame = (part: Node, i: number): boolean =>
      mayFindError(part) || (mayMiss(part) && consumedBefore(i) !== "nothing");
    let after: Place | undefined;
    for (let i = parts.length - 1; i >= 0; i--) {
      const [part, consumed] = [parts[i]!, consumedBefore(i)];
      if (readsNothing(part)) continue;
      const start = { surely: NOWHERE, maybe: get(START), nothing: INDEX }[consumed];
      if (after && mayFindError(part)) images[i] = framed(after, images[i]!, start);
      if (consumed === "nothing") break;
      if (mayMiss(part)) {
        const retry = after ? framed(after, this.sites.retry(part)) : this.sites.retry(part);
        images[i] = choice([images[i]!, consumed === "maybe" ? pick(1, HAS_CONSUMED, retry) : retry]);
      }
      if (parts.slice(0, i).some(needsFrame)) after = this.sites.before(part, after);
    }
    return images;
  }

  private soft(node: NodeOf<"sequence">, mayInsert: boolean): Node {
    const last = node.operands.at(-1)!;
    const others = node.operands
      .slice(0, -1)
      .map((each, i) => tentative(this.image(each, mayInsert && i === 0)));
    // What follows such a list is past the frames of its loop and of its last separator.
    const orRepair = isTurnBeforeTrailer(node) ? [pick(1, isStuck(2), this.sites.retry(last))] : [];
    return { ...node, operands: [...others, choice([this.image(last), ...orRepair])] };
  }

  private branch(node: NodeOf<"branch">, leading: Rewrite): Node {
    const [yes, no] = [node.yes, node.no].map((arm) =>
      choice([this.image(arm), pick(1, HAS_CONSUMED, this.sites.retry(arm))]),
    ) as [Node, Node];
    const arms = this.sites.before(choice([node.yes, node.no]));
    return scope(START, INDEX, { ...node, test: framed(arms, leading(node.test), INDEX), yes, no });
  }

  private choice(node: NodeOf<"choice">, leading: Rewrite): Node {
    const [others, last] = [node.operands.slice(0, -1), node.operands.at(-1)!];
    if (last.kind === "report") return choice([...others.map(leading), this.reported(others)]);
    if (!isOption(node)) return mapChildren(node, leading);
    const [some, none] = [choice(others), this.image(last)];
    const again = this.sites.orInserted(some);
    const repair = framed(this.sites.place(node, optional(again)), this.sites.repair);
    return choice([this.image(some), pick(2, isStuck(0), repair, choice([again, none])), none]);
  }

  /** The grammar's own `required`, after some alternatives have missed. */
  private reported(alternatives: readonly Node[]): Node {
    const report = check(repairs.reportRequired, STATE, value(pointOf(choice(alternatives))), INDEX);
    return pick(2, report, this.hooks.missing, LOST_VALUE);
  }

  private loop(node: Loop, leading: Rewrite): Node {
    const { place, item } = remembered(this.turns, node.item, () => {
      const again = this.sites.orInserted(node.item);
      const repaired = pick(1, isStuck(1), moving(pick(1, this.sites.repair, choice([again, LOST_VALUE]))));
      const place = this.sites.place(skipMany(node.item), skipMany(moving(again)));
      return { place, item: choice([this.image(node.item), repaired]) };
    });
    return framed(place, { ...node, initial: leading(node.initial), item });
  }

  private filter({ operand, accept, message }: NodeOf<"filter">, leading: Rewrite): Node {
    const subject = get(SUBJECT);
    const report = check(
      repairs.reportRefusal,
      STATE,
      get(ATTEMPT_START),
      get(START),
      INDEX,
      sequence(message, subject),
    );
    const verdict = branch(sequence(accept, subject), subject, pick(1, report, LOST_VALUE));
    return scope(START, INDEX, scope(SUBJECT, leading(operand), verdict));
  }

  /** What a repair does depends on more than the text, so only a parse that makes none can be remembered. */
  private memo(node: NodeOf<"memo">, leading: Rewrite): Node {
    const [operand, strict] = [this.image(node.operand), withoutRecovery(node)];
    const alone = scope(
      FRAME,
      ONLY_FRAME,
      scope(START, NOWHERE, scope(INSERTED_AT, NOWHERE, neverRepairing(operand))),
    );
    // It is sure to fail, and runs to find out where.
    const failing = branch(compute(repairs.isInTrial, STATE), strict, { kind: "memo", operand: alone });
    const mayRepair = compute(repairs.mayRepairAhead, STATE, get(ATTEMPT_START), INDEX);
    return choice([pick(0, attempt(strict), COUNT_TOKEN), branch(mayRepair, leading(node.operand), failing)]);
  }
}

/** Notes where a sequence starts, if only that can tell whether a part of it is required. */
function measured(original: Node, parts: readonly Node[], image: Node): Node {
  const isOpen = parts.some((part, i) => !readsNothing(part) && consumedBy(parts.slice(0, i)) === "maybe");
  return isOpen && mayFindError(original) ? scope(START, INDEX, image) : image;
}
