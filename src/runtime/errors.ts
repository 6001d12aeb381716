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
  context: string[] = [],
  notes?: readonly Note[],
): ParseError {
  const [token] = TOKEN.exec(run.input.slice(index, index + LONGEST_TOKEN))!;
  const [found] = token;
  const place = positionAt(run, index);
  const end = place.offset + token.length;
  const error = { kind, ...place, end, expected, found, messages, context, message: "" };
  error.message = formatMessage(error, run, index, notes);
  return error;
}

/** The error for the failure that has left the cursor at `cursor`. */
export function syntaxError(run: Run, cursor: number): ParseError {
  let notes = farthestNotes(run.notes);
  let { offset } = notes[0]!;
  if (offset < cursor) [offset, notes] = [cursor, []];
  const { rejection } = run;
  if (rejection && rejection.offset !== offset) [offset, notes] = [rejection.offset, [rejection]];

  const expected = [...new Set(notes.flatMap((note) => note.expected))].sort();
  const messages = [...new Set(notes.flatMap((note) => note.message ?? []))];
  // The context is what the notes have in common, counting those that say nothing only if all are so.
  const telling = notes.filter((note) => note.expected.length > 0 || note.message !== undefined);
  let shared: string[] | undefined;
  for (const { context } of telling.length > 0 ? telling : notes) {
    if (!context) continue;
    shared ??= [...context];
    for (let i = 0; i < shared.length; i++) if (shared[i] !== context[i]) shared.length = i;
  }
  return errorAt(run, "syntax", offset, messages, expected, shared ?? [...run.context], notes);
}
