import { pick } from "../../src/core/build.js";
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
  const share = (node: Node): Node => {
    children = childrenOf(node);
    const key = fingerprint(node);
    return known.get(key) ?? known.set(key, node).get(key)!;
  };
  return rewrite(program, (node) => {
    // `p.skip(a).skip(b)` is `p.skip(a.skip(b))`, whose tail does not depend on `p`.
    const [inner, b] = asSkip(node);
    const [p, a] = asSkip(inner);
    return share(p ? { ...pick(0, p, share(pick(0, a!, b!))), name: node.name } : node);
  });
}

/** The operands of `p.skip(q)`, if that is what a node is. */
function asSkip(node: Node | undefined): readonly Node[] {
  const isPair = node?.kind === "sequence" && !node.soft && node.operands.length === 2;
  return isPair && node.combine.kind === "lambda" && node.combine.body === node.combine.params[0]
    ? node.operands
    : [];
}
