import { numbering } from "../analysis/fingerprint.js";
import { hasEffect, type Local } from "./expressions.js";
import {
  exits,
  innerBodies,
  localsRead,
  localWritten,
  type Body,
  type Instruction,
  type Label,
} from "./instructions.js";

/** A set of variables, as bits. */
export type Locals = bigint;

/** A variable is live where something may yet read the value that it holds. */
export interface Liveness {
  readonly bitOf: (variable: Local) => Locals;
  /** The variables that are live after each instruction that sets one. */
  readonly after: ReadonlyMap<Instruction, Locals>;
  /** Whether an instruction only sets a variable that is not live. */
  readonly isDead: (instruction: Instruction) => boolean;
}

/** If dead instructions are `"dropped"`, what only they read is not live either. */
export function findLiveness(routine: Body, deadCode: "dropped" | "kept"): Liveness {
  const numberOf = numbering();
  const bitOf = (variable: Local): Locals => 1n << BigInt(numberOf(variable));
  const after = new Map<Instruction, Locals>();
  const afterBlock = new Map<Label, Locals>();
  const atLoopHead = new Map<Label, Locals>();
  let hasGrown = true;

  const isDead = (instruction: Instruction): boolean =>
    (instruction.op === "assign" || instruction.op === "advance") &&
    !(after.get(instruction)! & bitOf(localWritten(instruction)!)) &&
    !hasEffect(instruction.value);

  const before = (body: Body, live: Locals): Locals => body.reduceRight(beforeOne, live);

  function beforeOne(live: Locals, instruction: Instruction): Locals {
    if (instruction.op === "jump") return afterBlock.get(instruction.label)!;
    if (instruction.op === "block" || instruction.op === "loop") {
      const { op, label, body } = instruction;
      afterBlock.set(label, live);
      if (op === "block") return before(body, live);
      const atHead = before(body, atLoopHead.get(label) ?? 0n);
      hasGrown ||= atHead !== atLoopHead.get(label);
      atLoopHead.set(label, atHead);
      return atHead;
    }
    const [written, arms] = [localWritten(instruction), innerBodies(instruction)];
    if (written) {
      // An instruction can stand in more than one place.
      after.set(instruction, live | (after.get(instruction) ?? 0n));
      if (deadCode === "dropped" && isDead(instruction)) return live;
      live &= ~bitOf(written);
    } else if (exits(instruction)) live = 0n;
    else if (arms.length > 0) live = arms.reduce((all, arm) => all | before(arm, live), 0n);
    return localsRead(instruction).reduce((all, variable) => all | bitOf(variable), live);
  }

  while (hasGrown) {
    hasGrown = false;
    before(routine, 0n);
  }
  return { bitOf, after, isDead };
}
