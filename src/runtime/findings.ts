// The notes that one parser took, kept apart so that they can be made again somewhere else.
import { notesSince } from "./notes.js";
import { blankNote, NO_NOTES, NOTHING, type Note, type Run } from "./run.js";

export interface Findings {
  readonly notes: readonly Note[];
  readonly rejection: Note | undefined;
  /** Whether the parser recovered from an error, which did away with all the notes before it. */
  readonly isCleared: boolean;
  /** How many names at the front of each note's context came from outside the parser. */
  readonly contextDepth: number;
}

/** Sets the notes so far aside, since farther ones would crowd out the parser's own. Returns them. */
export function setNotesAside(run: Run): Note {
  const outer = run.notes;
  run.notes = blankNote(-1, outer);
  return outer;
}

/** The notes since `outer` was set aside. They are then added to those. */
export function takeFindings(run: Run, outer: Note): Findings {
  const findings = {
    notes: run.notes.offset < 0 ? [] : distinctNotes(run.notes),
    rejection: run.rejection,
    isCleared: run.notes.outer !== outer,
    contextDepth: run.context.length,
  };
  run.notes = outer;
  addFindings(run, findings);
  return findings;
}

export function addFindings(run: Run, { notes, rejection, isCleared, contextDepth }: Findings): void {
  const contextOf = (note: Note): string[] => run.context.concat(note.context!.slice(contextDepth));
  if (isCleared) run.notes = NO_NOTES;
  for (const note of notes) {
    const { offset, outer } = run.notes;
    const next = note.offset === offset ? run.notes : undefined;
    if (note.offset >= offset) run.notes = { ...note, context: contextOf(note), next, outer };
  }
  run.rejection = rejection && { ...rejection, context: contextOf(rejection) };
}

/** Equal for notes that add the same to an error. */
export const factsOf = ({ offset, expected, message, context, label, covered, opening }: Note): string =>
  JSON.stringify([offset, expected, message, context, label, covered, opening]);

/** Without this, each level of nested rules could double the list. */
function distinctNotes(list: Note): Note[] {
  const distinct: Note[] = [];
  for (const note of notesSince(list)) {
    const isSame = (other: Note): boolean =>
      other.message === note.message &&
      other.label === note.label &&
      other.opening?.index === note.opening?.index &&
      sameValues(other.expected, note.expected) &&
      sameValues(other.covered ?? NOTHING, note.covered ?? NOTHING) &&
      sameValues(other.context!, note.context!);
    if (!distinct.some(isSame)) distinct.push(note);
  }
  return distinct;
}

export function sameValues(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a === b || (a.length === b.length && a.every((value, i) => Object.is(value, b[i])));
}
