// What each kind of node becomes in a tolerant parser.
import {
  choice,
  get,
  INDEX,
  INPUT,
  newCell,
  pick,
  put,
  scope,
  sequence,
  UNIT_NODE,
} from "../../core/build.js";
import { mapChildren, type Loop, type Node, type NodeOf, type Rule } from "../../core/node.js";
import { Copier, withoutRecovery, type Rewrite } from "../copy.js";
import { attempt, branch, cached, check, compute, inOrder, resume, value } from "../nodes.js";
import { Continuations, type Continuation, type Copies } from "./continuations.js";
import { rootFrame } from "./frames.js";
import { LOST_VALUE } from "./lost-values.js";
import { isTurnBeforeTrailer } from "./plain-loops.js";
import { pointOf } from "./points.js";
import {
  AS_IF_CONSUMED,
  ATTEMPT_START,
  consuming,
  FRAME,
  framed,
  HAS_CONSUMED,
  INSERTED_AT,
  neverRepairing,
  NOWHERE,
  OWN_ERRORS,
  REPAIRS,
  START,
  tentative,
  whenStuck,
} from "./registers.js";
import * as repairs from "./repairs.js";
import * as reports from "./reports.js";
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
  mayProveEmpty,
  nameOfToken,
  readsNothing,
  startsWithToken,
  type Consumed,
} from "./shapes.js";

/** Which of the `Copies` is being made. */
type Variant = keyof Copies;

/** The value that a `filter` is testing. */
const SUBJECT = newCell();

/** The arguments that say where a failure is. */
const FAILURE = [get(REPAIRS), get(FRAME), get(ATTEMPT_START), INDEX];
const COUNT_TOKEN = check(repairs.countToken, get(REPAIRS), INDEX);
const ONLY_FRAME = value(rootFrame(pointOf(UNIT_NODE)));

export class TolerantNodes implements Copies {
  readonly continuations: Continuations;
  /** The tokens of the grammar, each with its id. */
  readonly tokens = new Map<Node, number>();
  readonly copier = new Copier<Variant>((node, variant) => this.copy(node, variant));
  /** Searches for a repair, and skips what that says to. It holds every continuation, so its body is given last. */
  readonly searcher: Rule = { kind: "rule", nests: true };
  /** Succeeds if a repair is in force at the cursor, or one can be made. */
  private readonly repair: Node;
  private readonly insertion: Node;
  private readonly hooks: RecoveryHooks;
  private readonly retries = new Map<Node, Node>();
  private readonly turns = new Map<Node, Node>();

  constructor(root: Node, hooks: RecoveryHooks) {
    this.continuations = new Continuations(root, this, hooks.missing);
    this.hooks = hooks;
    const search = inOrder(check(reports.reportAbsence, ...FAILURE), AS_IF_CONSUMED, this.searcher);
    this.repair = branch(compute(repairs.isResuming, get(REPAIRS), INDEX), AS_IF_CONSUMED, search);
    this.insertion = inOrder(AS_IF_CONSUMED, put(INSERTED_AT, INDEX), hooks.missing);
  }

  reading(original: Node): Node {
    return this.copier.copyOf(original, "reading");
  }

  inserting(original: Node): Node {
    return this.copier.copyOf(original, "inserting");
  }

  private copy(node: Node, variant: Variant): Node {
    if (variant === "inserting" && !takesInsertion(node)) return this.reading(node);
    if (isToken(node)) return variant === "inserting" ? this.insertedToken(node) : this.token(node);
    /** For a child that starts where the node does. */
    const leading: Rewrite = (child) => this[variant](child);
    switch (node.kind) {
      case "sequence":
        if (node.soft) return this.soft(node, leading);
        return notingStart(node, node.operands, {
          ...node,
          operands: this.inSequence(node.operands, leading),
        });
      case "scope": {
        const parts = [node.initial, node.body];
        const [initial, body] = this.inSequence(parts, leading) as [Node, Node];
        return notingStart(node, parts, { ...node, initial, body });
      }
      case "branch":
        return mayConsume(node.test) ? this.branch(node, leading) : mapChildren(node, leading);
      case "choice":
        return this.choice(node, leading);
      case "loop":
        return node.times ? mapChildren(node, (child) => this.reading(child)) : this.loop(node, leading);
      case "filter":
        return this.filter(node, leading);
      case "memo":
        return this.memo(node, leading);
      case "attempt":
        return attempt(tentative(leading(node.operand)));
      case "lookAhead":
      case "notFollowedBy":
        return { ...node, operand: neverRepairing(this.reading(node.operand)) };
      case "recover":
        return this.recover(node);
      case "report":
        return this.required([]);
      // It takes no notes, so these would do nothing.
      case "label":
      case "hide":
      case "explain":
      case "context":
      case "opening":
        return leading(node.operand);
      case "span":
        // It may seem to start with trivia, past a repair. But a repair has skipped any.
        return { ...node, operand: leading(node.operand), isTight: startsWithToken(node) };
      default:
        return mapChildren(node, leading);
    }
  }

