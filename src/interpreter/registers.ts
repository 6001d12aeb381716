import type { Cell, NodeOf } from "../core/node.js";
import { entryFor, read, write } from "./register-list.js";
import { succeed } from "./primitives.js";
import type { Step } from "./state.js";

export function scope(cell: Cell, initial: Step, body: Step): Step {
  return (state, start) => {
    const pos = initial(state, start);
    if (pos < 0) return pos;
    // A register that is in scope already keeps its place, or the list would grow with the depth of the input.
    const shadowed = entryFor(state.registers, cell);
    const { value, registers: outer } = state;
    state.registers = shadowed ? write(outer, cell, value) : { cell, value, outer };
    const end = body(state, pos);
    state.registers = shadowed ? write(state.registers, cell, shadowed.value) : state.registers.outer;
    return end;
  };
}

export function get({ cell }: NodeOf<"get">): Step {
  return (state, pos) => succeed(state, read(state.registers, cell), pos);
}

export function put({ cell }: NodeOf<"put">, operand: Step): Step {
  return (state, pos) => {
    const end = operand(state, pos);
    if (end >= 0) state.registers = write(state.registers, cell, state.value);
    return succeed(state, undefined, end);
  };
}
