// The names for the nodes of a tree, taken from the variables of the grammar.
import { holds } from "../../src/analysis/effects.js";
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import type { Recorder } from "../load/recorder.js";

/**
 * The rules to show, each under its variable's name and a number, since two may share a name. The parts of a token
 * are left out, where the grammar's trivia shows what its tokens are.
 */
export function rulesToShow(root: Node, recorder: Recorder): Map<string, Node> {
  const hasTokens = holds(root, "trivia");
  const isUsers = (node: Node): boolean => recorder.ruleNameOf(node) !== undefined;
  const parts = postorder([root], (node) =>
    node.kind === "trivia" || (hasTokens && !holds(node, "trivia")) ? [] : childrenOf(node),
  );
  // A name for a mere reference, as `lazy(() => value)` is, would only add a step.
  const isAlias = (node: Node): boolean => node.kind === "rule" && isUsers(node.body!);
  const shown = parts.filter(
    (node) => node !== root && isUsers(node) && node.kind !== "trivia" && !isAlias(node),
  );
  return new Map(shown.map((node, i) => [`${recorder.ruleNameOf(node)!.name} ${i}`, node]));
}

/** The words that a grammar spells out. */
export function keywordsOf(root: Node): string[] {
  const texts = postorder([root], childrenOf).flatMap((node) => {
    if (node.kind === "literal") return node.words;
    return node.kind === "label" && /^".*"$/.test(node.text) ? [node.text.slice(1, -1)] : [];
  });
  return [...new Set(texts)].filter((text) => /^\p{L}[\p{L}\p{N}_]+$/u.test(text));
}
