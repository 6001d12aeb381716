// Nearly every note is overtaken by a farther one, and never read. So the interpreter keeps a journal of the notes
// that it owes, and takes them only when something asks for them.
import { addNote, relabel } from "../runtime/notes.js";
import { blankNote, createRun, NO_NOTES, type Note, type Run } from "../runtime/run.js";

/** Changes the notes of a run, at an offset. */
export type Change = (run: Run, offset: number) => void;

/** The latest change at the farthest offset. A journal is immutable, so saving it is one assignment. */
export interface Journal {
  readonly offset: number;
  readonly change: Change | undefined;
  readonly context: readonly string[] | undefined;
  /** The change before this one at the same offset. */
  readonly earlier: Journal | undefined;
  /** The notes that an enclosing `memo` has set aside. */
  readonly outer: Note | undefined;
  /** The notes that it stands for, once they have been taken. */
  notes: Note | undefined;
}

/** The part of the interpreter's state that is needed here. */
interface NoteTaker {
  readonly run: Run;
  journal: Journal;
}

export function journalOf(notes: Note): Journal {
  const { offset, outer } = notes;
  return { offset, change: undefined, context: undefined, earlier: undefined, outer, notes };
}

export const EMPTY_JOURNAL = journalOf(NO_NOTES);
/** Every note lies before this one's offset, and so is ignored. */
export const IGNORING_ALL = journalOf(blankNote(2 ** 30 - 1));

/** Puts off a change, which must leave a note at `offset`. */
export function record(state: NoteTaker, offset: number, change: Change): void {
  const { journal } = state;
  if (offset < journal.offset) return;
  const earlier = offset === journal.offset ? journal : undefined;
  const { context } = state.run;
  state.journal = { offset, change, context, earlier, outer: journal.outer, notes: undefined };
}

/** The change that adds one note. */
export function noting(expected: readonly string[], message?: string): Change {
  return (run, offset) => addNote(run, offset, expected, message, run.context);
}

/** The change that puts a label in place of what was expected since `before`, by a parser that may have missed. */
export function relabelling(before: Journal, label: string, hasMissed: boolean): Change {
  return (run, start) => relabel(run, before.notes ?? NO_NOTES, start, label, hasMissed ? start : -1);
}

/** Makes the changes that a journal has put off, oldest first. */
export function notesOf(journal: Journal): Note {
  if (journal.notes) return journal.notes;
  const owed: Journal[] = [];
  for (let each: Journal | undefined = journal; each && !each.notes; each = each.earlier) owed.push(each);
  const scratch = createRun("", 0);
  for (const each of owed.reverse()) {
    scratch.notes = each.earlier?.notes ?? blankNote(-1, each.outer);
    scratch.context = each.context!;
    each.change!(scratch, each.offset);
    each.notes = scratch.notes;
  }
  return scratch.notes;
}

/** Runs helpers that read or change `run.notes`, which is out of date at any other time. */
export function withNotes<T>(state: NoteTaker, use: (run: Run) => T): T {
  const { run } = state;
  run.notes = notesOf(state.journal);
  const result = use(run);
  state.journal = journalOf(run.notes);
  return result;
}