  private idOf(token: Node): number {
    return cached(this.tokens, token, () => this.tokens.size);
  }

  /** A token that breaks counts as read. */
  private token(node: Node): Node {
    if (!mayConsume(node) && !mayBreak(node)) return node;
    this.idOf(node);
    const report = check(reports.reportBrokenToken, ...FAILURE, get(START), value(nameOfToken(node)));
    const skipRest = skipTo(compute(reports.endOfBrokenToken, INPUT, get(START), INDEX));
    const broken = pick(3, report, skipRest, this.hooks.skipped(get(START)), LOST_VALUE);
    const whole = mayBreak(node) ? scope(START, INDEX, resume(node, broken)) : node;
    return node.kind === "trivia" || mayBeEmpty(node) ? whole : pick(0, whole, COUNT_TOKEN);
  }

  /** Matches no text, if this token is the one that the repair inserts. */
  private insertedToken(token: Node): Node {
    const isChosen = check(
      repairs.insertsToken,
      get(REPAIRS),
      INDEX,
      get(INSERTED_AT),
      value(this.idOf(token)),
    );
    return pick(2, isChosen, this.insertion, LOST_VALUE);
  }

  /** The copies of parts that run in order. Once one has consumed, the others are required. */
  inSequence(parts: readonly Node[], leading: Rewrite, areAllRequired = false): Node[] {
    const consumedBefore = (i: number): Consumed =>
      areAllRequired ? "surely" : consumedBy(parts.slice(0, i));
    const needsFrame = (part: Node, i: number): boolean =>
      mayFindError(part) || (mayMiss(part) && consumedBefore(i) !== "nothing");
    const copies = parts.map((part, i) => {
      const consumed = consumedBefore(i);
      if (consumed === "nothing") return leading(part);
      return consumed === "surely"
        ? this.reading(part)
        : choice([...new Set([this.reading(part), leading(part)])]);
    });
    // From the last part back, since each needs the continuation of those after it.
    let after: Continuation | undefined;
    for (let i = parts.length - 1; i >= 0; i--) {
      const part = parts[i]!;
      if (readsNothing(part)) continue;
      copies[i] = this.partOfSequence(part, copies[i]!, consumedBefore(i), after);
      if (consumedBefore(i) === "nothing") break;
      if (parts.slice(0, i).some(needsFrame)) after = this.continuations.before(part, after);
    }
    return copies;
  }

  private partOfSequence(part: Node, copy: Node, consumed: Consumed, after: Continuation | undefined): Node {
    const orRetry = (retry: () => Node): Node => {
      if (consumed === "nothing" || !mayMiss(part)) return copy;
      return choice([copy, consumed === "maybe" ? pick(1, HAS_CONSUMED, retry()) : retry()]);
    };
    if (!after) return orRetry(() => this.retry(part));
    // A token that is there needs no frame.
    if (!mayFindError(part)) return orRetry(() => framed(after.point, this.retry(part)));
    const start = { surely: NOWHERE, maybe: get(START), nothing: INDEX }[consumed];
    return framed(
      after.point,
      orRetry(() => this.retry(part)),
      start,
    );
  }

  /** For where a required part has missed: repairs the text, and goes on from before that part. */
  private retry(part: Node): Node {
    return cached(this.retries, part, () => this.repairAndGoOn(this.continuations.before(part)));
  }

  private repairAndGoOn({ point, parser }: Continuation): Node {
    return pick(1, framed(point, this.repair), parser);
  }

  /** A soft sequence may be given up, like an `attempt`, until its last part has consumed. */
  private soft(node: NodeOf<"sequence">, leading: Rewrite): Node {
    const last = node.operands.at(-1)!;
    const others = node.operands
      .slice(0, -1)
      .map((each, i) => tentative(i === 0 ? leading(each) : this.reading(each)));
    // What follows such a list is past the frames of its loop and of its last separator.
    const orRepair = isTurnBeforeTrailer(node) ? [pick(1, whenStuck(2), this.retry(last))] : [];
    return { ...node, operands: [...others, choice([this.reading(last), ...orRepair])] };
  }

