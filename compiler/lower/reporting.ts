// The nodes that refuse, recover, remember or trace.
import { effectsOf } from "../../src/analysis/effects.js";
import type { Node, NodeOf } from "../../src/core/node.js";
import { UNDEFINED, type Term } from "../../src/core/term.js";
import {
  arrayOf,
  bitwiseNot,
  callOf,
  CURSOR,
  hasEffect,
  index,
  isAt,
  literal,
  member,
  runField,
  runtimeCall,
  type Expression,
} from "../machine/expressions.js";
import { goOnFrom } from "./calls.js";
import {
  countEvent,
  handle,
  lower,
  lowerFirst,
  lowerFinally,
  miss,
  withHandlers,
  type Context,
} from "./context.js";
import { checkpoint, storageOf } from "./registers.js";
import { expressionOf } from "./terms.js";
import { hold, invoke, Join } from "./values.js";

export function lowerFilter({ operand, accept, message }: NodeOf<"filter">, context: Context): Term {
  const { out } = context;
  const [result, after] = lowerFirst(operand, context, true);
  const value = hold(result, context);
  countEvent(context);
  out.unless(expressionOf(invoke(accept, [value], context)), () => {
    const reason = asText(expressionOf(invoke(message, [value], context)));
    if (!context.isQuiet) out.evaluate(runtimeCall("logDetail", reason));
    else if (hasEffect(reason)) out.evaluate(reason);
    miss(after);
  });
  return value;
}

/** A callback can give anything as a message. */
function asText(message: Expression): Expression {
  const isText = message.kind === "value" && typeof message.value === "string";
  return isText ? message : callOf(literal(String), message);
}

export function lowerReport({ fallback }: NodeOf<"report">, context: Context): Term {
  return invoke(fallback, [context.out.define("value", runtimeCall("reportAt", CURSOR))], context);
}

/** Lowers the operand, and `onBreak` for where that fails after consuming. */
function lowerCatching(operand: Node, context: Context, onBreak: () => Term): Term {
  const { out } = context;
  const join = new Join(context);
  const start = out.mark();
  handle(
    context,
    (failed) => join.add(lower(operand, withHandlers(context, failed, failed))),
    () => {
      out.when(isAt(start), () => miss(context));
      join.add(onBreak());
    },
  );
  return join.value();
}

/** Saves what a skip may change, and gives the way to lower it. If it fails, the failure before it stands. */
function prepareSkip(skip: Node, context: Context): (used: boolean, undo?: () => void) => Term {
  const { out } = context;
  const cursor = out.mark();
  const { restore } = checkpoint(skip, context);
  return (used, undo) =>
    handle(
      context,
      (failed) => lower(skip, withHandlers(context, failed, failed), used),
      () => {
        restore();
        undo?.();
        out.moveTo(cursor);
        out.jump(context.onBreak);
      },
    );
}

export function lowerRecover({ operand, skip, fallback }: NodeOf<"recover">, context: Context): Term {
  const { out } = context;
  return lowerCatching(operand, context, () => {
    const lowerSkip = prepareSkip(skip, context);
    const errors = out.define("value", runField("errors"));
    const error = out.define("value", runtimeCall("reportAt", CURSOR));
    lowerSkip(false, () => out.store(runField("errors"), errors));
    return invoke(fallback, [error], context);
  });
}

export function lowerResume({ operand, skip }: NodeOf<"resume">, context: Context): Term {
  return lowerCatching(operand, context, () => prepareSkip(skip, context)(context.used));
}

export function lowerQuiet({ operand }: NodeOf<"quiet">, context: Context): Term {
  if (context.isQuiet) return lower(operand, context);
  const { out } = context;
  const events = out.define("value", runField("events"));
  const logLength = out.define("value", member(runField("log"), "length"));
  return lowerFinally(operand, { ...context, isQuiet: true }, (hasFailed) =>
    out.evaluate(runtimeCall("endQuietly", events, logLength, hasFailed ? bitwiseNot(CURSOR) : CURSOR)),
  );
}

export function lowerMemo(node: NodeOf<"memo">, context: Context): Term {
  const { out } = context;
  const { uses, writes } = effectsOf(node);
  const registers = arrayOf(uses.map((cell) => storageOf(cell, context)));
  const start = out.mark();
  const memo = out.define("value", runtimeCall("recallAndLog", node.table!, CURSOR, registers));
  const remember = (end: Expression, value: Term): void =>
    out.evaluate(runtimeCall("remember", memo, end, expressionOf(value), registers));
  out.unless(member(memo, "isKnown"), () =>
    handle(
      context,
      // The value is built even if unused here, since another use may find this entry.
      (failed) => remember(CURSOR, lower(node.operand, withHandlers(context, failed, failed), true)),
      () => remember(bitwiseNot(CURSOR), UNDEFINED),
    ),
  );
  for (const cell of writes)
    out.store(storageOf(cell, context), index(member(memo, "outputs"), uses.indexOf(cell)));
  goOnFrom(node, context, start, member(memo, "end"));
  return out.define("value", member(memo, "value"));
}

export function lowerDebug({ operand, text }: NodeOf<"debug">, context: Context): Term {
  const { out } = context;
  out.evaluate(runtimeCall("traceEntry", text, CURSOR));
  return lowerFinally(operand, context, (hasFailed) =>
    out.evaluate(runtimeCall("traceExit", text, hasFailed ? bitwiseNot(CURSOR) : CURSOR)),
  );
}
