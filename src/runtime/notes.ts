import { NOTHING, type Note, type Run } from "./run.js";

export function addNote(
  run: Run,
  offset: number,
  expected: readonly string[],
  message: string | undefined,
  context: readonly string[] | undefined,
): void {
  const { notes } = run;
  if (offset < notes.offset) return;
  const next = offset === notes.offset ? notes : undefined;
  run.notes = { offset, expected, message, context, next, outer: notes.outer };
}

/** A primitive fails at `pos`. */
export function miss(run: Run, pos: number, expected: readonly string[], message?: string): void {
  run.rejection = undefined;
  addNote(run, pos, expected, message, run.context);
}

/** A filter refuses what began at `start`. `before` holds the notes from that moment. */
export function reject(run: Run, before: Note, start: number, message: string): void {
  const { context } = run;
  run.notes = before;
  addNote(run, start, NOTHING, message, context);
  run.rejection = { offset: start, expected: NOTHING, message, context, next: undefined, outer: undefined };
}

/** Drops what was noted since `before`. */
export function forget(run: Run, before: Note): void {
  run.notes = before;
  run.rejection = undefined;
}

/** The notes in a list that are newer than `before`, oldest first. */
export function notesSince(notes: Note, before?: Note): Note[] {
  const newer: Note[] = [];
  for (let note: Note | undefined = notes; note && note !== before; note = note.next) newer.push(note);
  return newer.reverse();
}

/** The notes at the farthest offset, oldest first, with those that a `memo` has set aside. */
export function farthestNotes(list: Note): Note[] {
  const outer = list.outer ? farthestNotes(list.outer) : [];
  const offset = outer[0]?.offset ?? -1;
  return offset > list.offset ? outer : [...(offset < list.offset ? [] : outer), ...notesSince(list)];
}

/** Puts `label` in place of what was expected at `start` since `before`. `failedAt` is the cursor of a failure. */
export function relabel(run: Run, before: Note, start: number, label: string, failedAt = -1): void {
  if (failedAt >= 0 && run.rejection?.offset === start) run.rejection = { ...run.rejection, label };
  if (run.notes.offset > start) return;
  let isNoted = false;
  if (run.notes.offset === start && run.notes !== before) {
    const newer = notesSince(run.notes, before);
    let next = newer[0]!.next;
    for (const { offset, expected: own, message, context, outer, covered = own, opening } of newer) {
      isNoted ||= own.length > 0;
      const expected = own.length > 0 ? [label] : NOTHING;
      // Not a spread: one that adds fields is very slow in some versions of V8.
      run.notes = next = { offset, expected, message, context, next, outer, label, covered, opening };
    }
  }
  if (failedAt === start && !isNoted) addNote(run, start, [label], undefined, run.context);
}

export function explain(run: Run, start: number, message: string): void {
  addNote(run, start, NOTHING, message, run.context);
}

/**
 * What opened at `index` has failed at `pos`. If the last note is from there and has `message`, it is shown as `text`
 * and the place of that opening.
 */
export function noteOpening(run: Run, index: number, pos: number, text: string, message?: string): void {
  const { notes } = run;
  const fits = pos > index && notes.offset === pos && notes.message === message && !notes.opening;
  if (fits) run.notes = { ...notes, opening: { text, index } };
}
