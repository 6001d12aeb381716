// The faults that make a grammar illegal in both engines.
import { NONE } from "../core/char-mask.js";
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
