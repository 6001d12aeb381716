import { effectsOf } from "../../src/analysis/effects.js";
import { childrenOf, mapChildren, type Node, type Rule } from "../../src/core/node.js";
import { recurses } from "../analysis/activity.js";
import { LARGEST_FUNCTION, sizeOf } from "../analysis/size.js";
import { resultsOf } from "../analysis/values.js";
import { countUses, rewrite, type Program } from "../bindings/program.js";
import { OPAQUE, type Callbacks } from "./open-callbacks.js";

/** A rule this small costs about as much code as a call to it. */
const TRIVIAL = 2.5;
/** How much a program may grow by copying one rule to all its uses. */
const GROWTH = 12;
/** A named rule this large reads better, and runs no slower, as a function of its own. */
const WORTH_A_NAME = 24;

/** Puts a rule's body in place of its uses where that pays. */
export function inline(program: Program, callbacks: Callbacks = OPAQUE): Program {
  const uses = countUses(program);
  return rewrite(program, (node, original) => {
    if (node.kind !== "rule") return fit(node);
    return shouldInline(node, uses.get(original)!, callbacks) ? inlined(node) : node;
  });
}

/** The body keeps the name, in case it becomes a rule again. */
const inlined = ({ body, name }: Rule): Node => (body!.kind === "rule" ? body! : { ...body!, name });

function shouldInline(rule: Rule, uses: number, callbacks: Callbacks): boolean {
  const body = rule.body!;
  const size = sizeOf(body);
  // A function is most likely called, and a tuple taken apart again, and then neither need be built.
  const results = resultsOf(body);
  const isOperator = results.every(
    (term) => term && (term.kind === "lambda" || callbacks.makesFunction(term)),
  );
  const isTakenApart = isOperator || results.every((term) => term?.kind === "array");
  if (uses === 1) return rule.name === undefined || size < WORTH_A_NAME || !recurses(body) || isTakenApart;
  if (size <= TRIVIAL) return true;
  // On a cycle, each copy would also add to the stack that a level of nesting takes.
  if (recurses(body) && !isTakenApart) return false;
  // A register stays a local variable only if no function takes it from outside.
  const isWorthMore = isTakenApart || (uses === 2 && effectsOf(rule).writes.length > 0);
  return size * (uses - 1) <= GROWTH * (isOperator ? 5 : isWorthMore ? 3 : 1);
}

/** Keeps each function within bounds. Every later pass relies on this to recurse safely. */
export function splitLargeRules(program: Program): Program {
  return rewrite(program, fit);
}

/** Moves the largest children of a node into rules of their own, until it fits. */
function fit(node: Node): Node {
  if (sizeOf(node) <= LARGEST_FUNCTION) return node;
  const largest = childrenOf(node).reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  if (node.kind === "choice" && sizeOf(largest) < WORTH_A_NAME) {
    const half = node.operands.length >> 1;
    const halves = [node.operands.slice(0, half), node.operands.slice(half)];
    return {
      ...node,
      operands: halves.map((operands) => ({ kind: "rule", body: fit({ ...node, operands }) })),
    };
  }
  if (sizeOf(largest) <= TRIVIAL) return node;
  const rule: Rule = { kind: "rule", body: largest };
  return fit(mapChildren(node, (child) => (child === largest ? rule : child)));
}
