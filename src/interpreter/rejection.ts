// `reject` and `relabel` of runtime/notes.ts change both the notes of a run and its rejection. The interpreter puts
// notes off, but needs the rejection at once, so it does that half here. To offer the halves apart in the runtime
// would make every generated module larger.
import { NOTHING, type Note, type Run } from "../runtime/run.js";
import { noting, record, type Journal } from "./journal.js";
import type { State } from "./state.js";

/** A filter refuses what began at `start`. Its message takes the place of all that was noted since `before`. */
export function recordRefusal(state: State, before: Journal, start: number, message: string): void {
  state.journal = before;
  record(state, start, noting(NOTHING, message));
  state.run.rejection = rejectionAt(start, message, state.run.context);
}

/** A labelled parser that began at `start` has failed. */
export function labelRejection(run: Run, start: number, label: string): void {
  const { rejection } = run;
  if (rejection?.offset === start)
    run.rejection = rejectionAt(start, rejection.message, rejection.context, label);
}

/** Always with the same fields, since a spread that adds one is very slow in some versions of V8. */
function rejectionAt(
  offset: number,
  message: Note["message"],
  context: Note["context"],
  label?: string,
): Note {
  return { offset, expected: NOTHING, message, context, next: undefined, outer: undefined, label };
}
