// Rewrites a grammar as a *tolerant* parser, which reads any text to its end.
//
// - A *token* is a part of the grammar that recovery does not look inside. All the rest is *structure* (shapes.ts).
// - The parser keeps a list of *frames* (frames.ts), one for each sequence or loop that it is in. A frame's *point*
//   says what that has still to read.
// - Where it finds an error, it searches for a *repair* (search.ts): tokens to skip, and then one to insert or some
//   required parts to pass over. A *trial* tries one repair out, by running the rest of each frame for a few tokens.
// - What was repaired has no value. It yields a *lost* one (lost-values.ts), which no callback is given.
// - A *round* is one run of the grammar. If it fails or ends before the text does, another starts from there.
// - A *pass* is all the rounds that the text takes. An error inside an `attempt` shows only once the alternatives have
//   failed too, so it is noted, and a new pass repairs it where it is.
import { choice, get, INDEX, INPUT, optional, pick, scope, skipMany, UNIT_NODE } from "../../core/build.js";
import type { Cell, Node } from "../../core/node.js";
import {
  ANY_CHARACTER,
  attempt,
  check,
  compute,
  END_OF_INPUT,
  inOrder,
  notFollowedBy,
  quiet,
  resume,
  value,
} from "../nodes.js";
import { rootFrame } from "./frames.js";
import { LOST_VALUE, passingLostValues, registersOf } from "./lost-values.js";
import { withPlainLoops } from "./plain-loops.js";
import {
  AS_IF_CONSUMED,
  ATTEMPT_START,
  FRAME,
  HAS_CONSUMED,
  INSERTED_AT,
  NOWHERE,
  OWN_ERRORS,
  REPAIRS,
  START,
} from "./registers.js";
import * as repairs from "./repairs.js";
import * as reports from "./reports.js";
import { FINISH_TEXT, searcherOf, type RecoveryHooks } from "./searcher.js";
import { commonestTrivia, outsideSkips } from "./shapes.js";
import { withTokenChoicesMerged } from "./token-choices.js";
import { TolerantNodes } from "./tolerant-nodes.js";

/**
 * A parser that consumes all the input, never fails, and yields its `RawError`s. If the text `isUnfinished`, nothing
 * is taken to be missing at its end.
 */
export function tolerate(grammar: Node, hooks: RecoveryHooks, { isUnfinished = false } = {}): Node {
  const root = passingLostValues(withTokenChoicesMerged(withPlainLoops(grammar)));
  const nodes = new TolerantNodes(root, hooks);
  const round = inOrder(...nodes.inSequence([root, END_OF_INPUT], (part) => nodes.reading(part), true));
  // Where the grammar ends and the text does not, the grammar starts again.
  const again = choice([END_OF_INPUT, inOrder(nodes.reading(root), END_OF_INPUT)]);
  const { point } = nodes.continuations.add(END_OF_INPUT, inOrder(again, FINISH_TEXT));
  nodes.copier.finishRules();

  const searched = {
    trialParsers: nodes.continuations.trialParsers,
    tokens: outsideSkips([...nodes.tokens.keys()], root),
    trivia: commonestTrivia(root),
    registers: registersOf(root),
  };
  nodes.searcher.body = searcherOf(searched, hooks);

  const registers: [Cell, Node][] = [
    [REPAIRS, compute(repairs.newRepairs, INPUT, value(isUnfinished))],
    [FRAME, value(rootFrame(point))],
    [ATTEMPT_START, value(repairs.NO_ATTEMPT)],
    [START, NOWHERE],
    [INSERTED_AT, NOWHERE],
    [OWN_ERRORS, UNIT_NODE],
    // A trial goes on with rules whose registers it is not inside.
    ...searched.registers.map((cell): [Cell, Node] => [cell, LOST_VALUE]),
  ];
  // The first pass that is not restarted is the one that counts.
  const passes = new Array<Node>(repairs.MOST_RESTARTS + 1).fill(attempt(passOf(round, hooks)));
  const body = pick(1, choice(passes), compute(reports.standingErrors, get(REPAIRS), get(OWN_ERRORS)));
  return quiet(registers.reduce((inner, [cell, initial]) => scope(cell, initial, inner), body));
}

/** Runs the grammar as often as it takes to reach the end of the text. It fails only so as to be restarted. */
function passOf(round: Node, { skipped }: RecoveryHooks): Node {
  const isKept = check(repairs.keepsThisPass, get(REPAIRS));
  const safeRound = optional(resume(round, compute(reports.reportFailureAtRoot, get(REPAIRS), INDEX)));
  // A round that reads nothing would start at the same place for ever.
  const moveOn = choice([HAS_CONSUMED, inOrder(ANY_CHARACTER, skipped(get(START)))]);
  const nextRound = inOrder(notFollowedBy(END_OF_INPUT), isKept, safeRound, moveOn, AS_IF_CONSUMED);
  return inOrder(
    compute(repairs.beginPass, get(REPAIRS)),
    safeRound,
    skipMany(scope(START, INDEX, nextRound)),
    isKept,
  );
}
