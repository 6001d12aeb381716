import { formatMessage } from "./message.js";
import { farthestNotes } from "./notes.js";
import type { ParseError } from "./result.js";
import { positionAt, type Note, type Run } from "./run.js";

/** A number, a word, an operator, or else one character. */
const TOKEN = /^(?:\d+(?:\.\d+)?(?:e[+-]\d)?\w*|[\p{IDC}$]+|[-+*/%=<>!&|^~?:.]+|.?)/isu;
/** A stream keeps this much of the text after an error. */
const LONGEST_TOKEN = 120;

export function errorAt(
  run: Run,
  kind: ParseError["kind"],
  index: number,
  messages: string[],
  expected: string[] = [],
  notes?: readonly Note[],
): ParseError {
  const [token] = TOKEN.exec(run.input.slice(index, index + LONGEST_TOKEN))!;
  const [found] = token;
  const place = positionAt(run, index);
  const end = place.offset + token.length;
  const error = { kind, ...place, end, expected, found, messages, context: [], message: "" };
  error.message = formatMessage(error, run, index, notes);
  return error;
}

/** The error for a failure in the middle of a parse, which has left the cursor at `cursor`. */
export function syntaxError(run: Run, cursor: number): ParseError {
  return errorFromNotes(run, cursor, farthestNotes(run.notes));
}

export function errorFromNotes(run: Run, cursor: number, notes: readonly Note[]): ParseError {
  let { offset } = notes[0]!;
  if (offset < cursor) [offset, notes] = [cursor, []];
  const { rejection } = run;
  if (rejection && rejection.offset !== offset) [offset, notes] = [rejection.offset, [rejection]];

  const expected = [...new Set(notes.flatMap((note) => note.expected))].sort();
  const messages = [...new Set(notes.flatMap((note) => note.message ?? []))];
  const error = errorAt(run, "syntax", offset, messages, expected, notes);
  run.addContext?.(error, notes, run);
  return error;
}
