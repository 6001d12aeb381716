// What each kind of node becomes in a recovering parser.
import {
  choice,
  get,
  INDEX,
  INPUT,
  newCell,
  optional,
  pick,
  put,
  scope,
  sequence,
  skipMany,
  UNIT_NODE,
} from "../../core/build.js";
import { mapChildren, type Loop, type Node, type NodeOf } from "../../core/node.js";
import { attempt, branch, check, compute, resume, value, withoutRecovery, type Rewrite } from "../nodes.js";
import { rootFrame } from "./frames.js";
import { LOST_VALUE } from "./lost-values.js";
import { isTurnBeforeTrailer } from "./plain-loops.js";
import { pointOf } from "./points.js";
import {
  AS_IF_CONSUMED,
  ATTEMPT_START,
  FRAME,
  HAS_CONSUMED,
  CONTEXT,
  INSERTED_AT,
  consuming,
  neverRepairing,
  NOWHERE,
  START,
  STATE,
  tentative,
} from "./registers.js";
import * as repairs from "./repairs.js";
import { skipTo, type RecoveryHooks } from "./searcher.js";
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
import {
  framed,
  whenStuck,
  cached,
  Continuations,
  type TolerantCopy,
  type Continuation,
} from "./continuations.js";

/** The value that a `filter` is testing. */
const SUBJECT = newCell();

const COUNT_TOKEN = check(repairs.countToken, STATE, INDEX);
const ONLY_FRAME = value(rootFrame(pointOf(UNIT_NODE)));

export class TolerantNodes {
  readonly continuations: Continuations;
  readonly rewritten: TolerantCopy;
  /** The tokens met so far, each with its id. */
  readonly tokens = new Map<Node, number>();
  private readonly hooks: RecoveryHooks;
  private readonly turns = new Map<Node, { continuation: Continuation; item: Node }>();

  constructor(rewritten: TolerantCopy, hooks: RecoveryHooks) {
    this.continuations = new Continuations(rewritten, hooks.missing);
    this.rewritten = rewritten;
    this.hooks = hooks;
  }

