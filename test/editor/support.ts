import type { Result } from "chervil";
import { walk, type SyntaxNode } from "chervil/editor";
import { expect } from "vitest";

export const treeIn = (result: Result<SyntaxNode>) => (result.ok ? result.value : result.partial)!;

/** A tree on one line. A bar parts two tokens, `_` is trivia, `∅` is missing, and `⟦text⟧` was skipped. */
export function sketch(node: SyntaxNode, text: string): string {
  const own = text.slice(node.start, node.end);
  const leaf = { token: own, trivia: "_", missing: "∅", error: `⟦${own}⟧` }[node.kind];
  const parts = node.children.map((child, i) => {
    const isSplit = child.kind === "token" && node.children[i - 1]?.kind === "token";
    return (isSplit ? "|" : "") + sketch(child, text);
  });
  return leaf ?? (node.kind === "root" ? parts.join("") : `${node.kind}‹${parts.join("")}›`);
}

/** The children of each node fill it from end to end, and so the leaves are the text. */
export function expectLossless(tree: SyntaxNode, text: string): void {
  const faults: string[] = tree.start === 0 && tree.end === text.length ? [] : ["the root is not the text"];
  walk(tree, ({ kind, start, end, children }) => {
    const isLeaf = ["token", "trivia", "error", "missing"].includes(kind);
    const edges = [start, ...children.flatMap((child) => [child.start, child.end]), end];
    const isFilled = edges.every((edge, i) => i % 2 === 1 || edge === edges[i + 1]);
    const isSound = isLeaf
      ? children.length === 0 && (kind === "missing" ? start === end : start < end)
      : isFilled;
    if (!isSound) faults.push(`${kind} from ${start} to ${end}`);
  });
  expect(faults, JSON.stringify(text.slice(0, 200))).toEqual([]);
}
