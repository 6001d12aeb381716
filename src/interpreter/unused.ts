import { KEEP, UNIT_NODE } from "../core/build.js";
import { alternativesOf, type Node } from "../core/node.js";
import { isPure, isPureToCall, lambda } from "../core/term.js";

/** Enough for a token, and safe for the stack. */
const DEEPEST = 8;

const stripped = new WeakMap<Node, Node>();

/** A node that matches as this one does, without the pure work on a value that nothing will use. */
export function withoutValue(node: Node, depth = 0): Node {
  if (!stripped.has(node) && depth <= DEEPEST) {
    const lighter = strip(node, (child) => withoutValue(child, depth + 1));
    stripped.set(node, lighter).set(lighter, lighter);
  }
  return stripped.get(node) ?? node;
}

function strip(node: Node, stripChild: (child: Node) => Node): Node {
  switch (node.kind) {
    case "pure":
      return isPure(node.value) ? UNIT_NODE : node;
    case "place":
      return UNIT_NODE;
    case "sequence": {
      if (!isPureToCall(node.combine)) return node;
      const operands = node.operands.map(stripChild).filter((operand) => operand !== UNIT_NODE);
      if (operands.length === 0) return UNIT_NODE;
      // Even with one operand, a soft sequence takes back the errors that came before a miss.
      if (operands.length === 1 && !node.soft) return operands[0]!;
      return { ...node, operands, combine: lambda(operands.length, (first) => first) };
    }
    case "loop":
      if (!isPureToCall(node.step)) return node;
      return { ...node, initial: stripChild(node.initial), item: stripChild(node.item), step: KEEP };
    case "choice":
      return { ...node, operands: alternativesOf(node).map(stripChild) };
    case "branch":
      return { ...node, yes: stripChild(node.yes), no: stripChild(node.no) };
    case "attempt":
    case "lookAhead":
    case "hide":
    case "label":
    case "explain":
    case "trivia":
      return { ...node, operand: stripChild(node.operand) };
    default:
      return node;
  }
}
