// A loop has one of three shapes, in which a _turn_ is an item with any separator before it:
//
//     until       loop { if `until` matches, leave;  item }
//     counted     loop { if no turns are left, leave;  item }
//     bounded     loop { turn, or leave if that misses;  leave if there are `max` items }  fail if fewer than `min`
//
// What becomes of the items is up to a `Total`, from totals.ts.
import { laterTurn, outcomesOf } from "../../src/analysis/outcomes.js";
import type { Loop, Node } from "../../src/core/node.js";
import { usesArgument, type Term } from "../../src/core/term.js";
import { worthTryingOn } from "../analysis/activity.js";
import {
  binary,
  CURSOR,
  isAt,
  runField,
  runtimeCall,
  type Expression,
  type Local,
} from "../machine/expressions.js";
import { skipCharRun } from "./char-runs.js";
import { isCommitted, lowerGuarded, lowerOrFallThrough } from "./choice.js";
import { lowerFirst, maybeMoved, miss, withHandlers, type Context } from "./context.js";
import { missCheckpoint, storageOf, type Checkpoint } from "./registers.js";
import { needsTotal, startTotal, type Total } from "./totals.js";

export function lowerLoop(node: Loop, outer: Context): Term {
  const [initial, context] = lowerFirst(node.initial, outer, needsTotal(node, outer));
  if (node.max === 0) return initial;
  const total = withStrides(node, startTotal(node, initial, context), context);
  if (node.until) lowerUntil(node, node.until, total, context);
  else if (node.times) lowerCounted(node, storageOf(node.times, context), total, context);
  else lowerBounded(node, total, context);
  return total.finish();
}

/** Adds the logging of strides to what follows each item: see src/runtime/strides.ts. */
function withStrides({ stride }: Loop, total: Total, { out, module, isQuiet }: Context): Total {
  if (stride === undefined || isQuiet) return total;
  const [start, stamp] = [out.define("start", CURSOR), out.define("count", runField("events"))];
  const add = (item: Term): void => {
    total.add(item);
    out.when(binary(binary(CURSOR, "-", start), ">", module.striding.length), () => {
      out.assign(stamp, runtimeCall("logStride", stride, start, stamp, CURSOR));
      out.assign(start, CURSOR);
      total.reserve?.();
    });
  };
  return { ...total, add };
}

/** Goes round until `until` matches. Every item is needed. */
function lowerUntil(node: Loop, until: Node, total: Total, context: Context): void {
  const { out } = context;
  const start = out.mark();
  out.loop((ended) => {
    lowerOrFallThrough([until], context, (next) => {
      lowerGuarded(until, withHandlers(context, next), false);
      out.jump(ended);
    });
    total.add(lowerItem(node, maybeMoved(context, start)));
  });
}

/** Goes round exactly so many `times`. Every item is needed. */
function lowerCounted(node: Loop, times: Expression, total: Total, context: Context): void {
  const { out } = context;
  const start = out.mark();
  const left = out.define("count", times);
  out.evaluate(runtimeCall("logEvent", left));
  out.loop((ended) => {
    out.when(binary(left, "===", 0), () => out.jump(ended));
    total.add(lowerItem(node, maybeMoved(context, start)));
    out.assign(left, binary(left, "-", 1));
  });
}

/** Goes round until a turn misses or there are `max` items, and then asks whether there are `min`. */
function lowerBounded(node: Loop, total: Total, context: Context): void {
  const { item, separator, min, max } = node;
  const { out, module } = context;
  const start = out.mark();
  // If the next character tells whether there is a first item, the loop need not ask afterwards.
  const isMinCheckedFirst = min === 1 && module.isOn("dispatch") && isCommitted(item);
  if (isMinCheckedFirst) out.whenNext(~worthTryingOn(item), () => miss(context));
  // Where nothing reads the count, it is dropped as dead code.
  const count = out.define("count", 0);

  out.block("full", (full) => {
    const add = (value: Term): void => {
      total.add(value);
      out.assign(count, binary(count, "+", 1));
      if (max < Infinity) out.when(binary(count, "===", max), () => out.jump(full));
    };
    const beforeLastTurn = separator
      ? separatedTurns(node, separator, add, count, context)
      : plainTurns(node, add, context);
    // Only a turn that has missed comes here, so there are fewer than `max` items.
    if (min === max) miss(maybeMoved(context, start));
    else if (min > 0 && !isMinCheckedFirst) failIfTooFew(node, start, count, context);
    beforeLastTurn.restore();
  });
}

function failIfTooFew({ item, min }: Loop, start: Local, count: Local, context: Context): void {
  const { out } = context;
  // Whether the cursor has moved tells whether there was an item, unless an item can be empty.
  if (min === 1 && !outcomesOf(item).stays) out.when(isAt(start), () => miss(context));
  else out.when(binary(count, "<", min), () => miss(maybeMoved(context, start)));
}

type Add = (item: Term) => void;

/** Goes round until a turn misses. Returns the checkpoint from before that turn. */
function plainTurns(node: Loop, add: Add, context: Context): Checkpoint {
  const { out } = context;
  let beforeTurn!: Checkpoint;
  out.loop((stopped) => {
    skipCharRun(node, context);
    beforeTurn = missCheckpoint([node.item], context);
    add(lowerItem(node, withHandlers(context, stopped)));
  });
  return beforeTurn;
}

/**
 * The same, as `loop { item; separator }`, so that the item's code is needed only once. A turn thus begins in the
 * middle of the body, and an item that misses after a separator has consumed is a break.
 */
function separatedTurns(node: Loop, separator: Node, add: Add, count: Local, context: Context): Checkpoint {
  const { out } = context;
  const turnStart = out.define("start", CURSOR);
  const beforeTurn = missCheckpoint([node.item, separator], context);
  out.loop((stopped) => {
    const inner = withHandlers(context, stopped);
    // The first item may be empty, since a separator must follow it.
    const isStuck = binary(binary(count, ">", 0), "&&", isAt(turnStart));
    add(lowerItem(node, maybeMoved(inner, turnStart), isStuck));
    out.assign(turnStart, CURSOR);
    beforeTurn.save();
    lowerGuarded(separator, inner, false);
  });
  return beforeTurn;
}

/** Lowers one item, and throws if its turn has consumed nothing. `isStuck` tests that, if the turn began earlier. */
function lowerItem(node: Loop, context: Context, isStuck = isAt(context.out.mark())): Term {
  const { out } = context;
  const used = needsTotal(node, context) && usesArgument(node.step, 1);
  const value = lowerGuarded(node.item, context, used);
  if (laterTurn(node, outcomesOf).stays) {
    out.when(isStuck, () => out.emit({ op: "throw", value: runtimeCall("stuckLoop", CURSOR) }));
  }
  return value;
}
