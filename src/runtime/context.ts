// The names that `context()` gives to an error. A generated module has this only if its grammar can need it.
import { remarkStart } from "./message.js";
import type { ParseError } from "./result.js";
import type { Note, Run } from "./run.js";

/** Puts in an error the context that its notes have in common. */
export function addContext(error: ParseError, notes: readonly Note[], run: Run): void {
  // Notes that say nothing count only if all are so.
  const telling = notes.filter((note) => note.expected.length > 0 || note.message !== undefined);
  const contexts = (telling.length > 0 ? telling : notes).flatMap(({ context }) =>
    context ? [context] : [],
  );
  const names = contexts.reduce(commonPrefix, contexts[0] ?? run.context);
  if (names.length === 0) return;
  const shown = names.length > 6 ? [...names.slice(0, 2), "…", ...names.slice(-3)] : names;
  error.context = [...names];
  error.message += `${remarkStart(error.line)}in ${shown.join(" > ")}`;
}

function commonPrefix(a: readonly string[], b: readonly string[]): readonly string[] {
  const parting = a.findIndex((name, i) => name !== b[i]);
  return parting < 0 ? a : a.slice(0, parting);
}
