import { cycles, nodeProperty, postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Loop, type Node } from "../../src/core/node.js";
import { nodesOf, rewrite, type Program } from "../bindings/program.js";

/** Which loops log strides, and how often. It changes only speed. */
export interface Striding {
  /** A loop whose item has fewer nodes than this is most likely inside a token. */
  readonly smallestItem: number;
  /** A stride is logged once it has more characters than this. */
  readonly length: number;
}

export const USUAL_STRIDING: Striding = { smallestItem: 40, length: 512 };

/** How many nodes a parser has, through its rules, up to the usual `smallestItem`. */
const extentOf = nodeProperty<number>(
  0,
  (node, of) =>
    Math.min(
      childrenOf(node).reduce((sum, child) => sum + of(child), 1),
      USUAL_STRIDING.smallestItem,
    ),
  Object.is,
);

/**
 * Numbers the loops that may read much of an input, which then log strides: see src/runtime/strides.ts. Those are
 * the outermost lists, and the lists that nest in themselves. Any other is a small part of an item of one of these.
 */
export function markStrides(program: Program, { smallestItem }: Striding): Program {
  const isList = (node: Node): node is Loop => node.kind === "loop" && holdsItems(node, smallestItem);
  const outermost = postorder(program.values(), (node) => (isList(node) ? [node.initial] : childrenOf(node)));
  const long = new Set([...outermost, ...cycles(nodesOf(program), childrenOf).flat()].filter(isList));
  let count = 0;
  return rewrite(program, (node, original) =>
    node.kind === "loop" && long.has(original as Loop) ? { ...node, stride: count++ } : node,
  );
}

function holdsItems({ initial, item, times, min, max }: Loop, smallestItem: number): boolean {
  const isUncounted = !times && min <= 1 && max === Infinity;
  // A chain of operators is seldom long, and is entered for every operand.
  return isUncounted && !isOperandOf(initial, item) && extentOf(item) >= smallestItem;
}

/** Whether a turn reads again what the loop began with, as `operand (operator operand)*` does. */
const isOperandOf = (operand: Node, turn: Node): boolean =>
  turn.kind === "sequence" && turn.operands.includes(operand);
