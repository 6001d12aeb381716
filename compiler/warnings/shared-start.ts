// Finds an alternative that is dead because an earlier one starts with the same parser, and keeps what that consumes.
import { onlyYields } from "../../src/analysis/effects.js";
import { outcomesOf } from "../../src/analysis/outcomes.js";
import type { Node } from "../../src/core/node.js";

/** The parsers that a node starts with, itself first. If `committed`, only those whose input it never gives back. */
export function startsOf(node: Node, committed: boolean): Set<Node> {
  const starts = new Set<Node>();
  for (let next: Node | undefined = node; next && !starts.has(next); next = firstChild(next, committed)) {
    starts.add(next);
  }
  return starts;
}

/** The child that runs first, if the node cannot succeed without it. */
function firstChild(node: Node, committed: boolean): Node | undefined {
  switch (node.kind) {
    case "sequence":
      return node.soft && committed ? undefined : node.operands.find((operand) => !doesNothing(operand));
    case "loop":
      if (!doesNothing(node.initial)) return node.initial;
      return node.min > 0 && !node.until ? node.item : undefined;
    case "attempt":
      return committed ? undefined : node.operand;
    case "label":
    case "explain":
    case "context":
    case "opening":
    case "hide":
    case "trivia":
    case "span":
    case "memo":
    case "debug":
    case "filter":
    case "flatMap":
      return node.operand;
    case "rule":
      return node.body;
    default:
      return undefined;
  }
}

const doesNothing = (node: Node): boolean =>
  onlyYields(node) || (node.kind === "sequence" && node.operands.every(doesNothing));

/** Whether `later` needs one of `taken` to consume. Then it is tried only where that has already failed. */
export function needsAnyOf(later: Node, taken: ReadonlySet<Node>): boolean {
  return [...startsOf(later, false)].some((start) => taken.has(start) && !outcomesOf(start).stays);
}
