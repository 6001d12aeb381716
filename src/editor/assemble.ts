// Makes a tree from the log of a parse.
import {
  ENTRY_BEFORE,
  ENTRY_END,
  ENTRY_SIZE,
  ERROR,
  FIRST_NAME,
  INNER_LOG,
  ENTRY_KIND,
  MISSING,
  NO_ENTRY,
  ENTRY_PREVIOUS,
  ENTRY_START,
  TRIVIA,
  type LogEntries,
  type LogEntry,
} from "./entries.js";
import type { SyntaxNode } from "./tree.js";

/** A `SyntaxNode` that may still change. */
interface DraftNode {
  kind: string;
  start: number;
  end: number;
  children: readonly DraftNode[];
}

interface Assembly {
  /** The nodes that have no parent yet. They cover the text up to `covered`. */
  readonly nodes: DraftNode[];
  covered: number;
  /** Named nodes that were found inside trivia, such as comments. */
  readonly namedTrivia: Set<DraftNode>;
}

const NO_CHILDREN: readonly DraftNode[] = Object.freeze([]);

const leaf = (kind: string, start: number, end: number): DraftNode => ({
  kind,
  start,
  end,
  children: NO_CHILDREN,
});

/** The text that a tree is for. Any between `start` and `begin` is a byte-order mark. */
export interface Extent {
  readonly start: number;
  readonly begin: number;
  readonly end: number;
}

export function assemble(
  entries: LogEntries,
  log: LogEntry,
  names: readonly string[],
  extent: Extent,
): SyntaxNode {
  const { fields, size } = entries;
  const nodes = extent.begin > extent.start ? [leaf("trivia", extent.start, extent.begin)] : [];
  const assembly: Assembly = { nodes, covered: extent.begin, namedTrivia: new Set() };
  // For each entry, how many nodes had no parent just after it.
  const heights = new Int32Array(size / ENTRY_SIZE);
  for (const entry of entriesInOrder(entries, log)) {
    const kind = fields[entry + ENTRY_KIND]!;
    const start = fields[entry + ENTRY_START]!;
    const end = fields[entry + ENTRY_END]!;
    if (kind > INNER_LOG) {
      coverUpTo(assembly, start);
      const first = firstNodeInside(nodes, heights[fields[entry + ENTRY_BEFORE]! / ENTRY_SIZE]!, start);
      if (kind === TRIVIA) addTrivia(assembly, first, end);
      else if (kind === ERROR) addErrorLeaf(assembly, first, end);
      else if (kind === MISSING) nodes.push(leaf("missing", end, end));
      else addNamed(assembly, first, names[kind - FIRST_NAME]!, start, end);
    }
    heights[entry / ENTRY_SIZE] = nodes.length;
  }
  coverUpTo(assembly, extent.end);
  return { kind: "root", start: extent.start, end: extent.end, children: nodes };
}

/** The entries of a log from first to last, with those of its inner logs. */
function entriesInOrder({ fields }: LogEntries, log: LogEntry): LogEntry[] {
  const backwards: LogEntry[] = [];
  for (const logs = [log]; logs.length > 0;) {
    let entry = logs.pop()!;
    for (
      ;
      entry !== NO_ENTRY && fields[entry + ENTRY_KIND] !== INNER_LOG;
      entry = fields[entry + ENTRY_PREVIOUS]!
    )
      backwards.push(entry);
    if (entry !== NO_ENTRY) logs.push(fields[entry + ENTRY_PREVIOUS]!, fields[entry + ENTRY_START]!);
  }
  return backwards.reverse();
}

/** Whatever no entry accounts for is a token. */
function coverUpTo(assembly: Assembly, offset: number, kind = "token"): void {
  if (offset <= assembly.covered) return;
  assembly.nodes.push(leaf(kind, assembly.covered, offset));
  assembly.covered = offset;
}

/**
 * The index of the first node inside an entry, among those since it began. A token that reaches over its start is
 * cut in two.
 */
function firstNodeInside(nodes: DraftNode[], first: number, start: number): number {
  if (first >= nodes.length) return nodes.length;
  const node = nodes[first]!;
  if (node.start >= start) return first;
  if (node.end > start)
    nodes.splice(first, 1, leaf("token", node.start, start), leaf("token", start, node.end));
  return first + 1;
}

function addErrorLeaf(assembly: Assembly, first: number, end: number): void {
  const start = assembly.nodes.splice(first)[0]?.start ?? assembly.covered;
  if (end > start) assembly.nodes.push(leaf("error", start, end));
  assembly.covered = end;
}

function addTrivia(assembly: Assembly, first: number, end: number): void {
  const hasParts = first < assembly.nodes.length;
  coverUpTo(assembly, end, "trivia");
  if (hasParts) markAsTrivia(assembly, first);
}

function markAsTrivia({ nodes, namedTrivia }: Assembly, first: number): void {
  const todo = nodes.slice(first);
  for (let node = todo.pop(); node; node = todo.pop()) {
    if (node.kind === "token") node.kind = "trivia";
    else if (node.kind !== "trivia" && !namedTrivia.has(node)) {
      namedTrivia.add(node);
      for (const child of node.children) todo.push(child);
    }
  }
}

/** Whether a node has text outside trivia. */
const hasTokens = ({ namedTrivia }: Assembly, node: DraftNode): boolean =>
  node.end > node.start && node.kind !== "trivia" && (namedTrivia.size === 0 || !namedTrivia.has(node));

/** A named node runs from its first part outside trivia to its last. What lies outside those is left to its parent. */
function addNamed(assembly: Assembly, first: number, kind: string, start: number, end: number): void {
  const { nodes } = assembly;
  coverUpTo(assembly, end);
  let from = first;
  let to = nodes.length;
  while (from < to && !hasTokens(assembly, nodes[from]!)) from++;
  while (from < to && !hasTokens(assembly, nodes[to - 1]!)) to--;
  if (from === to) from = to = first;
  const opens = from < to ? nodes[from]!.start : start;
  const closes = from < to ? nodes[to - 1]!.end : start;
  // Empty nodes that touch it are its own, and so is whatever is missing at its end.
  while (from > first && nodes[from - 1]!.start === opens) from--;
  while (to < nodes.length && nodes[to]!.end === closes) to++;
  for (let i = to + 1; i < nodes.length; i++)
    if (isAbsent(nodes[i]!)) nodes.splice(to++, 0, movedTo(nodes.splice(i, 1)[0]!, closes));

  const node = {
    kind,
    start: opens,
    end: closes,
    children: to === from + 1 ? [nodes[from]!] : nodes.slice(from, to),
  };
  if (from === to) return void nodes.splice(from, 0, node);
  nodes[from] = node;
  // Cheaper than `splice`, which would return the children in one more array.
  let height = from + 1;
  for (let i = to; i < nodes.length; i++) nodes[height++] = nodes[i]!;
  while (nodes.length > height) nodes.pop();
}

const isAbsent = (node: DraftNode): boolean =>
  node.start === node.end && (node.kind === "missing" || node.children.some(isAbsent));

const movedTo = ({ kind, children }: DraftNode, offset: number): DraftNode => ({
  kind,
  start: offset,
  end: offset,
  children: children.map((child) => movedTo(child, offset)),
});
