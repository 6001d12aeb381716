import { childrenOf, type Node } from "../core/node.js";
import { wordIn } from "../runtime/wording.js";
import { leftmostChildren } from "./leftmost.js";
import { postorder } from "./graph.js";

const isWord = (item: string): boolean => wordIn(item) !== undefined;

/**
 * Whether a grammar's messages are worth the code that rewords them: it has a keyword, a word that no label stands
 * for, a bracket, or a filter that a label may speak for. Both engines go by this.
 */
export function isReworded(root: Node): boolean {
  const nodes = postorder([root], childrenOf);
  const labels = nodes.filter((node) => node.kind === "label");
  const labelled = new Set(postorder<Node>(labels, (node) => leftmostChildren(node)));
  return nodes.some((node) => {
    if (node.kind === "label") return isWord(node.text);
    if (node.kind === "literal") return !labelled.has(node) && node.expected.some(isWord);
    return node.kind === "filter" ? labels.length > 0 : node.kind === "opening" || node.kind === "flatMap";
  });
}