  private branch(node: NodeOf<"branch">, leading: Rewrite): Node {
    const [yes, no] = [node.yes, node.no].map((arm) =>
      choice([this.reading(arm), pick(1, HAS_CONSUMED, this.retry(arm))]),
    ) as [Node, Node];
    const { point } = this.continuations.before(choice([node.yes, node.no]));
    return scope(START, INDEX, { ...node, test: framed(point, leading(node.test), INDEX), yes, no });
  }

  /** An option that finds nothing is repaired at once, if nothing after it could go on either. */
  private choice(node: NodeOf<"choice">, leading: Rewrite): Node {
    const [others, last] = [node.operands.slice(0, -1), node.operands.at(-1)!];
    if (last.kind === "report") return choice([...others.map(leading), this.required(others)]);
    if (!isOption(node)) return mapChildren(node, leading);
    const some = choice(others);
    const repaired = this.repairAndGoOn(this.continuations.beforeOption(node, some));
    return choice([this.reading(some), pick(1, whenStuck(0), repaired), this.reading(last)]);
  }

  /** A loop whose item misses is repaired at once, if nothing after the loop could go on either. */
  private loop(node: Loop, leading: Rewrite): Node {
    const { point, parser } = this.continuations.betweenTurns(node.item);
    const item = cached(this.turns, node.item, () => {
      const read = mayProveEmpty(node.item) ? consuming(this.reading(node.item)) : this.reading(node.item);
      return choice([read, pick(1, whenStuck(1), consuming(pick(1, this.repair, parser)))]);
    });
    return framed(point, { ...node, initial: leading(node.initial), item });
  }

  /** The grammar's own `recover` deals with every error inside it. */
  private recover({ operand, skip }: NodeOf<"recover">): Node {
    const isAllowed = check(repairs.mayCatch, get(REPAIRS), INDEX);
    const report = put(OWN_ERRORS, compute(reports.reportRecovery, get(REPAIRS), INDEX, get(OWN_ERRORS)));
    const skipping = pick(3, isAllowed, report, neverRepairing(this.reading(skip)), LOST_VALUE);
    return resume(neverRepairing(this.reading(operand)), skipping);
  }

  /** The grammar's own `required`, after some alternatives have missed. */
  private required(alternatives: readonly Node[]): Node {
    const isAllowed = check(repairs.mayDoWithout, get(REPAIRS), INDEX);
    const point = value(pointOf(choice(alternatives)));
    const report = put(
      OWN_ERRORS,
      compute(reports.reportRequired, get(REPAIRS), point, INDEX, get(OWN_ERRORS)),
    );
    return pick(3, isAllowed, report, this.hooks.missing, LOST_VALUE);
  }

  /** A value that is rejected is an error, but its text stays where it is. */
  private filter({ operand, accept, message }: NodeOf<"filter">, leading: Rewrite): Node {
    const subject = get(SUBJECT);
    const report = check(
      reports.reportRejection,
      get(REPAIRS),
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
    const [operand, strict] = [this.reading(node.operand), withoutRecovery(node)];
    const alone = scope(
      FRAME,
      ONLY_FRAME,
      scope(START, NOWHERE, scope(INSERTED_AT, NOWHERE, neverRepairing(operand))),
    );
    // It is sure to fail, and runs to find out where.
    const failing = branch(compute(repairs.isInTrial, get(REPAIRS)), strict, {
      kind: "memo",
      operand: alone,
    });
    const mayRepair = compute(repairs.mayRepairAhead, get(REPAIRS), get(ATTEMPT_START), INDEX);
    return choice([pick(0, attempt(strict), COUNT_TOKEN), branch(mayRepair, leading(node.operand), failing)]);
  }
}

/** Recovery does not look inside these. */
const isToken = (node: Node): boolean => node.kind === "trivia" || !isStructure(node);

/** Whether a parser has a first token that could be inserted. An option sees to its own insertions. */
function takesInsertion(node: Node): boolean {
  if (!mayConsume(node) || isOption(node) || node.kind === "trivia" || node.kind === "recover") return false;
  return isStructure(node) || !mayBeEmpty(node);
}

/** Notes where a sequence starts, if only that can tell whether a part of it is required. */
function notingStart(original: Node, parts: readonly Node[], copy: Node): Node {
  const isOpen = parts.some((part, i) => !readsNothing(part) && consumedBy(parts.slice(0, i)) === "maybe");
  return isOpen && mayFindError(original) ? scope(START, INDEX, copy) : copy;
}