  /** The copy of a node. With `mayInsert`, it can take its first token as read. */
  tolerant(node: Node, mayInsert: boolean): Node {
    const { rewritten } = this;
    const isToken = node.kind === "trivia" || !isStructure(node);
    // An option sees to its own insertions.
    const hasNoFirstToken = !mayConsume(node) || isOption(node) || (isToken && mayBeEmpty(node));
    if (mayInsert && (hasNoFirstToken || node.kind === "trivia" || node.kind === "recover"))
      return rewritten(node);
    if (isToken) return mayInsert ? choice([rewritten(node), this.inserted(node)]) : this.token(node);
    const leading = (child: Node): Node => rewritten(child, mayInsert);
    switch (node.kind) {
      case "sequence":
        if (node.soft) return this.soft(node, mayInsert);
        return notingStart(node, node.operands, {
          ...node,
          operands: this.inSequence(node.operands, mayInsert),
        });
      case "scope": {
        const parts = [node.initial, node.body];
        const [initial, body] = this.inSequence(parts, mayInsert) as [Node, Node];
        return notingStart(node, parts, { ...node, initial, body });
      }
      case "branch":
        return mayConsume(node.test) ? this.branch(node, leading) : mapChildren(node, leading);
      case "choice":
        return this.choice(node, leading);
      case "loop":
        return node.times ? mapChildren(node, (child) => rewritten(child)) : this.loop(node, leading);
      case "filter":
        return this.filter(node, leading);
      case "memo":
        return this.memo(node, leading);
      case "attempt":
        return attempt(tentative(leading(node.operand)));
      case "lookAhead":
      case "notFollowedBy":
        return { ...node, operand: neverRepairing(rewritten(node.operand)) };
      case "recover": {
        const skip = pick(
          2,
          check(repairs.reportRecovery, STATE, INDEX),
          neverRepairing(rewritten(node.skip)),
          LOST_VALUE,
        );
        return resume(neverRepairing(rewritten(node.operand)), skip);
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
    const report = check(repairs.reportBrokenToken, ...CONTEXT, get(START), value(nameOfToken(node)));
    const skipRest = skipTo(compute(repairs.endOfBrokenToken, INPUT, get(START), INDEX));
    const broken = pick(3, report, skipRest, this.hooks.skipped(get(START)), LOST_VALUE);
    const whole = mayBreak(node) ? scope(START, INDEX, resume(node, broken)) : node;
    return node.kind === "trivia" || mayBeEmpty(node) ? whole : pick(0, whole, COUNT_TOKEN);
  }

  /** Matches where a repair resumes, if this token is the one that it inserts. */
  private inserted(token: Node): Node {
    const isChosen = check(
      repairs.insertsToken,
      STATE,
      INDEX,
      get(INSERTED_AT),
      value(this.tokens.get(token)),
    );
    return pick(4, isChosen, AS_IF_CONSUMED, put(INSERTED_AT, INDEX), this.hooks.missing, LOST_VALUE);
  }

  /** The copies of parts that run in order. Once one has consumed, the others are required. */
  inSequence(parts: readonly Node[], mayInsert: boolean, areAllRequired = false): Node[] {
    const consumedBefore = (i: number): Consumed =>
      areAllRequired ? "surely" : consumedBy(parts.slice(0, i));
    const copies = parts.map((part, i) => this.rewritten(part, mayInsert && consumedBefore(i) !== "surely"));
    const needsFrame = (part: Node, i: number): boolean =>
      mayFindError(part) || (mayMiss(part) && consumedBefore(i) !== "nothing");
    let after: Continuation | undefined;
    for (let i = parts.length - 1; i >= 0; i--) {
      const [part, consumed] = [parts[i]!, consumedBefore(i)];
      if (readsNothing(part)) continue;
      const start = { surely: NOWHERE, maybe: get(START), nothing: INDEX }[consumed];
      if (after && mayFindError(part)) copies[i] = framed(after, copies[i]!, start);
      if (consumed === "nothing") break;
      if (mayMiss(part)) {
        const retry = after ? framed(after, this.continuations.retry(part)) : this.continuations.retry(part);
        copies[i] = choice([copies[i]!, consumed === "maybe" ? pick(1, HAS_CONSUMED, retry) : retry]);
      }
      if (parts.slice(0, i).some(needsFrame)) after = this.continuations.before(part, after);
    }
    return copies;
  }

  /** A soft sequence may be given up, like an `attempt`, until its last part has consumed. */
  private soft(node: NodeOf<"sequence">, mayInsert: boolean): Node {
    const last = node.operands.at(-1)!;
    const others = node.operands
      .slice(0, -1)
      .map((each, i) => tentative(this.rewritten(each, mayInsert && i === 0)));
    // What follows such a list is past the frames of its loop and of its last separator.
    const orRepair = isTurnBeforeTrailer(node) ? [pick(1, whenStuck(2), this.continuations.retry(last))] : [];
    return { ...node, operands: [...others, choice([this.rewritten(last), ...orRepair])] };
  }

  private branch(node: NodeOf<"branch">, leading: Rewrite): Node {
    const [yes, no] = [node.yes, node.no].map((arm) =>
      choice([this.rewritten(arm), pick(1, HAS_CONSUMED, this.continuations.retry(arm))]),
    ) as [Node, Node];
    const arms = this.continuations.before(choice([node.yes, node.no]));
    return scope(START, INDEX, { ...node, test: framed(arms, leading(node.test), INDEX), yes, no });
  }

  /** An option that finds nothing is repaired at once, if nothing after it could go on either. */
  private choice(node: NodeOf<"choice">, leading: Rewrite): Node {
    const [others, last] = [node.operands.slice(0, -1), node.operands.at(-1)!];
    if (last.kind === "report") return choice([...others.map(leading), this.reported(others)]);
    if (!isOption(node)) return mapChildren(node, leading);
    const [some, none] = [choice(others), this.rewritten(last)];
    const again = this.continuations.orInserted(some);
    const repair = framed(this.continuations.add(node, optional(again)), this.continuations.repair);
    return choice([this.rewritten(some), pick(2, whenStuck(0), repair, choice([again, none])), none]);
  }

  /** The grammar's own `required`, after some alternatives have missed. */
  private reported(alternatives: readonly Node[]): Node {
    const report = check(repairs.reportRequired, STATE, value(pointOf(choice(alternatives))), INDEX);
    return pick(2, report, this.hooks.missing, LOST_VALUE);
  }

  /** A loop whose item misses is repaired at once, if nothing after the loop could go on either. */
  private loop(node: Loop, leading: Rewrite): Node {
    const { continuation, item } = cached(this.turns, node.item, () => {
      const again = this.continuations.orInserted(node.item);
      const repaired = pick(
        1,
        whenStuck(1),
        consuming(pick(1, this.continuations.repair, choice([again, LOST_VALUE]))),
      );
      const continuation = this.continuations.add(skipMany(node.item), skipMany(consuming(again)));
      return { continuation, item: choice([this.rewritten(node.item), repaired]) };
    });
    return framed(continuation, { ...node, initial: leading(node.initial), item });
  }

  /** A value that is rejected is an error, but its text stays where it is. */
  private filter({ operand, accept, message }: NodeOf<"filter">, leading: Rewrite): Node {
    const subject = get(SUBJECT);
    const report = check(
      repairs.reportRejection,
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
    const [operand, strict] = [this.rewritten(node.operand), withoutRecovery(node)];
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
function notingStart(original: Node, parts: readonly Node[], rewritten: Node): Node {
  const isOpen = parts.some((part, i) => !readsNothing(part) && consumedBy(parts.slice(0, i)) === "maybe");
  return isOpen && mayFindError(original) ? scope(START, INDEX, rewritten) : rewritten;
}
