// Calls of other routines, and of the interpreter.
import { countsOn, fails, outcomesOf } from "../../src/analysis/outcomes.js";
import { ALL, asciiWhere, END, type CharMask } from "../../src/core/char-mask.js";
import type { Node, NodeOf, Rule } from "../../src/core/node.js";
import { UNDEFINED, type Term } from "../../src/core/term.js";
import { worthRunningOn } from "../analysis/activity.js";
import { resultOf } from "../analysis/values.js";
import {
  arrayOf,
  binary,
  bitwiseNot,
  callOf,
  CURSOR,
  LEVEL,
  literal,
  RUN,
  runField,
  helper,
  index,
  pureCallOf,
  runtimeCall,
  type Expression,
  type Local,
} from "../machine/expressions.js";
import type { Builder } from "./builder.js";
import { failAs, lower, type CallTarget, type Context } from "./context.js";
import { storageOf } from "./registers.js";
import { expressionOf } from "./terms.js";
import { hold, invoke } from "./values.js";

const RUN_END = runField("end");
const BLANKS = END | asciiWhere((char) => char <= " ");

function routineCall({ routine, level }: CallTarget): Expression {
  return callOf({ kind: "routine", routine }, RUN, CURSOR, ...(level === undefined ? [] : [level]));
}

/** If the value is unused or always the same, it calls a routine that builds none, and only where that may do anything. */
export function lowerCall(rule: Rule, context: Context): Term {
  const { out, module, levels } = context;
  if (rule === levels.at(-1)) return lowerLevel(context);
  const result = resultOf(rule);
  let value = result?.kind === "value" ? result : UNDEFINED;
  const isValueNeeded = context.used && result?.kind !== "value";
  const callee = module.calleeFor(rule, isValueNeeded, context.isQuiet);
  out.whenNext(isValueNeeded ? ALL : worthCalling(rule, context), () => {
    const start = out.mark();
    if (!callee.routine.returnsValue) return goOnFrom(rule, context, start, routineCall(callee));
    const returned = out.define("value", routineCall(callee));
    if (isValueNeeded) value = returned;
    goOnFrom(rule, context, start, RUN_END);
  });
  return value;
}

/** Writes the next tighter level of operators in place of its call, and returns there if that is all that was asked for. */
function lowerLevel(context: Context): Term {
  const { out, levels } = context;
  const rule = levels.pop()!;
  const level = levels.length;
  const value = hold(lower(rule.body!, context, true), context);
  out.when(binary(LEVEL, "===", level), () => out.succeed(expressionOf(value)));
  return value;
}

/** The next characters on which a rule may do anything: one for white space mostly finds none. */
function worthCalling(rule: Rule, { module }: Context): CharMask {
  if (!module.isOn("dispatch") || !outcomesOf(rule).stays) return ALL;
  // A needless call is harmless, so one comparison will do for a rule that starts with blanks.
  const starts = worthRunningOn(rule);
  return starts & ~BLANKS ? starts : BLANKS;
}

/** Goes on from `end`, which is `~pos` if the node, begun at `start`, failed. */
export function goOnFrom(node: Node, context: Context, start: Local, end: Expression): void {
  const { out, onMiss, onBreak } = context;
  out.moveTo(end);
  if (!fails(outcomesOf(node))) return;
  out.when(binary(CURSOR, "<", 0), () => {
    // The failure may already be in the form that this routine's caller wants.
    const failsRoutine = onMiss === out.failure && onBreak === out.failure;
    if (failsRoutine && !out.returnsValue) return out.return(CURSOR);
    if (failsRoutine && end === RUN_END) return out.return(literal(undefined));
    if (failsRoutine) return out.return(runtimeCall("failAt", bitwiseNot(CURSOR)));
    out.moveTo(bitwiseNot(CURSOR));
    failAs(node, context, start);
  });
}

/** A rule that counts towards `maxDepth` is a thin shell, which V8 inlines, around a call of its body. */
export function lowerShell(rule: Rule, body: CallTarget, out: Builder): void {
  const outer = out.define("start", runField("entered"));
  out.when(runtimeCall("enter", CURSOR), () =>
    out.whenNext(countsOn(rule), () => out.emit({ op: "throw", value: runtimeCall("tooDeep") })),
  );
  const result = out.define("value", routineCall(body));
  out.evaluate(runtimeCall("leave", outer));
  out.return(body.routine.returnsValue === out.returnsValue ? result : RUN_END);
}

export function lowerFlatMap(node: NodeOf<"flatMap">, context: Context): Term {
  const { out } = context;
  const start = out.mark();
  const parser = expressionOf(invoke(node.next, [lower(node.operand, context, true)], context));
  const interpreter: Expression = { kind: "interpreter" };
  const interpret = context.isQuiet ? pureCallOf(helper("withoutSurroundings"), interpreter) : interpreter;
  const cells = node.trivia!;
  const offsets = out.define("value", arrayOf(cells.map((cell) => storageOf(cell, context))));
  const value = out.define("value", runtimeCall("interpretAt", CURSOR, parser, interpret, offsets));
  cells.forEach((cell, i) => out.store(storageOf(cell, context), index(offsets, i)));
  goOnFrom(node, context, start, RUN_END);
  return value;
}
