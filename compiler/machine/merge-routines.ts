import { fingerprinter } from "../analysis/fingerprint.js";
import { mapExpression } from "./expressions.js";
import { mapInstructions, type Machine, type Routine } from "./instructions.js";

/** Keeps one of each set of routines with the same code, as a grammar's helpers make them. */
export function mergeRoutines({ routines, entries }: Machine): Machine {
  const standIns = new Map<Routine, Routine>();
  const standInFor = (routine: Routine): Routine => standIns.get(routine) ?? routine;
  const fingerprint = fingerprinter((part) => part.kind === "subroutine" && standInFor(part as Routine));
  const byCode = new Map<string, Routine>();
  // Callees come after their callers, so going backwards lets a merge make callers alike too.
  for (const routine of routines.toReversed()) {
    const code = fingerprint({ ...routine });
    if (byCode.has(code)) standIns.set(routine, byCode.get(code)!);
    else byCode.set(code, routine);
  }

  const kept = routines.filter((routine) => !standIns.has(routine));
  for (const routine of kept) {
    routine.body = mapInstructions(routine.body, (instruction) => {
      if (!("value" in instruction)) return instruction;
      const value = mapExpression(instruction.value, (each) =>
        each.kind === "routine" ? { ...each, routine: standInFor(each.routine) } : each,
      );
      return { ...instruction, value };
    });
  }
  return { routines: kept, entries: new Map([...entries].map(([name, entry]) => [name, standInFor(entry)])) };
}
