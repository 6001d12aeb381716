import { ALL, maskOf, NONE, WIDE, type CharMask } from "../core/char-mask.js";
import type { Loop, Node, Rule } from "../core/node.js";
import { nodeProperty } from "./graph.js";

/** The four ways a parser can end, each with the next characters on which it may. */
export interface Outcomes {
  /** Succeeds without consuming. */
  readonly stays: CharMask;
  /** Succeeds after consuming. */
  readonly advances: CharMask;
  /** Fails without consuming. */
  readonly misses: CharMask;
  /** Fails after consuming. */
  readonly breaks: CharMask;
}

const NEVER: Outcomes = { stays: NONE, advances: NONE, misses: NONE, breaks: NONE };
const STAYS: Outcomes = { ...NEVER, stays: ALL };
const MISSES: Outcomes = { ...NEVER, misses: ALL };
const ANYTHING: Outcomes = { stays: ALL, advances: ALL, misses: ALL, breaks: ALL };

export const succeeds = (outcomes: Outcomes): CharMask => outcomes.stays | outcomes.advances;
export const fails = (outcomes: Outcomes): CharMask => outcomes.misses | outcomes.breaks;
/** The next characters on which a parser is worth trying. */
export const viable = (outcomes: Outcomes): CharMask => succeeds(outcomes) | outcomes.breaks;

/** All that may happen. Optimisations rest on this. */
export const outcomesOf = analyse(true);

/**
 * The same, but trusting a `regex` or `flatMap` to consume unless it plainly may not. Grammar errors
 * rest on this, and a check at run time catches the rest.
 */
export const likelyOutcomesOf = analyse(false);

/**
 * The next characters on which a recursive rule counts towards `maxDepth`. On any other it would only miss,
 * and compiled code may not even call it.
 */
export const countsOn = (rule: Rule): CharMask => rule.countsOn ?? viable(outcomesOf(rule));

function analyse(cautious: boolean): (node: Node) => Outcomes {
  return nodeProperty(
    NEVER,
    (node, of) => derive(node, of, cautious),
    (a, b) =>
      a.stays === b.stays && a.advances === b.advances && a.misses === b.misses && a.breaks === b.breaks,
  );
}

function derive(node: Node, of: (child: Node) => Outcomes, cautious: boolean): Outcomes {
  switch (node.kind) {
    case "pure":
    case "place":
    case "get":
    case "edge":
    case "triviaBefore":
    case "report":
      return STAYS;
    case "fail":
      return MISSES;
    case "literal":
      return literal(node.words);
    case "set": {
      const { members, unsettled } = node.set;
      return { ...NEVER, advances: members | unsettled, misses: ALL & ~members };
    }
    case "regex": {
      if (node.first !== undefined) return { ...MISSES, advances: node.first };
      const stays = cautious || new RegExp(node.pattern).test("") ? ALL : NONE;
      return { ...ANYTHING, stays, breaks: NONE };
    }
    case "sequence": {
      const whole = node.operands.map(of).reduce(andThen, STAYS);
      return node.soft ? { ...whole, misses: fails(whole) } : whole;
    }
    case "choice":
      return node.operands.map(of).reduce(orElse, MISSES);
    case "attempt":
      return { ...of(node.operand), misses: fails(of(node.operand)), breaks: NONE };
    case "lookAhead":
      return { ...NEVER, stays: succeeds(of(node.operand)), misses: fails(of(node.operand)) };
    case "notFollowedBy":
      return { ...NEVER, stays: fails(of(node.operand)), misses: succeeds(of(node.operand)) };
    case "loop":
      return andThen(of(node.initial), turns(node, of));
    case "branch":
      return andThen(of(node.test), union(of(node.yes), of(node.no)));
    case "filter":
      return andThen(of(node.operand), union(STAYS, MISSES));
    case "scope":
      return andThen(of(node.initial), of(node.body));
    case "recover":
    case "resume": {
      const { stays, advances, misses, breaks } = of(node.operand);
      return { stays, misses, advances: advances | breaks, breaks: fails(of(node.skip)) ? breaks : NONE };
    }
    case "flatMap":
      return andThen(of(node.operand), cautious ? ANYTHING : { ...ANYTHING, stays: NONE });
    case "rule":
      return of(node.body!);
    default:
      return of(node.operand);
  }
}

function literal(words: readonly string[]): Outcomes {
  let advances = NONE;
  let certain = NONE;
  for (const word of words) {
    if (word !== "") advances |= maskOf(word.charCodeAt(0));
    if (word.length === 1) certain |= maskOf(word.charCodeAt(0)) & ~WIDE;
  }
  return { ...NEVER, advances, [words.includes("") ? "stays" : "misses"]: ALL & ~certain };
}

/** What a loop's turns after the first may do. */
export function laterTurn({ separator, item }: Loop, of: (child: Node) => Outcomes): Outcomes {
  return separator ? andThen(of(separator), of(item)) : of(item);
}

function turns(loop: Loop, of: (child: Node) => Outcomes): Outcomes {
  const { item, separator, until, min, max } = loop;
  if (max === 0) return STAYS;
  // Its least count may be none or many.
  if (loop.times) return union(STAYS, turns({ ...loop, times: undefined, min: Infinity }, of));
  // A turn that stays is an error at run time, which must not be optimised away.
  const moving = (turn: Outcomes): Outcomes => ({ ...turn, stays: NONE, breaks: turn.breaks | turn.stays });
  const [first, later] = [separator ? of(item) : moving(of(item)), moving(laterTurn(loop, of))];
  if (until) return orElse(of(until), andThen(first, ANYTHING));
  const more = andThen(later, { ...STAYS, breaks: later.breaks && ALL, misses: min > 2 ? ALL : NONE });
  const some = andThen(first, max === 1 ? STAYS : min > 1 ? more : orElse(more, STAYS));
  return min > 0 ? some : orElse(some, STAYS);
}

function andThen(a: Outcomes, b: Outcomes): Outcomes {
  return {
    stays: a.stays & b.stays,
    advances: (a.stays & b.advances) | (succeeds(b) && a.advances),
    misses: a.misses | (a.stays & b.misses),
    breaks: a.breaks | (a.stays & b.breaks) | (fails(b) && a.advances),
  };
}

function orElse(a: Outcomes, b: Outcomes): Outcomes {
  return {
    stays: a.stays | (a.misses & b.stays),
    advances: a.advances | (a.misses & b.advances),
    misses: a.misses & b.misses,
    breaks: a.breaks | (a.misses & b.breaks),
  };
}

function union(a: Outcomes, b: Outcomes): Outcomes {
  return {
    stays: a.stays | b.stays,
    advances: a.advances | b.advances,
    misses: a.misses | b.misses,
    breaks: a.breaks | b.breaks,
  };
}
