import type { Node } from "../core/node.js";
import type { Run } from "../runtime/run.js";
import type { Journal } from "./journal.js";
import type { RegisterList } from "./register-list.js";

/** What the interpreter adds to a run. */
export interface State {
  readonly run: Run;
  /** The value of the step that last succeeded. */
  value: unknown;
  /** Stands for `run.notes`. */
  journal: Journal;
  registers: RegisterList | undefined;
  /** Whether `registers` has those for trivia. */
  readonly tracksTrivia: boolean;
  /** Where the innermost span was entered. */
  spanBegin: number;
  /** Whether a parser from `flatMap` is running. */
  isDynamic: boolean;
  /** Whether such a parser has used a register from outside it, which no analysis could foresee. */
  hasUnforeseenUses: boolean;
}

/**
 * Parses from `pos`. Returns where it stopped, or `~cursor`, which is negative, if it failed. Each variable of a step
 * takes stack at every level of the input's nesting, so work before or after an operand is best done by a helper.
 */
export type Step = (state: State, pos: number) => number;

/** Gives the step for a node, which is built once. */
export type StepMaker = (node: Node) => Step;
