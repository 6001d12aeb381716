import { effectsOf, holds } from "../analysis/effects.js";
import { callbackOf } from "../core/evaluate.js";
import type { NodeOf } from "../core/node.js";
import { recall, remember } from "../runtime/memo.js";
import * as notes from "../runtime/notes.js";
import { abandonRecovery, beginRecovery } from "../runtime/recovery.js";
import { traceEntry, traceExit } from "../runtime/trace.js";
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
    notes.reject(state.run, before, pos, message(state.value));
    return ~end;
  };
}

export function recover(node: NodeOf<"recover">, operand: Step, skip: Step): Step {
  const fallback = callbackOf(node.fallback);
  return (state, pos) => {
    const failed = operand(state, pos);
    if (failed >= 0 || failed === ~pos) return failed;
    const { run, bindings } = state;
    const recovery = beginRecovery(run, ~failed);
    const end = skip(state, ~failed);
    if (end >= 0) return succeed(state, fallback(recovery.error), end);
    abandonRecovery(run, recovery);
    state.bindings = bindings;
    return failed;
  };
}

export function memo(node: NodeOf<"memo">, operand: Step): Step {
  // A parser from flatMap may use any register in scope.
  const known = holds(node, "flatMap") ? undefined : effectsOf(node).uses;
  const withTrivia = known && meetsTrivia(node) ? [...known, ...TRIVIA_CELLS] : known;
  return (state, pos) => {
    const cells = (state.tracksTrivia ? withTrivia : known) ?? cellsIn(state.bindings);
    const registers = (): unknown[] => cells.map((cell) => read(state.bindings, cell));
    const entry = recall(state.run, node, pos, known ? registers() : [...registers(), ...cells]);
    if (!entry.known) {
      const end = operand(state, pos);
      remember(state.run, entry, end, state.value, registers());
    }
    cells.forEach((cell, i) => (state.bindings = write(state.bindings, cell, entry.outputs[i])));
    return succeed(state, entry.value, entry.end);
  };
}
