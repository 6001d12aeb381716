import { mayRecover } from "../analysis/effects.js";
import type { NodeOf } from "../core/node.js";
import { NOTHING } from "../runtime/run.js";
import { IGNORING_ALL, noting } from "./journal.js";
import { missAt, succeed } from "./primitives.js";
import type { Alternatives } from "./shortlist.js";
import type { State, Step } from "./state.js";

/** Runs a step. If it fails without consuming, its writes to registers and its recovered errors are undone. */
export function tryStep(step: Step, state: State, pos: number): number {
  const { registers } = state;
  const { errors } = state.run;
  const end = step(state, pos);
  if (end === ~pos) rewind(state, registers, errors);
  return end;
}

/** Undoes the writes to registers, and the recovered errors, since these were saved. */
export function rewind(state: State, registers: State["registers"], errors: State["run"]["errors"]): void {
  state.registers = registers;
  state.run.errors = errors;
}

export function choice(alternatives: Alternatives): Step {
  return (state, pos) => {
    const steps = alternatives.shortlistAt(state, pos);
    const { registers } = state;
    const { errors } = state.run;
    for (let i = 0; ; i++) {
      const end = steps[i]!(state, pos);
      if (end !== ~pos || i === steps.length - 1) return end;
      rewind(state, registers, errors);
    }
  };
}

export function attempt(operand: Step): Step {
  return (state, pos) => {
    const { registers } = state;
    const { errors } = state.run;
    const end = operand(state, pos);
    if (end >= 0) return end;
    rewind(state, registers, errors);
    return ~pos;
  };
}

export function lookAhead(operand: Step): Step {
  return (state, pos) => {
    const { registers, journal } = state;
    const { errors } = state.run;
    const end = operand(state, pos);
    rewind(state, registers, errors);
    if (end < 0) return ~pos;
    state.journal = journal;
    return pos;
  };
}

export function notFollowedBy(node: NodeOf<"notFollowedBy">, operand: Step): Step {
  const needsNotes = mayRecover(node);
  const note = noting(node.expected ?? NOTHING);
  return (state, pos) => {
    const { registers, journal } = state;
    const { errors } = state.run;
    if (!needsNotes) state.journal = IGNORING_ALL;
    const end = operand(state, pos);
    rewind(state, registers, errors);
    state.journal = journal;
    return end < 0 ? succeed(state, undefined, pos) : missAt(state, pos, note);
  };
}

export function branch(test: Step, yes: Step, no: Step): Step {
  return (state, start) => {
    const pos = test(state, start);
    return pos < 0 ? pos : (state.value ? yes : no)(state, pos);
  };
}
