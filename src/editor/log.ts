// Makes a grammar log what a tree is made of: its named rules, its trivia, and what recovery did.
import { get, INDEX, newCell, pick, put, scope, tuple, UNIT_NODE } from "../core/build.js";
import { childrenOf, type Node, type NodeOf } from "../core/node.js";
import {
  addLogEntry,
  appendLog,
  ERROR,
  MISSING,
  newLog,
  TRIVIA,
  type LogEntries,
  type LogEntry,
} from "./entries.js";
import { rewriteUp } from "./copy.js";
import { compute, value } from "./nodes.js";

/** The registers for the `LogEntries`, and for the last `LogEntry` so far. */
export const ENTRIES = newCell();
export const LOG = newCell();

/** It reads the cursor and the log first, so that a left-recursive rule takes them from where it began. */
type Mark = NodeOf<"sequence"> & { readonly marks: number };

/** Says that what `operand` consumes is an entry of this kind. It does nothing until `withLog` has read it. */
export const mark = (kind: number, operand: Node): Mark => ({
  ...(pick(2, INDEX, get(LOG), operand) as NodeOf<"sequence">),
  marks: kind,
});

export const isMark = (node: Node): boolean => "marks" in node;

const valueIn = (entries: LogEntries): unknown => entries.value;

/** Makes the entry that a parser yields the last of the log, and yields the value that came with it. */
const advance = (entry: Node): Node => pick(1, put(LOG, entry), compute(valueIn, get(ENTRIES)));

/** `parts` yield where the entry starts, the log from then, and the value. */
const entryOf = (kind: number, ...parts: readonly Node[]): Node =>
  compute(addLogEntry, get(ENTRIES), value(kind), ...parts, INDEX, get(LOG));

/** Logs the text from `start` to the cursor as an error. */
export const logSkipped = (start: Node): Node => put(LOG, entryOf(ERROR, start, get(LOG), UNIT_NODE));

export const LOG_MISSING = put(LOG, entryOf(MISSING, INDEX, get(LOG), UNIT_NODE));

/** Runs a parser with a new log, and yields its value and that log. */
export const inOwnLog = (node: Node): Node =>
  scope(LOG, compute(newLog, get(ENTRIES)), tuple([node, get(LOG)]));

const afterMemo = (entries: LogEntries, [value, inner]: [unknown, LogEntry], log: LogEntry): LogEntry =>
  appendLog(entries, log, inner, value);

/** Makes a grammar write its log, and yields its value and that log. */
export function withLog(root: Node): Node {
  const logging = rewriteUp(root, (node) => {
    if (isMark(node)) return advance(entryOf((node as Mark).marks, ...childrenOf(node)));
    if (node.kind === "trivia") return advance(entryOf(TRIVIA, INDEX, get(LOG), node));
    if (node.kind !== "memo") return node;
    // It finds its entry only if the registers are as they were, so it starts a log of its own.
    return advance(compute(afterMemo, get(ENTRIES), { ...node, operand: inOwnLog(node.operand) }, get(LOG)));
  });
  return inOwnLog(logging);
}
