import { effectsOf, holds, meetsTrivia } from "../analysis/effects.js";
import type { NodeOf } from "../core/node.js";
import { addFindings } from "../runtime/findings.js";
import { beginMemoNotes, endMemoNotes, recall, remember } from "../runtime/memo.js";
import { cellsIn, read, write } from "./register-list.js";
import { withNotes } from "./journal.js";
import { succeed } from "./primitives.js";
import { TRIVIA_CELLS, withStandardTrivia } from "./spans.js";
import type { Step } from "./state.js";

/** An entry is reused at the same offset, if the registers that the operand uses have the same values. */
export function memo(node: NodeOf<"memo">, operand: Step): Step {
  const { uses } = effectsOf(node);
  const usesWithTrivia = meetsTrivia(node) ? [...uses, ...TRIVIA_CELLS] : uses;
  const holdsFlatMap = holds(node, "flatMap");
  // Compiled code cannot share its tables with the parsers from flatMap, so nor does this.
  const [table, dynamicTable] = [Symbol(), Symbol()];
  const step: Step = (state, pos) => {
    const { run } = state;
    // Once a parser from flatMap has used a register from outside it, any register in scope may matter.
    const mayUseAny = holdsFlatMap && state.hasUnforeseenUses;
    const cells = mayUseAny ? cellsIn(state.registers) : state.tracksTrivia ? usesWithTrivia : uses;
    const values = (): unknown[] => cells.map((cell) => read(state.registers, cell));
    const inputs = mayUseAny ? [...values(), ...cells] : values();
    const entry = withNotes(state, () => recall(run, state.isDynamic ? dynamicTable : table, pos, inputs));
    if (entry.isKnown) {
      withNotes(state, () => addFindings(run, entry.findings!));
      cells.forEach((cell, i) => (state.registers = write(state.registers, cell, entry.outputs[i])));
      return succeed(state, entry.value, entry.end);
    }
    withNotes(state, () => beginMemoNotes(run, entry));
    const end = operand(state, pos);
    withNotes(state, () => endMemoNotes(run, entry));
    // If that has only just happened, the inputs may lack a register that mattered.
    const areInputsShort = !mayUseAny && holdsFlatMap && state.hasUnforeseenUses;
    if (!areInputsShort) remember(run, entry, end, state.value, values());
    return end;
  };
  return meetsTrivia(node) ? withStandardTrivia(step) : step;
}
