// The faults that make a grammar illegal in both engines.
import { ALL, NONE } from "../core/char-mask.js";
import { GrammarError } from "../core/grammar-error.js";
import { childrenOf, type Node } from "../core/node.js";
import { effectsOf } from "./effects.js";
import { cycles, postorder } from "./graph.js";
import { laterTurn, likelyOutcomesOf } from "./outcomes.js";

const checked = new WeakSet<Node>();

/** Throws the first fault in a whole grammar that has no left recursion. */
export function checkGrammar(root: Node): void {
  checkFragment(root);
  const [unscoped] = effectsOf(root).uses;
  if (unscoped) {
    throw new GrammarError(
      unscoped.misuse ??
        "The register made here is used outside its scope. Keep every use inside the body given to newRegister().",
      unscoped.site,
    );
  }
}

/** The same for a parser that may use registers from outside. Also marks the rules that nest. */
export function checkFragment(root: Node): void {
  if (checked.has(root)) return;
  const nodes = postorder([root], (node) => childrenOf(node).filter((child) => !checked.has(child)));
  if (nodes.some((node) => node.kind === "rule")) {
    for (const node of cycles(nodes, childrenOf).flat()) if (node.kind === "rule") node.nests ??= true;
  }
  for (const node of nodes) {
    if (node.kind !== "loop" || laterTurn(node, likelyOutcomesOf).stays === NONE) continue;
    throw new GrammarError(
      "This loop repeats something that can match empty text, so it might never end. Make each turn consume " +
        "input: use many1() or takeWhile1() inside it, or move optional() outside it.",
      node.site,
    );
  }
  for (const node of nodes) checked.add(node);
}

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
