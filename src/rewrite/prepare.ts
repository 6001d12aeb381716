// The stage between a grammar as it is written and both engines: it is rewritten, and then checked.
import { checkFragment, checkGrammar } from "../analysis/check.js";
import { leftCycles } from "../analysis/leftmost.js";
import { postorder } from "../analysis/graph.js";
import { childrenOf, mapChildren, type Node, type Rule } from "../core/node.js";
import { asLoop } from "./left-recursion.js";

/** What runs in place of each node that has been met. Grammars that share a node share this too. */
const replacements = new WeakMap<Node, Node>();
/** The nodes that can start with each other, for each one of them. */
const cycleOf = new WeakMap<Node, readonly Node[]>();
/** For each copy that was made, the node as it was written. */
const origins = new WeakMap<Node, Node>();

/** The node of the written grammar that a node of a prepared one stands for. */
export const originOf = (node: Node): Node => origins.get(node) ?? node;

/** The grammar to run, which is `root` itself unless it has left recursion. Throws its first fault. */
export function prepareGrammar(root: Node): Node {
  const prepared = prepareFragment(root);
  checkGrammar(prepared);
  return prepared;
}

/** The same for a parser that may use registers from outside. */
export function prepareFragment(root: Node): Node {
  const prepared = withoutLeftRecursion(root);
  checkFragment(prepared);
  return prepared;
}

function withoutLeftRecursion(root: Node): Node {
  const known = replacements.get(root);
  if (known) return known;
  const nodes = postorder([root], (node) => childrenOf(node).filter((child) => !replacements.has(child)));
  for (const cycle of leftCycles(nodes))
    for (const node of cycle) cycleOf.set(node, cycleOf.get(node) ?? cycle);
  const isReplaced = (node: Node): boolean => (replacements.get(node) ?? node) !== node;
  if (!nodes.some((node) => cycleOf.has(node) || childrenOf(node).some(isReplaced))) {
    for (const node of nodes) replacements.set(node, node);
    return root;
  }
  const copies = copyWithLoops(root);
  for (const [node, copy] of copies) if (copy !== node) origins.set(copy, originOf(node));
  // A cycle may start with something that can be empty, which shows only once an inner one is a loop.
  withoutLeftRecursion(copies.get(root)!);
  for (const [node, copy] of copies) replacements.set(node, replacements.get(copy) ?? copy);
  return replacements.get(root)!;
}

/** A copy of each node that the root will reach, with a loop for each that lies on a left cycle. */
function copyWithLoops(root: Node): Map<Node, Node> {
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => replacements.get(node) ?? copies.get(node)!;
  const loops = new Map<Node, Node>();
  const loopOrSelf = (node: Node): Node => {
    if (cycleOf.has(node) && !loops.has(node)) loops.set(node, asLoop(node, cycleOf.get(node)!));
    return loops.get(node) ?? node;
  };
  // Every cycle passes through a rule, so rules are copied first and tied up last.
  const rules: Rule[] = [];
  const toCopyFirst = (node: Node): readonly Node[] => {
    if (node.kind !== "rule") return childrenOf(loopOrSelf(node)).filter((child) => !replacements.has(child));
    // A cycle of nothing but references has no other node at which to be refused.
    if (cycleOf.get(node)?.every(({ kind }) => kind === "rule")) loopOrSelf(node);
    rules.push(node);
    return [];
  };
  const seen = new Set<Node>();
  const copyFrom = (start: Node): void => {
    for (const node of replacements.has(start) ? [] : postorder([start], toCopyFirst, seen)) {
      const isSame = !loops.has(node) && childrenOf(node).every((child) => copyOf(child) === child);
      if (node.kind === "rule") copies.set(node, { kind: "rule", name: node.name, site: node.site });
      else copies.set(node, isSame ? node : mapChildren(loopOrSelf(node), copyOf));
    }
  };
  copyFrom(root);
  // This finds more rules as it goes.
  for (const rule of rules) copyFrom(rule.body!);
  for (const rule of rules) (copies.get(rule) as Rule).body = copyOf(rule.body!);
  return copies;
}
