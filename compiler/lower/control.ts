// Sequences, and the nodes that give back what they have read.
import { outcomesOf } from "../../src/analysis/outcomes.js";
import type { Node, NodeOf } from "../../src/core/node.js";
import { isPureToCall, UNDEFINED, usesArgument, type Term } from "../../src/core/term.js";
import { isObservable } from "../analysis/activity.js";
import { matcherOf } from "../analysis/values.js";
import { CURSOR, runtimeCall } from "../machine/expressions.js";
import { isCommitted } from "./choice.js";
import { handle, lower, lowerFirst, miss, withHandlers, type Context } from "./context.js";
import { lowerAsKeyword } from "./keywords.js";
import { testSet } from "./primitives.js";
import { checkpoint } from "./registers.js";
import { invoke } from "./values.js";

export function lowerSequence(node: NodeOf<"sequence">, context: Context): Term {
  const isCombined = context.used || !isPureToCall(node.combine);
  const isUsed = (i: number): boolean => isCombined && usesArgument(node.combine, i);
  const lowerSoftly = (inner: Context): Term[] =>
    node.operands.map((operand, i) => lower(operand, inner, isUsed(i)));
  const lowerInTurn = (): Term[] => {
    let next = context;
    return node.operands.map((operand, i) => {
      const [value, after] = lowerFirst(operand, next, isUsed(i));
      next = after;
      return value;
    });
  };
  const values = node.soft ? rewinding(node, context, "miss", lowerSoftly) : lowerInTurn();
  return isCombined ? invoke(node.combine, values, context) : UNDEFINED;
}

/** Saves the cursor and what travels with it, and returns the way to go back to them. */
function prepareRewind(node: Node, context: Context): () => void {
  const start = context.out.mark();
  const { restore } = checkpoint(node, context);
  return () => {
    context.out.moveTo(start);
    restore();
  };
}

/** Writes `body`, turning its misses, or all its failures, into a miss where `node` began. */
function rewinding<T>(
  node: Node,
  context: Context,
  after: "miss" | "failure",
  body: (inner: Context, rewind: () => void) => T,
  isHidden = false,
): T {
  const rewind = prepareRewind(node, context);
  return handle(
    context,
    (failed) => body(withHandlers(context, failed, after === "miss" ? context.onBreak : failed), rewind),
    () => {
      const mayHaveMoved = after === "miss" || outcomesOf(node).breaks;
      if (mayHaveMoved && context.module.hasStrides && !isHidden && !context.isQuiet)
        context.out.evaluate(runtimeCall("retreatFrom", CURSOR));
      rewind();
      miss(context);
    },
  );
}

/** One that `isHidden` leaves no notes when it fails. */
export function lowerAttempt({ operand }: NodeOf<"attempt">, context: Context, isHidden = false): Term {
  if (isHidden && lowerAsKeyword(operand, context)) return UNDEFINED;
  return rewinding(operand, context, "failure", (inner) => lower(operand, inner), isHidden);
}

/** Lowers a look at the input as one test, if the next character settles it. */
function lowerAsTest(node: Node, context: Context): boolean {
  const { stays, misses } = outcomesOf(node);
  if (!context.module.isOn("dispatch") || stays & misses || isObservable(node)) return false;
  context.out.whenNext(misses, () => miss(context));
  return true;
}

export function lowerLookAhead(node: NodeOf<"lookAhead">, context: Context): Term {
  // One that reads on before it fails leaves notes there, which the strides must hear of.
  if (!context.used && isCommitted(node) && lowerAsTest(node, context)) return UNDEFINED;
  const matcher = matcherOf(node.operand);
  if (!context.used && matcher.kind === "set") {
    testSet(matcher.set, context, matcher.byUnit);
    return UNDEFINED;
  }
  return rewinding(node.operand, context, "failure", (inner, rewind) => {
    const value = lower(node.operand, inner);
    rewind();
    return value;
  });
}

export function lowerNotFollowedBy(node: NodeOf<"notFollowedBy">, context: Context): Term {
  if (lowerAsTest(node, context)) return UNDEFINED;
  const rewind = prepareRewind(node.operand, context);
  context.out.block("absent", (absent) => {
    lower(node.operand, withHandlers(context, absent, absent), false);
    rewind();
    miss(context);
  });
  rewind();
  return UNDEFINED;
}
