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

// Effects only grow as they are worked out, so two with the same count are the same.
export const effectsOf = nodeProperty(NO_EFFECTS, derive, (a, b) => count(a) === count(b));

/** Whether a parser has a node of any of these kinds in it. */
export function holds(node: Node, ...kinds: Notable[]): boolean {
  return effectsOf(node).holds.some((kind) => kinds.includes(kind));
}

/** Whether a parser may add to the errors of a parse. */
export const mayRecover = (node: Node): boolean => holds(node, "recover", "report", "flatMap");

/** Whether a parser may mark trivia, or ask where it is. */
export const meetsTrivia = (node: Node): boolean => holds(node, "trivia", "span", "triviaBefore", "flatMap");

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
  return childrenOf(node).map(of).reduce(merge, ownEffects(node));
}

/** Those of a node without its children. */
function ownEffects(node: Node): Effects {
  const holds = NOTABLE.filter((kind) => kind === node.kind);
  const reading = (cell: Cell | undefined): Effects => ({ uses: cell ? [cell] : [], writes: [], holds });
  const writing = (cells: readonly Cell[] = []): Effects => ({ uses: cells, writes: cells, holds });
  switch (node.kind) {
    case "get":
      return reading(node.cell);
    case "loop":
      return reading(node.times);
    case "put":
      return writing([node.cell]);
    case "flatMap":
      return writing(node.trivia);
    default:
      return { uses: [], writes: [], holds };
  }
}

function merge(a: Effects, b: Effects): Effects {
  if (count(a) === 0) return b;
  if (count(b) === 0) return a;
  const union = <T>(x: readonly T[], y: readonly T[]): T[] => [...new Set([...x, ...y])];
  return { uses: union(a.uses, b.uses), writes: union(a.writes, b.writes), holds: union(a.holds, b.holds) };
}

function count({ uses, writes, holds }: Effects): number {
  return uses.length + writes.length + holds.length;
}

/** Whether a node just yields a value: it cannot fail, and changes neither the cursor nor a register. */
export const onlyYields = ({ kind }: Node): boolean =>
  ["pure", "place", "get", "triviaBefore", "edge"].includes(kind);
