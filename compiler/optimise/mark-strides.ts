import { nodeProperty } from "../../src/analysis/graph.js";
import { childrenOf, type Loop, type Node } from "../../src/core/node.js";
import { rewrite, type Program } from "../bindings/program.js";

/** A loop whose item has fewer nodes than this is most likely inside a token. */
const SMALLEST_ITEM = 40;

/** How many nodes a parser has, through its rules, up to `SMALLEST_ITEM`. */
const extentOf = nodeProperty<number>(
  0,
  (node, of) =>
    Math.min(
      childrenOf(node).reduce((sum, child) => sum + of(child), 1),
      SMALLEST_ITEM,
    ),
  Object.is,
);

/** Numbers the loops that may read much of an input, which then log strides: see src/runtime/strides.ts. */
export function markStrides(program: Program): Program {
  let count = 0;
  return rewrite(program, (node, original) =>
    node.kind === "loop" && isList(original as Loop) ? { ...node, stride: count++ } : node,
  );
}

function isList({ initial, item, times, min, max }: Loop): boolean {
  const isUncounted = !times && min <= 1 && max === Infinity;
  // A chain of operators is seldom long, and is entered for every operand.
  return isUncounted && !isOperandOf(initial, item) && extentOf(item) >= SMALLEST_ITEM;
}

const isOperandOf = (operand: Node, turn: Node): boolean =>
  turn.kind === "sequence" && turn.operands.includes(operand);
