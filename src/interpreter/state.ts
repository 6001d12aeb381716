import { GrammarError } from "../core/grammar-error.js";
import type { Cell, Node } from "../core/node.js";
import type { Run } from "../runtime/run.js";
import type { Journal } from "./journal.js";

/** The registers in scope, innermost first. The list is immutable, so saving it is one assignment. */
export interface Bindings {
  readonly cell: Cell;
  readonly value: unknown;
  readonly outer: Bindings | undefined;
}

/** What the interpreter adds to a run. */
export interface State {
  readonly run: Run;
  /** The value of the step that last succeeded. */
  value: unknown;
  /** Stands for `run.notes`. */
  journal: Journal;
  bindings: Bindings | undefined;
  /** Whether `bindings` has the registers for trivia. */
  readonly tracksTrivia: boolean;
  /** Where the innermost span was entered. */
  spanBegin: number;
  /** Whether a parser from `flatMap` is running. */
  isDynamic: boolean;
  /** Whether such a parser has used a register from outside it, which no analysis could foresee. */
  hasHiddenUses: boolean;
}

/**
 * Parses from `pos`. Returns where it stopped, or `~cursor`, which is negative, if it failed. Each variable of a step
 * takes stack at every level of the input's nesting, so work before or after an operand is best done by a helper.
 */
export type Step = (state: State, pos: number) => number;

export type StepMaker = (node: Node) => Step;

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
