// What a message says beyond the fields of its error. A generated module has this only if its grammar can need it.
import { quoteText, type Draft } from "./message.js";
import { positionAt, type Note, type Run } from "./run.js";
import type { Part } from "./walker.js";

/** The message of a `filter` that was given none. */
export const STOCK_MESSAGE = "invalid value";
/** The lexer's message for a name that the language keeps for itself. */
const RESERVED = /^((keyword|operator) ".*") is reserved$/;

/** The word that an expected item stands for, if it is one. */
export const wordIn = (item: string): string | undefined => /^"(\p{L}\p{IDC}+)"$/u.exec(item)?.[1];

/** Improves a draft by the notes that its error was made of. */
export function reword(draft: Draft, notes: readonly Note[], run: Run): void {
  const remarks = new Set<string>();
  const candidates = new Set<string>();
  // A reserved word is spelt as it was meant.
  let isSlip = true;
  for (const { expected, covered = expected, message, label, opening } of notes) {
    for (const item of covered) candidates.add(item);
    const [, reserved, kind] = RESERVED.exec(message ?? "") ?? [];
    if (reserved) isSlip = false;
    if (opening) {
      const { line, column } = positionAt(run, opening.index);
      remarks.add(`${opening.text} at ${line}:${column}`);
    } else if (label && message === STOCK_MESSAGE) {
      if (!draft.expected.includes(label)) draft.expected = [...draft.expected, label].sort();
    } else if (label && reserved && label !== (kind === "keyword" ? "identifier" : kind)) {
      // The label is not the lexer's own, so a name was only one of the things that could stand here.
      draft.found = `the ${reserved}`;
    } else if (message !== undefined) remarks.add(message);
  }
  draft.remarks = [...remarks];
  const keyword = isSlip && nearestWord(draft.token, candidates);
  // With nothing expected, the first remark is the cause, and that must stay first.
  if (keyword)
    draft.remarks.splice(draft.expected.length > 0 ? 0 : 1, 0, `did you mean ${quoteText(keyword)}?`);
}

/** The expected word that `found` is most likely a slip for: one edit away, or two if either has four letters or more. */
function nearestWord(found: string, expected: ReadonlySet<string>): string | undefined {
  if (!/^\p{IDC}{2,}$/u.test(found)) return undefined;
  let nearest: string | undefined;
  let least = 3;
  for (const item of [...expected].sort()) {
    const word = wordIn(item);
    if (word === found) return undefined;
    const edits = word ? editDistance(found.toLowerCase(), word.toLowerCase()) : least;
    if (edits < least && 2 * edits <= Math.max(found.length, word!.length)) [nearest, least] = [word, edits];
  }
  return nearest;
}

/** How many characters must be added, dropped, changed, or swapped with the next, to turn one text into another. */
function editDistance(a: string, b: string): number {
  const rows: number[][] = [];
  for (let i = 0; i <= a.length; i++) {
    const row: number[] = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const byChange = i > 0 ? rows[i - 1]![j - 1]! + Number(a[i - 1] !== b[j - 1]) : j;
      const bySwap = isSwap ? rows[i - 2]![j - 2]! + 1 : byChange;
      row[j] = Math.min(byChange, bySwap, row[j - 1]! + 1, (rows[i - 1]?.[j] ?? j) + 1);
    }
  }
  return rows[a.length]![b.length]!;
}

/** The root of an error table whose messages are to be reworded. */
export function walkReworded(inner: Part): Part {
  return (next) => {
    const first = inner(next);
    return ({ run }) => {
      run.reword = reword;
      return first;
    };
  };
}
