import { effectsOf, holds } from "../analysis/effects.js";
import { callbackOf } from "../core/evaluate.js";
import type { NodeOf } from "../core/node.js";
import { syntaxError } from "../runtime/errors.js";
import { addFindings } from "../runtime/findings.js";
import { beginMemoNotes, endMemoNotes, recall, remember } from "../runtime/memo.js";
import * as notes from "../runtime/notes.js";
import { addError } from "../runtime/recovery.js";
import { blankNote, NO_NOTES, NOTHING, type Run } from "../runtime/run.js";
import { traceEntry, traceExit } from "../runtime/trace.js";
import type { ParseError } from "../runtime/result.js";
import { succeed } from "./primitives.js";
import { meetsTrivia, TRIVIA_CELLS } from "./spans.js";
import { cellsIn, read, write, type Step } from "./state.js";

export function label(operand: Step, text: string): Step {
  return (state, pos) => {
    const before = state.run.notes;
    const end = operand(state, pos);
    notes.relabel(state.run, before, pos, text, ~end);
    return end;
  };
}

export function hide(operand: Step): Step {
  return (state, pos) => {
    const before = state.run.notes;
    const end = operand(state, pos);
    if (end >= 0 || end === ~pos) notes.forget(state.run, before);
    return end;
  };
}

export function explain(operand: Step, message: string): Step {
  return (state, pos) => {
    const end = operand(state, pos);
    if (end === ~pos) notes.explain(state.run, pos, message);
    return end;
  };
}

export function opening({ text, message }: NodeOf<"opening">, operand: Step): Step {
  return (state, pos) => {
    const end = operand(state, pos);
    if (end < 0) notes.noteOpening(state.run, pos, ~end, text, message);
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
    const before = state.run.notes;
    const end = operand(state, pos);
    if (end < 0 || accept(state.value)) return end;
    notes.reject(state.run, before, pos, String(message(state.value)));
    return ~end;
  };
}

/** Makes an error of the notes so far, and starts afresh. */
function keepError(run: Run, cursor: number): ParseError {
  const error = addError(run, syntaxError(run, cursor));
  run.notes = NO_NOTES;
  return error;
}

export function report(node: NodeOf<"report">): Step {
  const fallback = callbackOf(node.fallback);
  return (state, pos) => succeed(state, fallback(keepError(state.run, pos)), pos);
}

export function recover(node: NodeOf<"recover">, operand: Step, skip: Step): Step {
  const fallback = callbackOf(node.fallback);
  return (state, pos) => {
    const failed = operand(state, pos);
    if (failed >= 0 || failed === ~pos) return failed;
    const { run, bindings } = state;
    const { notes, rejection, errors } = run;
    const error = keepError(run, ~failed);
    const end = skip(state, ~failed);
    if (end >= 0) return succeed(state, fallback(error), end);
    Object.assign(run, { notes, rejection, errors });
    state.bindings = bindings;
    return failed;
  };
}

/** Every note lies before this one, and so is ignored. */
const IGNORING_ALL = blankNote(2 ** 30 - 1);

export function quiet(node: NodeOf<"quiet">, operand: Step): Step {
  // A parser from flatMap may recover, and needs notes of its own for that.
  const blank = holds(node, "flatMap") ? NO_NOTES : IGNORING_ALL;
  return (state, pos) => {
    const { run } = state;
    const { notes, rejection, context } = run;
    Object.assign(run, { notes: blank, context: NOTHING });
    const end = operand(state, pos);
    Object.assign(run, { notes, rejection, context });
    return end;
  };
}

export function resume(operand: Step, skip: Step): Step {
  return (state, pos) => {
    const failed = operand(state, pos);
    if (failed >= 0 || failed === ~pos) return failed;
    const { bindings } = state;
    const end = skip(state, ~failed);
    if (end >= 0) return end;
    state.bindings = bindings;
    return failed;
  };
}

export function memo(node: NodeOf<"memo">, operand: Step): Step {
  const { uses } = effectsOf(node);
  const withTrivia = meetsTrivia(node) ? [...uses, ...TRIVIA_CELLS] : uses;
  const mayHideUses = holds(node, "flatMap");
  // Compiled code cannot share its tables with the parsers from flatMap, so nor does this.
  const [table, dynamicTable] = [Symbol(), Symbol()];
  return (state, pos) => {
    const { run } = state;
    const usesAny = mayHideUses && state.hasHiddenUses;
    const cells = usesAny ? cellsIn(state.bindings) : state.tracksTrivia ? withTrivia : uses;
    const registers = (): unknown[] => cells.map((cell) => read(state.bindings, cell));
    const inputs = usesAny ? [...registers(), ...cells] : registers();
    const entry = recall(run, state.isDynamic ? dynamicTable : table, pos, inputs);
    if (entry.isKnown) {
      addFindings(run, entry.findings!);
      cells.forEach((cell, i) => (state.bindings = write(state.bindings, cell, entry.outputs[i])));
      return succeed(state, entry.value, entry.end);
    }
    beginMemoNotes(run, entry);
    const end = operand(state, pos);
    endMemoNotes(run, entry);
    const areInputsComplete = usesAny || !(mayHideUses && state.hasHiddenUses);
    if (areInputsComplete) remember(run, entry, end, state.value, registers());
    return end;
  };
}
