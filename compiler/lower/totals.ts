import type { Loop } from "../../src/core/node.js";
import { isPureToCall, UNDEFINED, type Term } from "../../src/core/term.js";
import { recurses } from "../analysis/activity.js";
import { binary, CURSOR, helper, index, pureCallOf, runtimeCall } from "../machine/expressions.js";
import { APPEND } from "../optimise/builtins.js";
import type { Context } from "./context.js";
import { expressionOf } from "./terms.js";
import { hold, invoke } from "./values.js";

/** The value that a loop gathers. */
export interface Total {
  add(item: Term): void;
  /** For a list that is likely to be very long: makes room for the items to come. */
  readonly reserve?: (() => void) | undefined;
  /** Called once, after the loop. */
  finish(): Term;
}

/** Whether a loop has to work out its total. */
export const needsTotal = ({ step }: Loop, { used }: Context): boolean => used || !isPureToCall(step);

export function startTotal(loop: Loop, initial: Term, context: Context): Total {
  const { out, module } = context;
  if (!needsTotal(loop, context)) return { add: () => {}, finish: () => UNDEFINED };
  const isShortList = loop.step === APPEND && initial.kind === "array" && initial.items.length <= 1;
  if (isShortList && module.isOn("lists")) return startList(loop, initial.items, context);
  const total = out.define("value", expressionOf(initial));
  const add = (item: Term): void =>
    out.assign(total, expressionOf(invoke(loop.step, [total, item], context)));
  return { add, finish: () => total };
}

/** A list that is gathered as a length and its items: see src/runtime/lists.ts. */
function startList(loop: Loop, [first]: readonly Term[], context: Context): Total {
  const { out } = context;
  const items = out.define("value", expressionOf(first ?? UNDEFINED));
  const length = out.define("count", first ? 1 : 0);
  const add = (value: Term): void => {
    const item = expressionOf(hold(value, context));
    out.when(
      binary(length, ">", 2),
      () => out.store(index(items, length), item),
      () => out.assign(items, pureCallOf(helper("extendList"), items, length, item)),
    );
    out.assign(length, binary(length, "+", 1));
  };
  const finishWith = (name: string) => () => out.define("value", pureCallOf(helper(name), items, length));
  // Growing a list matters only where its items are quick to read.
  if (loop.stride === undefined || recurses(loop.item)) return { add, finish: finishWith("finishList") };
  const reserve = (): void => out.evaluate(runtimeCall("reserveList", items, length, CURSOR));
  return { add, reserve, finish: finishWith("finishReserved") };
}
