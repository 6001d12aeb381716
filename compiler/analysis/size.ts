import { childrenOf, type Node } from "../../src/core/node.js";
import { subterms, type Term } from "../../src/core/term.js";
import { isAnnotation, isInert } from "./values.js";

/** V8 stops optimising a function at 61,440 bytes of bytecode, and is slow to start well before that. */
export const LARGEST_FUNCTION = 200;

const sizes = new WeakMap<Node, number>();

/** Roughly how much code a node makes in its function. The match of one character counts as 1. */
export function sizeOf(node: Node): number {
  if (node.kind === "rule") return 1;
  let size = sizes.get(node);
  if (size === undefined) {
    size = childrenOf(node).reduce((sum, child) => sum + sizeOf(child), ownSize(node));
    sizes.set(node, size);
  }
  return size;
}

function ownSize(node: Node): number {
  if (isInert(node)) return 0;
  // It makes no code, but the size of a function also bounds how deep the passes recurse.
  if (isAnnotation(node)) return 0.25;
  if (node.kind === "sequence") return 0.25 + countCalls(node.combine) / 2;
  if (node.kind === "loop") return 3;
  return node.kind === "literal" ? Math.min(node.words.length, 16) : 1;
}

const countCalls = (term: Term): number =>
  subterms(term).reduce((sum, each) => sum + countCalls(each), term.kind === "call" ? 1 : 0);
