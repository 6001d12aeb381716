import { GrammarError } from "../core/grammar-error.js";
import type { Cell } from "../core/node.js";

/** The registers in scope, innermost first. The list is immutable, so saving it is one assignment. */
export interface RegisterList {
  readonly cell: Cell;
  readonly value: unknown;
  readonly outer: RegisterList | undefined;
}

export function entryFor(registers: RegisterList | undefined, cell: Cell): RegisterList | undefined {
  while (registers && registers.cell !== cell) registers = registers.outer;
  return registers;
}

export function read(registers: RegisterList | undefined, cell: Cell): unknown {
  const entry = entryFor(registers, cell);
  if (!entry) throw outOfScope(cell);
  return entry.value;
}

export function write(registers: RegisterList | undefined, cell: Cell, value: unknown): RegisterList {
  if (!registers) throw outOfScope(cell);
  const { outer } = registers;
  if (registers.cell === cell) return { cell, value, outer };
  return { cell: registers.cell, value: registers.value, outer: write(outer, cell, value) };
}

export function cellsIn(registers: RegisterList | undefined): Cell[] {
  const cells = new Set<Cell>();
  for (; registers; registers = registers.outer) cells.add(registers.cell);
  return [...cells];
}

function outOfScope(cell: Cell): GrammarError {
  return new GrammarError(
    "A parser from flatMap() uses the register made here outside its scope.",
    cell.site,
  );
}
