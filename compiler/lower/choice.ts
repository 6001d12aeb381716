import { outcomesOf, succeeds } from "../../src/analysis/outcomes.js";
import { EMPTY_NODE } from "../../src/core/build.js";
import { ALL, NONE, type CharMask } from "../../src/core/char-mask.js";
import type { Node, NodeOf } from "../../src/core/node.js";
import { UNDEFINED, type Term } from "../../src/core/term.js";
import { worthTryingOn, writesInPlaceOn } from "../analysis/activity.js";
import { runtimeCall } from "../machine/expressions.js";
import type { Label } from "../machine/instructions.js";
import { countEvent, lower, lowerFirst, miss, withHandlers, type Context } from "./context.js";
import { missCheckpoint } from "./registers.js";
import { expressionOf } from "./terms.js";
import { Join } from "./values.js";

/** Lowers a node that may well miss, and does not start it on a character that rules it out. */
export function lowerGuarded(node: Node, context: Context, used = context.used): Term {
  if (!context.module.isOn("dispatch")) return lower(node, context, used);
  context.out.whenNext(~worthTryingOn(node), () => miss(context));
  return lower(node, isCommitted(node) ? withHandlers(context, context.onBreak) : context, used);
}

/** Whether a node cannot miss once it is worth trying. */
export const isCommitted = (node: Node): boolean => !(outcomesOf(node).misses & worthTryingOn(node));

/** Ends the path on which `node` has matched. */
type Finish = (node: Node, value: Term) => void;

/** Writes paths that each end by calling `finish`, and gives the value once they have met. */
function lowerPaths(context: Context, write: (finish: Finish) => void): Term {
  const join = new Join(context);
  context.out.block("chosen", (chosen) =>
    write((node, value) => {
      if (context.used && succeeds(outcomesOf(node))) join.add(value);
      context.out.jump(chosen);
    }),
  );
  return context.used ? join.value() : UNDEFINED;
}

export function lowerChoice({ operands }: NodeOf<"choice">, context: Context): Term {
  return lowerPaths(context, (finish) => alternatives(operands, context, finish));
}

function alternatives(operands: readonly Node[], context: Context, finish: Finish): void {
  const { out, module } = context;
  // No character rules this one out, so only those before it can be dispatched.
  const open = operands.findIndex((operand) => worthTryingOn(operand) === ALL);
  const head = open < 0 ? operands : operands.slice(0, open);
  const groups = module.isOn("dispatch") ? groupByFirstCharacter(head) : [];
  if (groups.length < 2) return inTurn(operands, context, finish);

  const dispatch = ([group, ...others]: Group[], inner: Context): void =>
    group
      ? out.whenNext(
          group.mask,
          () => inTurn(group.operands, inner, finish),
          () => dispatch(others, inner),
        )
      : miss(inner);
  if (open < 0) return dispatch(groups, context);
  lowerOrFallThrough(head, context, (next) => dispatch(groups, withHandlers(context, next)));
  inTurn(operands.slice(open), context, finish);
}

function inTurn(operands: readonly Node[], context: Context, finish: Finish): void {
  for (const operand of operands.slice(0, -1)) {
    lowerOrFallThrough([operand], context, (next) =>
      finish(operand, lowerGuarded(operand, withHandlers(context, next))),
    );
  }
  const last = operands.at(-1)!;
  finish(last, lowerGuarded(last, context));
}

/** Writes the code for some alternatives, which falls through only if they miss, and then undoes their writes. */
export function lowerOrFallThrough(
  nodes: readonly Node[],
  context: Context,
  write: (next: Label) => void,
): void {
  const { restore } = missCheckpoint(nodes, context);
  const start = context.out.mark();
  context.out.block("next", write);
  context.out.knowCursorIs(start);
  restore();
}

interface Group {
  readonly mask: CharMask;
  readonly operands: readonly Node[];
}

/** Alternatives that share no first character cannot affect each other, so their order does not matter. */
function groupByFirstCharacter(operands: readonly Node[]): Group[] {
  let masks: CharMask[] = [];
  for (const mask of operands.map(worthTryingOn).filter((each) => each !== NONE)) {
    const merged = masks.filter((other) => other & mask).reduce((a, b) => a | b, mask);
    masks = [...masks.filter((other) => !(other & mask)), merged];
  }
  // What the last alternative writes before it misses is not undone, but what any other writes is. So one that is
  // last only in its group gets an empty alternative after it.
  const inGroup = (mask: CharMask): Node[] => {
    const members = operands.filter((operand) => worthTryingOn(operand) & mask);
    const last = members.at(-1)!;
    return last !== operands.at(-1) && writesInPlaceOn(last) ? [...members, EMPTY_NODE] : members;
  };
  return masks.map((mask) => ({ mask, operands: inGroup(mask) }));
}

export function lowerBranch(node: NodeOf<"branch">, context: Context): Term {
  const { out } = context;
  return lowerPaths(context, (finish) => {
    let [rest, inner]: [Node, Context] = [node, context];
    // A `match` is a long chain of these, which is written as a row and not a staircase.
    while (rest.kind === "branch") {
      const { yes, no, flag }: NodeOf<"branch"> = rest;
      const [test, after] = lowerFirst(rest.test, inner, true);
      if (!flag) countEvent(context);
      out.when(expressionOf(test), () => finish(yes, lower(yes, after)));
      if (!flag && !context.isQuiet) out.evaluate(runtimeCall("logDetail", 0));
      [rest, inner] = [no, after];
    }
    finish(rest, lower(rest, inner));
  });
}
