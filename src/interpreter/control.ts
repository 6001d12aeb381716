import { callbackOf, stageCall, type Callback } from "../core/evaluate.js";
import type { Cell, NodeOf } from "../core/node.js";
import { NOTHING } from "../runtime/run.js";
import { failAt, succeed } from "./primitives.js";
import { bindingOf, write, type State, type Step } from "./state.js";

/** Runs a step. If it fails without consuming, its writes to registers and its recovered errors are undone. */
export function tryStep(step: Step, state: State, pos: number): number {
  const { bindings } = state;
  const { errors } = state.run;
  const end = step(state, pos);
  if (end === ~pos) rewind(state, bindings, errors);
  return end;
}

function rewind(state: State, bindings: State["bindings"], errors: State["run"]["errors"]): void {
  state.bindings = bindings;
  state.run.errors = errors;
}

export function sequence(node: NodeOf<"sequence">, operands: readonly Step[]): Step {
  if (operands.length === 1 && node.combine.kind !== "lambda")
    return map(operands[0]!, callbackOf(node.combine));
  const { soft, combine: term } = node;
  const kept = term.kind === "lambda" && term.body.kind === "variable" ? term.params.indexOf(term.body) : -1;
  if (kept >= 0 && !soft) return keeping(kept, operands);
  const combine = stageCall(term);
  return (state, start) => {
    const { bindings } = state;
    const { errors } = state.run;
    const values = new Array<unknown>(operands.length);
    let pos = start;
    for (let i = 0; i < operands.length; i++) {
      const end = operands[i]!(state, pos);
      if (soft && end === ~pos) {
        rewind(state, bindings, errors);
        return ~start;
      }
      if (end < 0) return end;
      values[i] = state.value;
      pos = end;
    }
    return succeed(state, combine(values), pos);
  };
}

/** A sequence that yields one operand's value, and so needs no list of them. */
function keeping(kept: number, operands: readonly Step[]): Step {
  return (state, pos) => {
    let value: unknown;
    for (let i = 0; i < operands.length && pos >= 0; i++) {
      pos = operands[i]!(state, pos);
      if (i === kept) value = state.value;
    }
    return succeed(state, value, pos);
  };
}

/** A sequence of one, which needs no list of values. */
function map(operand: Step, f: Callback): Step {
  return (state, pos) => {
    const end = operand(state, pos);
    return end < 0 ? end : succeed(state, f(state.value), end);
  };
}

export function choice(operands: readonly Step[]): Step {
  const last = operands.length - 1;
  return (state, pos) => {
    for (let i = 0; i < last; i++) {
      const end = tryStep(operands[i]!, state, pos);
      if (end !== ~pos) return end;
    }
    return operands[last]!(state, pos);
  };
}

export function attempt(operand: Step): Step {
  return (state, pos) => {
    const { bindings } = state;
    const { errors } = state.run;
    const end = operand(state, pos);
    if (end >= 0) return end;
    rewind(state, bindings, errors);
    return ~pos;
  };
}

export function lookAhead(operand: Step): Step {
  return (state, pos) => {
    const { run, bindings } = state;
    const { notes, errors } = run;
    const end = operand(state, pos);
    rewind(state, bindings, errors);
    if (end < 0) return ~pos;
    run.notes = notes;
    return pos;
  };
}

export function notFollowedBy(operand: Step, expected = NOTHING): Step {
  const ahead = lookAhead(operand);
  return (state, pos) => {
    const { notes } = state.run;
    const matched = ahead(state, pos) >= 0;
    state.run.notes = notes;
    return matched ? failAt(state, pos, expected) : succeed(state, undefined, pos);
  };
}

export function branch(test: Step, yes: Step, no: Step): Step {
  return (state, start) => {
    const pos = test(state, start);
    return pos < 0 ? pos : (state.value ? yes : no)(state, pos);
  };
}

export function scope(cell: Cell, initial: Step, body: Step): Step {
  return (state, start) => {
    const pos = initial(state, start);
    if (pos < 0) return pos;
    // A register that is in scope already keeps its place, or the list would grow with the depth of the input.
    const shadowed = bindingOf(state.bindings, cell);
    const { value, bindings: outer } = state;
    state.bindings = shadowed ? write(outer, cell, value) : { cell, value, outer };
    const end = body(state, pos);
    state.bindings = shadowed ? write(state.bindings, cell, shadowed.value) : state.bindings.outer;
    return end;
  };
}
