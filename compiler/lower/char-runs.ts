// Most turns of a loop that builds nothing just pass over one character. Those are taken together, as a run.
import { nodeProperty } from "../../src/analysis/graph.js";
import { outcomesOf } from "../../src/analysis/outcomes.js";
import { asciiCodes, asciiWhere, NONE, WIDE, type CharMask } from "../../src/core/char-mask.js";
import type { Loop, Node } from "../../src/core/node.js";
import { isPureToCall } from "../../src/core/term.js";
import { worthTryingOn } from "../analysis/activity.js";
import { isInert, matcherOf } from "../analysis/values.js";
import { CURSOR, moduleConstant, runtimeCall, type Expression } from "../machine/expressions.js";
import { READ } from "../machine/instructions.js";
import type { Context } from "./context.js";
import { needsTotal } from "./totals.js";

const MOST_STOPS = 3;
/** A run that one of these ends is a word or a cell, too short for a pattern to pay. */
const FIELD_ENDS = asciiWhere((char) => " \t,;".includes(char));

/** Whether a loop neither counts its turns nor keeps their values. */
function isPlain({ item, separator, until, times, min, max, step }: Loop): boolean {
  // The cursor tells whether there was a turn, unless a turn can be empty.
  const needsNoCount = min === 0 || (min === 1 && !outcomesOf(item).stays);
  return !separator && !until && !times && needsNoCount && max === Infinity && isPureToCall(step);
}

/** Passes over the run at the cursor, if the loop has such turns. The next turn is then one of the others. */
export function skipCharRun(loop: Loop, context: Context): void {
  const { out, module } = context;
  const members =
    module.isOn("runs") && isPlain(loop) && !needsTotal(loop, context) ? runOf(loop.item) : NONE;
  if (members === NONE) return;
  const stops = asciiCodes(~members);
  const isLong = stops.length === 1 || (stops.length <= MOST_STOPS && !(~members & FIELD_ENDS));
  if (module.isOn("scans") && members & WIDE && stops.length > 0 && isLong) {
    out.moveTo(endOfRun(members));
    // Only a read tells a stream that the run may go on.
    out.emit(READ);
    return out.assumeNext(~members);
  }
  out.loop((ended) => {
    out.whenNext(~members, () => out.jump(ended));
    out.advance(1);
  });
}

/** The index of the next character that is not one of the `members`, or of the end of input. */
function endOfRun(members: CharMask): Expression {
  const [only, second] = asciiCodes(~members);
  if (second === undefined) return runtimeCall("searchFor", CURSOR, String.fromCharCode(only!));
  return runtimeCall(
    "searchPast",
    CURSOR,
    moduleConstant("RUN", { kind: "charClass", mask: members, isRun: true }),
  );
}

/**
 * The characters that a turn only passes over. If all those beyond ASCII are among them, the run can go by
 * UTF-16 units, since it will never stop inside a pair.
 */
function runOf(turn: Node): CharMask {
  const node = matcherBehindRules(turn);
  return takenAlone(node) | (node.kind === "choice" ? leadingRunOf(node) : NONE);
}

/** The characters on which a parser takes that one character, and does nothing else. */
const takenAlone = nodeProperty<CharMask>(
  NONE,
  (parser, of) => {
    const node = matcherBehindRules(parser);
    if (node.kind === "set") return node.set.members;
    if (node.kind !== "choice") return NONE;
    let [members, taken] = [NONE, NONE];
    for (const operand of node.operands) {
      members |= of(operand) & ~taken;
      taken |= worthTryingOn(operand);
    }
    return members;
  },
  Object.is,
);

/**
 * The members of a run that is the very first alternative. A later one will not do: in its middle, a new turn
 * would give the alternatives before it a chance that they do not have.
 */
function leadingRunOf(parser: Node): CharMask {
  const node = matcherBehindRules(parser);
  if (node.kind === "choice") return leadingRunOf(node.operands[0]!);
  const item =
    node.kind === "loop" && isPlain(node) && node.min === 1 && isInert(node.initial) && matcherOf(node.item);
  return item && item.kind === "set" ? item.set.members : NONE;
}

function matcherBehindRules(parser: Node): Node {
  const node = matcherOf(parser);
  return node.kind === "rule" && !node.nests ? matcherBehindRules(node.body!) : node;
}
