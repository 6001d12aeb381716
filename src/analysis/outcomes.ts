// How a parser can end, by the character at which it starts. For example:
//
//                       stays on     advances on    misses on    breaks on
//     char("a")         none         a              all but a    none
//     seq(a, b)         none         a              all but a    a
//     a.optional()      all but a    a              none         none
//
// So a choice need not try `seq(a, b)` unless "a" is next, and never goes on to another alternative if it is.
// A mask may hold characters on which that ending cannot happen, but it lacks none on which it can.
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

type OutcomesOf = (node: Node) => Outcomes;

const NEVER: Outcomes = { stays: NONE, advances: NONE, misses: NONE, breaks: NONE };
const STAYS: Outcomes = { ...NEVER, stays: ALL };
const MISSES: Outcomes = { ...NEVER, misses: ALL };
const ANYTHING: Outcomes = { stays: ALL, advances: ALL, misses: ALL, breaks: ALL };

export const succeeds = (outcomes: Outcomes): CharMask => outcomes.stays | outcomes.advances;
export const fails = (outcomes: Outcomes): CharMask => outcomes.misses | outcomes.breaks;
/** The next characters on which a parser may do anything but miss. */
export const viable = (outcomes: Outcomes): CharMask => succeeds(outcomes) | outcomes.breaks;

/** All that may happen. Optimisations rest on this. */
export const outcomesOf = analyse({ trustsToConsume: false });

/**
 * The same, but trusting a `regex` or `flatMap` to consume unless it plainly may not. Grammar errors
 * rest on this, and a check at run time catches the rest.
 */
export const likelyOutcomesOf = analyse({ trustsToConsume: true });

/**
 * The next characters on which a recursive rule counts towards `maxDepth`. On any other it would only miss,
 * and compiled code may not even call it.
 */
export const countsOn = (rule: Rule): CharMask => rule.countsOn ?? viable(outcomesOf(rule));

function analyse({ trustsToConsume }: { trustsToConsume: boolean }): OutcomesOf {
  return nodeProperty(
    NEVER,
    (node, of) => derive(node, of, trustsToConsume),
    (a, b) =>
      a.stays === b.stays && a.advances === b.advances && a.misses === b.misses && a.breaks === b.breaks,
  );
}

/** The outcomes of a node, from those `of` its children. */
function derive(node: Node, of: OutcomesOf, trustsToConsume: boolean): Outcomes {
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
      return ofWords(node.words);
    case "set": {
      const { members, unsettled } = node.set;
      return { ...NEVER, advances: members | unsettled, misses: ALL & ~members };
    }
    case "regex": {
      if (node.first !== undefined) return { ...MISSES, advances: node.first };
      const mayBeEmpty = !trustsToConsume || new RegExp(node.pattern).test("");
      return { stays: mayBeEmpty ? ALL : NONE, advances: ALL, misses: ALL, breaks: NONE };
    }
    case "sequence": {
      const whole = node.operands.map(of).reduce(andThen, STAYS);
      // A soft one goes back to its start if a later operand misses, so what would be a break may be a miss too.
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
      // A break turns into a success, unless `skip` fails.
      const { stays, advances, misses, breaks } = of(node.operand);
      return { stays, misses, advances: advances | breaks, breaks: ifEver(fails(of(node.skip)), breaks) };
    }
    case "flatMap":
      return andThen(of(node.operand), trustsToConsume ? { ...ANYTHING, stays: NONE } : ANYTHING);
    case "rule":
      return of(node.body!);
    default:
      return of(node.operand);
  }
}

function ofWords(words: readonly string[]): Outcomes {
  let advances = NONE;
  /** The characters that are a whole word, on which it is sure to advance. */
  let certain = NONE;
  for (const word of words) {
    if (word !== "") advances |= maskOf(word.charCodeAt(0));
    if (word.length === 1) certain |= maskOf(word.charCodeAt(0)) & ~WIDE;
  }
  const others = ALL & ~certain;
  return words.includes("") ? { ...NEVER, advances, stays: others } : { ...NEVER, advances, misses: others };
}

/** What a loop's turns after the first may do. */
export function laterTurn({ separator, item }: Loop, of: OutcomesOf): Outcomes {
  return separator ? andThen(of(separator), of(item)) : of(item);
}

/** What all the turns of a loop may do together. */
function turns(loop: Loop, of: OutcomesOf): Outcomes {
  const { item, separator, until, min, max } = loop;
  if (max === 0) return STAYS;
  // A count from the input may ask for no turns, or for many.
  if (loop.times) return union(STAYS, turns({ ...loop, times: undefined, min: Infinity }, of));
  // Only an item before the first separator may be empty.
  const first = separator ? of(item) : mustConsume(of(item));
  // After one item it may go round again, end, or fail, and the first character says nothing of which.
  if (until) return orElse(of(until), andThen(first, ANYTHING));

  // The same as `first (second rest)`, where each part is optional if `min` allows. Later turns are like the second.
  const second = mustConsume(laterTurn(loop, of));
  // These start on any character. That they may also advance adds nothing, since the second has.
  const rest = { ...STAYS, misses: min > 2 ? ALL : NONE, breaks: ifEver(second.breaks, ALL) };
  const fromTurn = (number: number, outcomes: Outcomes): Outcomes => {
    if (number > max) return STAYS;
    return number > min ? orElse(outcomes, STAYS) : outcomes;
  };
  return fromTurn(1, andThen(first, fromTurn(2, andThen(second, rest))));
}

/** A turn that stays throws at run time. That counts as a break, so that it is not optimised away. */
const mustConsume = (turn: Outcomes): Outcomes => ({
  ...turn,
  stays: NONE,
  breaks: turn.breaks | turn.stays,
});

/** `then`, if `possible` has any character. It is for what happens after consuming, where any character may be next. */
const ifEver = (possible: CharMask, then: CharMask): CharMask => (possible === NONE ? NONE : then);

/** If `a` stays, `b` meets the same character. If it advances, `b` may meet any. */
function andThen(a: Outcomes, b: Outcomes): Outcomes {
  return {
    stays: a.stays & b.stays,
    advances: (a.stays & b.advances) | ifEver(succeeds(b), a.advances),
    misses: a.misses | (a.stays & b.misses),
    breaks: a.breaks | (a.stays & b.breaks) | ifEver(fails(b), a.advances),
  };
}

/** `b` runs only where `a` misses. */
function orElse(a: Outcomes, b: Outcomes): Outcomes {
  return {
    stays: a.stays | (a.misses & b.stays),
    advances: a.advances | (a.misses & b.advances),
    misses: a.misses & b.misses,
    breaks: a.breaks | (a.misses & b.breaks),
  };
}

/** One or the other, by something that the next character does not tell. */
function union(a: Outcomes, b: Outcomes): Outcomes {
  return {
    stays: a.stays | b.stays,
    advances: a.advances | b.advances,
    misses: a.misses | b.misses,
    breaks: a.breaks | b.breaks,
  };
}
