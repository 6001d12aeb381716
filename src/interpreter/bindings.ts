import { GrammarError } from "../core/grammar-error.js";
import type { Cell } from "../core/node.js";

/** The registers in scope, innermost first. The list is immutable, so saving it is one assignment. */
export interface Bindings {
  readonly cell: Cell;
  readonly value: unknown;
  readonly outer: Bindings | undefined;
}

export function bindingOf(bindings: Bindings | undefined, cell: Cell): Bindings | undefined {
  while (bindings && bindings.cell !== cell) bindings = bindings.outer;
  return bindings;
}

export function read(bindings: Bindings | undefined, cell: Cell): unknown {
  const binding = bindingOf(bindings, cell);
  if (!binding) throw outOfScope(cell);
  return binding.value;
}

export function write(bindings: Bindings | undefined, cell: Cell, value: unknown): Bindings {
  if (!bindings) throw outOfScope(cell);
  const { outer } = bindings;
  if (bindings.cell === cell) return { cell, value, outer };
  return { cell: bindings.cell, value: bindings.value, outer: write(outer, cell, value) };
}

export function cellsIn(bindings: Bindings | undefined): Cell[] {
  const cells = new Set<Cell>();
  for (; bindings; bindings = bindings.outer) cells.add(bindings.cell);
  return [...cells];
}

function outOfScope(cell: Cell): GrammarError {
  return new GrammarError(
    "A parser from flatMap() uses the register made here outside its scope.",
    cell.site,
  );
}
