import { postorder } from "../../src/analysis/graph.js";
import { countsOn } from "../../src/analysis/outcomes.js";
import { childrenOf, mapChildren, type Node, type Rule } from "../../src/core/node.js";
import { prepareGrammar } from "../../src/rewrite/prepare.js";
import { tally } from "../tally.js";

/** The parsers to export, by name. Everything else is reached from them. */
export type Program = ReadonlyMap<string, Node>;

/** The program that both engines run, from the one that was written. Throws its first fault. */
export function prepareProgram(written: Program): Program {
  return new Map([...written].map(([name, root]) => [name, prepareGrammar(root)]));
}

export function nodesOf(program: Program): Node[] {
  return postorder(program.values(), childrenOf);
}

export function rulesOf(program: Program): Rule[] {
  return nodesOf(program).filter((node) => node.kind === "rule");
}

/** How often each node is referred to. An export counts as once. */
export function countUses(program: Program): Map<Node, number> {
  return tally([...program.values(), ...nodesOf(program).flatMap(childrenOf)]);
}

/**
 * Rebuilds a program from the leaves up. `replace` gets each node once, with its children already replaced.
 * Every cycle passes through a rule that nests, so those are copied as they are, and get their bodies last.
 */
export function rewrite(
  program: Program,
  replace: (node: Node, original: Node) => Node,
  nameOf = (rule: Node): string | undefined => rule.name,
): Program {
  const recursive = rulesOf(program).filter((rule) => rule.nests);
  // Until the end, a copy keeps its old body: that means the same, so analysis can look through it.
  const images = new Map<Node, Node>(
    recursive.map((rule) => [rule, { ...rule, name: nameOf(rule), countsOn: countsOn(rule) }]),
  );
  const image = (node: Node): Node => images.get(node)!;
  const starts = [...program.values(), ...recursive.map((rule) => rule.body!)];
  for (const node of postorder(starts, childrenOf, new Set<Node>(recursive))) {
    const copy = node.kind === "rule" ? { ...node, body: image(node.body!) } : mapChildren(node, image);
    images.set(node, replace(copy, node));
  }
  for (const rule of recursive) (image(rule) as Rule).body = image(rule.body!);
  return new Map([...program].map(([name, root]) => [name, image(root)]));
}
