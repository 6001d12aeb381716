// Rewrites a grammar so that it reads any text to its end.
//
// The parser keeps a list of frames, which says what each rule that it is in has still to read. Where it finds an
// error it searches for a repair, skips what the repair says to, and tries again.
import { choice, INDEX, INPUT, optional, pick, skipMany } from "../../core/build.js";
import type { Cell, Node } from "../../core/node.js";
import {
  ANY_CHARACTER,
  attempt,
  check,
  compute,
  END_OF_INPUT,
  get,
  inOrder,
  notFollowedBy,
  quiet,
  resume,
  rewriteAs,
  scope,
  value,
} from "../nodes.js";
import type { Frame } from "./frames.js";
import { LOST_VALUE, passingLostValues, registersOf } from "./lost-values.js";
import { withPlainLoops } from "./plain-loops.js";
import {
  AS_IF_READ,
  ATTEMPT_START,
  FRAME,
  HAS_CONSUMED,
  INSERTED_AT,
  NOWHERE,
  REPAIRS,
  START,
  STATE,
} from "./registers.js";
import * as repairs from "./repairs.js";
import { FINISH_TEXT, searcherOf, type Hooks } from "./searcher.js";
import { commonestTrivia, outsideSkips } from "./shapes.js";
import { TolerantNodes } from "./tolerant-nodes.js";

const faultsOf = (state: repairs.Repairs): repairs.Fault[] => state.faults;

/**
 * A parser that consumes all the input, never fails, and yields its `Fault`s. If the text `isUnfinished`, nothing
 * is taken to be missing at its end.
 */
export function tolerate(grammar: Node, hooks: Hooks, isUnfinished = false): Node {
  const root = passingLostValues(withPlainLoops(grammar));
  const whole = inOrder(root, END_OF_INPUT);
  let nodes!: TolerantNodes;
  const round = rewriteAs<boolean>(whole, false, (node, mayInsert, image) => {
    nodes ??= new TolerantNodes((original, variant = false) => image(original, variant), hooks);
    if (node !== whole) return nodes.tolerant(node, mayInsert);
    return inOrder(...nodes.inSequence([root, END_OF_INPUT], false, true));
  });
  const { sites } = nodes;
  // Where the grammar ends and the text does not, the grammar starts again.
  const again = choice([END_OF_INPUT, inOrder(nodes.image(root), END_OF_INPUT)]);
  const { point } = sites.place(END_OF_INPUT, inOrder(again, FINISH_TEXT));
  const outermost: Frame = { point, start: -1, depth: 0, outer: undefined };
  sites.searcher.body = searcherOf(
    sites.steps,
    outsideSkips([...nodes.tokens.keys()], root),
    commonestTrivia(root),
    hooks,
  );

  const registers: [Cell, Node][] = [
    [REPAIRS, compute(repairs.newRepairs, INPUT, value(isUnfinished))],
    [FRAME, value(outermost)],
    [ATTEMPT_START, value(repairs.NO_ATTEMPT)],
    [START, NOWHERE],
    [INSERTED_AT, NOWHERE],
    // A trial goes on with rules whose registers it is not inside.
    ...registersOf(root).map((cell): [Cell, Node] => [cell, LOST_VALUE]),
  ];
  const passes = new Array<Node>(repairs.MOST_RESTARTS + 1).fill(attempt(passOf(round, hooks)));
  const body = pick(1, choice(passes), compute(faultsOf, STATE));
  return quiet(registers.reduce((inner, [cell, initial]) => scope(cell, initial, inner), body));
}

/** Runs the grammar as often as it takes to reach the end of the text. It fails only so as to be restarted. */
function passOf(round: Node, { skipped }: Hooks): Node {
  const isKept = check(repairs.keepsThisPass, STATE);
  const safeRound = optional(resume(round, compute(repairs.reportCollapse, STATE, INDEX)));
  const moveOn = choice([HAS_CONSUMED, inOrder(ANY_CHARACTER, skipped(get(START)))]);
  const nextRound = inOrder(notFollowedBy(END_OF_INPUT), isKept, safeRound, moveOn, AS_IF_READ);
  return inOrder(
    compute(repairs.beginPass, STATE),
    safeRound,
    skipMany(scope(START, INDEX, nextRound)),
    isKept,
  );
}
