import { CURSOR } from "./expressions.js";
import { mapBodies, type Body, type Instruction } from "./instructions.js";
import { findLiveness } from "./liveness.js";

/** Drops the assignments and moves that nothing depends on. One whose value has an effect keeps that. */
export function dropDeadCode(routine: Body): Body {
  const { bitOf, after, isDead } = findLiveness(routine, "dropped");
  const sweep = (body: Body): Body =>
    body.flatMap((instruction): Instruction[] => {
      if (isDead(instruction)) return [];
      if (instruction.op !== "assign") return [mapBodies(instruction, sweep)];
      const { target, value } = instruction;
      const isNeeded = target === CURSOR || after.get(instruction)! & bitOf(target);
      return [isNeeded ? instruction : { op: "evaluate", value }];
    });
  return sweep(routine);
}
