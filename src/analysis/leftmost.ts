// What a parser can start with, and so which rules are left-recursive.
import { ALL, NONE } from "../core/char-mask.js";
import { GrammarError } from "../core/grammar-error.js";
import { childrenOf, type Node } from "../core/node.js";
import { cycles } from "./graph.js";
import { likelyOutcomesOf } from "./outcomes.js";

/** The children that can start where the node does. */
export function leftmostChildren(node: Node, outcomesOf = likelyOutcomesOf): readonly Node[] {
  const children = childrenOf(node);
  if (node.kind === "choice") return children;
  if (node.kind === "recover" || node.kind === "resume") return [node.operand];
  if (node.kind === "branch" || (node.kind === "loop" && !node.separator)) {
    return outcomesOf(children[0]!).stays ? children : children.slice(0, 1);
  }
  // The rest run their children in order, up to one after which something must have been consumed.
  let allStayOn = ALL;
  for (let i = 0; i < children.length; i++) {
    allStayOn &= outcomesOf(children[i]!).stays;
    if (allStayOn === NONE) return children.slice(0, i + 1);
  }
  return children;
}

/** The groups of nodes that can all start with each other. */
export function leftCycles(nodes: readonly Node[]): Node[][] {
  return nodes.some((node) => node.kind === "rule") ? cycles(nodes, (node) => leftmostChildren(node)) : [];
}

/** The error for one of those groups, which lists its rules. */
export function leftRecursion(group: readonly Node[], reason: string): GrammarError {
  // Every node of the group leads to another, so a walk must come round.
  const walk = new Set<Node>();
  let node: Node = group.find((each) => each.kind === "rule")!;
  while (!walk.has(node)) {
    walk.add(node);
    node = leftmostChildren(node).find((child) => group.includes(child))!;
  }
  const path = [...walk];
  const sites = path
    .slice(path.indexOf(node))
    .flatMap((each) => (each.kind === "rule" && each.site ? [each.site] : []));
  return new GrammarError(`Left recursion: ${reason} The cycle:`, sites[0], [...sites, ...sites.slice(0, 1)]);
}
