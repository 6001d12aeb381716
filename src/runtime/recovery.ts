// What `recover` and `required` do: first in both engines, then in compiled code, then in its error table.
import { syntaxError } from "./errors.js";
import { logEvent, onEvent } from "./events.js";
import type { ParseError } from "./result.js";
import { NO_NOTES, type Run } from "./run.js";
import { catchUp, failed, matched, openFrame, type Exit, type Part } from "./walker.js";

export function addError(run: Run, error: ParseError): ParseError {
  run.errors = { error, earlier: run.errors };
  run.recoveries++;
  return error;
}

/** For compiled code: adds the error for a failure at `cursor`, and returns it. */
export function reportAt(run: Run, cursor: number): ParseError {
  catchUp(run, cursor);
  logEvent(run, true);
  return addError(run, syntaxError(run, cursor));
}

export function walkReport(): Part {
  return (next) =>
    onEvent(({ run }) => {
      run.notes = NO_NOTES;
      return next;
    });
}

export function walkRecover(inner: Part, skip: Part): Part {
  const [body, skipping] = [inner(matched), skip(matched)];
  // If skipping fails, the original failure stands.
  const afterSkip: Exit = (walker, { start, notes, state: rejection, next }, hasMatched) => {
    if (hasMatched) return next;
    walker.pos = start;
    walker.run.notes = notes;
    walker.run.rejection = rejection;
    return failed;
  };
  return (next) => {
    const recover = onEvent((walker) => {
      const move = openFrame(walker, skipping, afterSkip, next, walker.run.rejection);
      walker.run.notes = NO_NOTES;
      return move;
    });
    const exit: Exit = ({ pos }, { start }, hasMatched) =>
      hasMatched ? next : pos > start ? recover : failed;
    return (walker) => openFrame(walker, body, exit, next);
  };
}
