// The steps that word errors, or go on after them.
import { holds, mayRecover } from "../analysis/effects.js";
import { outcomesOf } from "../analysis/outcomes.js";
import { NONE } from "../core/char-mask.js";
import { callbackOf } from "../core/evaluate.js";
import type { NodeOf } from "../core/node.js";
import { syntaxError } from "../runtime/errors.js";
import { noteOpening } from "../runtime/notes.js";
import { addError } from "../runtime/recovery.js";
import { NOTHING } from "../runtime/run.js";
import { traceEntry, traceExit } from "../runtime/trace.js";
import type { ParseError } from "../runtime/result.js";
import { EMPTY_JOURNAL, IGNORING_ALL, noting, record, relabelling, withNotes } from "./journal.js";
import { succeed } from "./primitives.js";
import { labelRejection, recordRefusal } from "./rejection.js";
import type { State, Step } from "./state.js";

export function label(operand: Step, text: string): Step {
  return (state, pos) => {
    const before = state.journal;
    const end = operand(state, pos);
    if (end < 0) labelRejection(state.run, pos, text);
    if (end !== ~pos && (state.journal.offset !== pos || state.journal === before)) return end;
    // Holding on to a journal from an earlier offset would keep every one before it in memory.
    record(state, pos, relabelling(before.offset === pos ? before : EMPTY_JOURNAL, text, end === ~pos));
    return end;
  };
}

export function hide(node: NodeOf<"hide">, operand: Step): Step {
  // Its notes are kept only if it breaks, and read only if it recovers.
  const needsNotes = outcomesOf(node).breaks !== NONE || mayRecover(node);
  return (state, pos) => {
    const before = state.journal;
    if (!needsNotes) state.journal = IGNORING_ALL;
    const end = operand(state, pos);
    if (end < 0 && end !== ~pos) return end;
    state.journal = before;
    state.run.rejection = undefined;
    return end;
  };
}

export function explain(operand: Step, message: string): Step {
  const note = noting(NOTHING, message);
  return (state, pos) => {
    const end = operand(state, pos);
    if (end === ~pos) record(state, pos, note);
    return end;
  };
}

export function opening({ text, message }: NodeOf<"opening">, operand: Step): Step {
  const noteFailure = (state: State, start: number, cursor: number): void =>
    withNotes(state, (run) => noteOpening(run, start, cursor, text, message));
  return (state, pos) => {
    const end = operand(state, pos);
    if (~end > pos) noteFailure(state, pos, ~end);
    return end;
  };
}

export function context(operand: Step, name: string): Step {
  return (state, pos) => {
    const outer = state.run.context;
    state.run.context = [...outer, name];
    const end = operand(state, pos);
    state.run.context = outer;
    return end;
  };
}

export function debug(operand: Step, name: string): Step {
  return (state, pos) => {
    traceEntry(state.run, name, pos);
    const end = operand(state, pos);
    traceExit(state.run, name, end);
    return end;
  };
}

export function filter(node: NodeOf<"filter">, operand: Step): Step {
  const accept = callbackOf(node.accept);
  const message = callbackOf(node.message);
  return (state, pos) => {
    const before = state.journal;
    const end = operand(state, pos);
    if (end < 0 || accept(state.value)) return end;
    recordRefusal(state, before, pos, String(message(state.value)));
    return ~end;
  };
}

/** Makes an error of the notes so far, and starts afresh. */
function keepError(state: State, cursor: number): ParseError {
  const error = withNotes(state, (run) => addError(run, syntaxError(run, cursor)));
  state.journal = EMPTY_JOURNAL;
  return error;
}

export function report(node: NodeOf<"report">): Step {
  const fallback = callbackOf(node.fallback);
  return (state, pos) => succeed(state, fallback(keepError(state, pos)), pos);
}

export function recover(node: NodeOf<"recover">, operand: Step, skip: Step): Step {
  const fallback = callbackOf(node.fallback);
  return (state, pos) => {
    const failed = operand(state, pos);
    if (failed >= 0 || failed === ~pos) return failed;
    const { run, journal, registers } = state;
    const { rejection, errors } = run;
    const error = keepError(state, ~failed);
    const end = skip(state, ~failed);
    if (end >= 0) return succeed(state, fallback(error), end);
    Object.assign(run, { rejection, errors });
    Object.assign(state, { journal, registers });
    return failed;
  };
}

export function quiet(node: NodeOf<"quiet">, operand: Step): Step {
  // A parser from flatMap may recover, and needs notes of its own for that.
  const blank = holds(node, "flatMap") ? EMPTY_JOURNAL : IGNORING_ALL;
  return (state, pos) => {
    const { run, journal } = state;
    const { context } = run;
    state.journal = blank;
    run.context = NOTHING;
    const end = operand(state, pos);
    state.journal = journal;
    run.rejection = undefined;
    run.context = context;
    return end;
  };
}

export function resume(operand: Step, skip: Step): Step {
  return (state, pos) => {
    const failed = operand(state, pos);
    if (failed >= 0 || failed === ~pos) return failed;
    const { registers } = state;
    const end = skip(state, ~failed);
    if (end >= 0) return end;
    state.registers = registers;
    return failed;
  };
}
