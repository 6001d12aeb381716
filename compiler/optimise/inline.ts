import { effectsOf } from "../../src/analysis/effects.js";
import { childrenOf, mapChildren, type Loop, type Node, type Rule } from "../../src/core/node.js";
import { LARGEST_FUNCTION, sizeOf } from "../analysis/size.js";
import { isInert } from "../analysis/values.js";
import { countUses, rewrite, type Program } from "../bindings/program.js";

/** A rule this small costs about as much code as a call to it. */
const TRIVIAL = 5;
/** How much a program may grow by copying one rule to all its uses. */
const GROWTH = 12;
/** A named rule this large reads better, and runs no slower, as a function of its own. */
const WORTH_A_NAME = 24;

/** Puts a rule's body in place of its uses where that pays. */
export function inline(program: Program): Program {
  const uses = countUses(program);
  return rewrite(program, (node, original) => {
    if (node.kind !== "rule") return fit(node);
    if (shouldInline(node, uses.get(original)!)) return inlined(node);
    // A loop often has no turns, so its test is inlined even where its item is not.
    const [body, name] = [node.body!, node.name];
    if (body.kind !== "loop" || !startsAfresh(body) || sizeOf(body) - sizeOf(body.item) > TRIVIAL)
      return node;
    return {
      ...body,
      item:
        body.item.kind === "rule"
          ? body.item
          : { kind: "rule", body: body.item, name: name && `${name}_item` },
    };
  });
}

const startsAfresh = ({ initial }: Loop): boolean => initial.kind === "pure" || isInert(initial);

/** The body keeps the name, in case it becomes a rule again. */
const inlined = ({ body, name }: Rule): Node => (body!.kind === "rule" ? body! : { ...body!, name });

function shouldInline(rule: Rule, uses: number): boolean {
  const body = rule.body!;
  const size = sizeOf(body);
  // A register stays a local variable only if no function takes it from outside.
  const growth = effectsOf(rule).writes.length > 0 ? 4 * GROWTH : GROWTH;
  if (uses === 1) return rule.name === undefined || size < WORTH_A_NAME || !recurses(body) || isTuple(body);
  return size <= TRIVIAL || size * (uses - 1) <= growth;
}

/** Its user most likely takes it apart again, and then it need never be built. */
const isTuple = (node: Node): boolean =>
  node.kind === "sequence" && node.combine.kind === "lambda" && node.combine.body.kind === "array";

const recurses = (body: Node): boolean =>
  contains(body, (node) => node.kind === "rule" && node.nests === true);

/** Looks within one function, not through the rules that it calls. */
function contains(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || (node.kind !== "rule" && childrenOf(node).some((child) => contains(child, test)));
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
