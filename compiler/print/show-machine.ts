import { constant, showTerm } from "../../src/core/term.js";
import type { Machine, Routine } from "../machine/instructions.js";
import { argumentList, primary, type Linker } from "./linker.js";
import { Scope } from "./names.js";
import { printRoutine } from "./print-routine.js";

/** Names everything in place, and inlines nothing. */
const SHOWING: Linker = {
  claim: (hint) => hint,
  helper: (name) => name,
  value: (value) => showTerm(constant(value)),
  constant: (_, code) => code,
  call: (callee, args) =>
    primary(`${Reflect.get(Object(callee), "name") || "<function>"}(${argumentList(args)})`),
  interpreter: () => "interpret",
};

/** The machine's states, with the grammar's callbacks by name. */
export function showMachine({ routines }: Machine): string {
  const names = new Map(routines.map((routine) => [routine, routine.hint]));
  const show = (routine: Routine): string =>
    `${routine.hint}:\n\t${printRoutine(routine, new Scope(SHOWING, names)).replaceAll("\n", "\n\t")}`;
  return routines.map(show).join("\n\n");
}
