import { childrenOf, type Node } from "../../src/core/node.js";
import { fingerprinter } from "../analysis/fingerprint.js";
import { rewrite, type Program } from "../bindings/program.js";

/**
 * Makes one node of those that are alike, as a grammar's helpers make them: `symbol("(")` called twice, or the
 * same tail after every token. They then get one rule, and so one function.
 */
export function shareNodes(program: Program): Program {
  const known = new Map<string, Node>();
  let children: readonly unknown[] = [];
  // Children are shared before their parents, so they can be compared by identity.
  const fingerprint = fingerprinter((part) => (part.kind === "cell" || children.includes(part)) && part);
  return rewrite(program, (node) => {
    children = childrenOf(node);
    const key = fingerprint(node);
    return known.get(key) ?? known.set(key, node).get(key)!;
  });
}
