import { childrenOf, type Cell, type Node } from "../core/node.js";
import { nodeProperty } from "./graph.js";

/** What a parser may do besides moving the cursor. */
export interface Effects {
  /** The registers from outside that it reads or writes. */
  readonly uses: readonly Cell[];
  /** Those of them that it writes. */
  readonly writes: readonly Cell[];
  /** The kinds of node in it that others must allow for. */
  readonly holds: readonly Notable[];
}

const NOTABLE = [
  "recover",
  "report",
  "debug",
  "flatMap",
  "regex",
  "memo",
  "trivia",
  "triviaBefore",
  "span",
] as const;
type Notable = (typeof NOTABLE)[number];

const NO_EFFECTS: Effects = { uses: [], writes: [], holds: [] };

export const effectsOf = nodeProperty(NO_EFFECTS, derive, (a, b) => count(a) === count(b));

export function holds(node: Node, ...kinds: Notable[]): boolean {
  return effectsOf(node).holds.some((kind) => kinds.includes(kind));
}

/** Whether a parser may add to the errors of a parse. */
export const mayRecover = (node: Node): boolean => holds(node, "recover", "report", "flatMap");

function derive(node: Node, of: (child: Node) => Effects): Effects {
  if (node.kind === "scope") {
    const body = of(node.body);
    const isOuter = (cell: Cell): boolean => cell !== node.cell;
    return merge(of(node.initial), {
      ...body,
      uses: body.uses.filter(isOuter),
      writes: body.writes.filter(isOuter),
    });
  }
  const writes = node.kind === "put" ? [node.cell] : node.kind === "flatMap" ? (node.trivia ?? []) : [];
  const own: Effects = {
    uses: node.kind === "get" ? [node.cell] : node.kind === "loop" && node.times ? [node.times] : writes,
    writes,
    holds: NOTABLE.filter((kind) => kind === node.kind),
  };
  return childrenOf(node).map(of).reduce(merge, own);
}

function merge(a: Effects, b: Effects): Effects {
  if (count(a) === 0 || count(b) === 0) return count(a) === 0 ? b : a;
  const union = <T>(x: readonly T[], y: readonly T[]): T[] => [...new Set([...x, ...y])];
  return { uses: union(a.uses, b.uses), writes: union(a.writes, b.writes), holds: union(a.holds, b.holds) };
}

function count({ uses, writes, holds }: Effects): number {
  return uses.length + writes.length + holds.length;
}
