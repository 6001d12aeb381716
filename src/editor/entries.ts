// The log of a parse: an entry for each named rule, run of trivia, error and missing part, in the order that they end.
// An entry is never changed, and each points to the one before. So a parser need only hold the last in a register,
// and backtracking keeps its log right. They are numbers in one array, since objects would mostly keep the garbage
// collector busy.

/** An index into `LogEntries.fields`. */
export type LogEntry = number;

export interface LogEntries {
  fields: Int32Array;
  size: number;
  /** The value of the parser that was logged last, on its way out. */
  value: unknown;
}

// The fields of an entry.
export const ENTRY_KIND = 0;
/** The cursor before and after its parser, so these take in any trivia at its ends. */
export const ENTRY_START = 1;
export const ENTRY_END = 2;
/** The last entry from before it began. Those in between are its parts. */
export const ENTRY_BEFORE = 3;
/** The last entry from before it ended: its last part, if it has any. */
export const ENTRY_PREVIOUS = 4;
export const ENTRY_SIZE = 5;

export const NO_ENTRY = -1;

// The kinds of entry.
/** It makes no node. */
const BLANK = 0;
/** It stands for a whole other log, whose last entry is in its `ENTRY_START`. */
export const INNER_LOG = 1;
export const TRIVIA = 2;
export const ERROR = 3;
export const MISSING = 4;
/** The names of a tree count on from here. */
export const FIRST_NAME = 5;

export const newEntries = (input: string): LogEntries => ({
  fields: new Int32Array(input.length + 16 * ENTRY_SIZE),
  size: 0,
  value: undefined,
});

export function addLogEntry(
  entries: LogEntries,
  kind: number,
  start: number,
  before: LogEntry,
  value: unknown,
  end: number,
  previous: LogEntry,
): LogEntry {
  const entry = entries.size;
  const fields = entry + ENTRY_SIZE > entries.fields.length ? grow(entries) : entries.fields;
  fields[entry + ENTRY_KIND] = kind;
  fields[entry + ENTRY_START] = start;
  fields[entry + ENTRY_END] = end;
  fields[entry + ENTRY_BEFORE] = before;
  fields[entry + ENTRY_PREVIOUS] = previous;
  entries.size = entry + ENTRY_SIZE;
  entries.value = value;
  return entry;
}

function grow(entries: LogEntries): Int32Array {
  const fields = new Int32Array(2 * entries.fields.length);
  fields.set(entries.fields);
  return (entries.fields = fields);
}

export const newLog = (entries: LogEntries): LogEntry => appendLeaf(entries, NO_ENTRY, BLANK, 0, 0);

/** The log with one more entry, which has no parts. */
export const appendLeaf = (
  entries: LogEntries,
  log: LogEntry,
  kind: number,
  start: number,
  end: number,
): LogEntry => addLogEntry(entries, kind, start, log, undefined, end, log);

/** The log with all the entries of another after it. */
export const appendLog = (entries: LogEntries, log: LogEntry, inner: LogEntry, value?: unknown): LogEntry =>
  addLogEntry(entries, BLANK, 0, log, value, 0, appendLeaf(entries, log, INNER_LOG, inner, 0));

/** Where the run of trivia starts that ends at `index`, with the last entry of a log. */
export function startOfTrivia({ fields }: LogEntries, log: LogEntry, index: number): number {
  let start = index;
  for (
    let entry = log;
    fields[entry + ENTRY_KIND] === TRIVIA && fields[entry + ENTRY_END] === start;
    entry = fields[entry + ENTRY_BEFORE]!
  )
    start = fields[entry + ENTRY_START]!;
  return start;
}
