import { mapExpression, type Expression, type Local } from "./expressions.js";
import { allInstructions, mapInstructions, type Body } from "./instructions.js";
import { findLiveness, type Locals } from "./liveness.js";

/** One variable of the output, and those of the machine that it stands for. */
interface Slot {
  readonly variable: Local;
  members: Locals;
  /** The variables that are live where a member is set. */
  rivals: Locals;
}

/**
 * Lets variables that are never live together be one. Until V8 optimises a function it gives each variable a
 * place on the stack, so this is what decides how deep an input can nest.
 */
export function shareVariables(routine: Body): Body {
  const { bitOf, after } = findLiveness(routine, "kept");
  const rivals = new Map<Local, Locals>();
  const copies: [Local, Local][] = [];
  for (const instruction of allInstructions(routine)) {
    if (instruction.op !== "assign" || !isShareable(instruction.target)) continue;
    const { target, value } = instruction;
    // A copy and its source hold the same value, so they can be live together.
    const same = value.kind === "variable" ? bitOf(value) : 0n;
    rivals.set(target, (rivals.get(target) ?? 0n) | (after.get(instruction)! & ~same));
    if (value.kind === "variable" && isShareable(value)) copies.push([target, value]);
  }

  const slots = new Map<Local, Slot>();
  for (const [variable, live] of rivals)
    slots.set(variable, { variable, members: bitOf(variable), rivals: live });
  const merge = (kept: Slot | undefined, other: Slot | undefined): boolean => {
    if (!kept || !other || kept === other || kept.variable.role !== other.variable.role) return false;
    if (kept.rivals & other.members || other.rivals & kept.members) return false;
    kept.members |= other.members;
    kept.rivals |= other.rivals;
    for (const [variable, slot] of slots) if (slot === other) slots.set(variable, kept);
    return true;
  };
  // Copies go first, since merging the two sides of one does away with it.
  for (const [target, source] of copies) merge(slots.get(target), slots.get(source));
  const kept: Slot[] = [];
  for (const slot of new Set(slots.values())) if (!kept.some((each) => merge(each, slot))) kept.push(slot);

  const slotOf = (variable: Local): Local => slots.get(variable)?.variable ?? variable;
  const rename = (each: Expression): Expression => (each.kind === "variable" ? slotOf(each) : each);
  return mapInstructions(routine, (instruction) => {
    if (!("value" in instruction)) return instruction;
    const value = mapExpression(instruction.value, rename);
    if (instruction.op === "store")
      return { op: "store", place: mapExpression(instruction.place, rename), value };
    if (instruction.op !== "assign") return { ...instruction, value };
    const target = slotOf(instruction.target);
    return target === value ? [] : { op: "assign", target, value };
  });
}

const isShareable = ({ role }: Local): boolean => role === "value" || role === "start" || role === "count";
