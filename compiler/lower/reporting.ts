// The nodes that refuse, recover, remember or trace.
import { effectsOf } from "../../src/analysis/effects.js";
import type { NodeOf } from "../../src/core/node.js";
import { UNDEFINED, type Term } from "../../src/core/term.js";
import { arrayOf, binary, complement, CURSOR, index, member, runField } from "../machine/expressions.js";
import { runtimeCall, type Expression } from "../machine/expressions.js";
import { resume } from "./calls.js";
import {
  countEvent,
  handle,
  lower,
  lowerFirst,
  lowerThen,
  miss,
  withHandlers,
  type Context,
} from "./context.js";
import { checkpoint, placeOf } from "./registers.js";
import { expressionOf } from "./terms.js";
import { hold, invoke, Join } from "./values.js";

export function lowerFilter({ operand, accept, message }: NodeOf<"filter">, context: Context): Term {
  const { out } = context;
  const [result, after] = lowerFirst(operand, context, true);
  const value = hold(result, context);
  countEvent(context);
  out.unless(expressionOf(invoke(accept, [value], context)), () => {
    out.evaluate(runtimeCall("logRefusal", expressionOf(invoke(message, [value], context))));
    miss(after);
  });
  return value;
}

export function lowerReport({ fallback }: NodeOf<"report">, context: Context): Term {
  return invoke(fallback, [context.out.define("value", runtimeCall("reportAt", CURSOR))], context);
}

export function lowerRecover({ operand, skip, fallback }: NodeOf<"recover">, context: Context): Term {
  const { out } = context;
  const join = new Join(context);
  const recover = (): void => {
    const cursor = out.mark();
    const { restore } = checkpoint(skip, context);
    const errors = out.define("value", runField("errors"));
    const error = out.define("value", runtimeCall("reportAt", CURSOR));
    handle(
      context,
      (failed) => lower(skip, withHandlers(context, failed, failed), false),
      () => {
        restore();
        out.store(runField("errors"), errors);
        out.moveTo(cursor);
        out.jump(context.onBreak);
      },
    );
    join.add(invoke(fallback, [error], context));
  };
  const start = out.mark();
  handle(
    context,
    (failed) => join.add(lower(operand, withHandlers(context, failed, failed))),
    () => {
      out.when(binary(CURSOR, "===", start), () => miss(context));
      recover();
    },
  );
  return join.value();
}

export function lowerMemo(node: NodeOf<"memo">, context: Context): Term {
  const { out } = context;
  const { uses, writes } = effectsOf(node);
  const registers = arrayOf(uses.map((cell) => placeOf(cell, context)));
  const start = out.mark();
  const memo = out.define("value", runtimeCall("recallAndLog", node.table!, CURSOR, registers));
  const remember = (end: Expression, value: Term): void =>
    out.evaluate(runtimeCall("remember", memo, end, expressionOf(value), registers));
  out.unless(member(memo, "isKnown"), () =>
    handle(
      context,
      // The value is built even if unused here, since another use may find this entry.
      (failed) => remember(CURSOR, lower(node.operand, withHandlers(context, failed, failed), true)),
      () => remember(complement(CURSOR), UNDEFINED),
    ),
  );
  for (const cell of writes)
    out.store(placeOf(cell, context), index(member(memo, "outputs"), uses.indexOf(cell)));
  resume(node, context, start, member(memo, "end"));
  return out.define("value", member(memo, "value"));
}

export function lowerDebug({ operand, text }: NodeOf<"debug">, context: Context): Term {
  const { out } = context;
  out.evaluate(runtimeCall("traceEntry", text, CURSOR));
  return lowerThen(operand, context, (hasFailed) =>
    out.evaluate(runtimeCall("traceExit", text, hasFailed ? complement(CURSOR) : CURSOR)),
  );
}
