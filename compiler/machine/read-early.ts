import { exits, moves, READ, type Body, type Instruction, type Label } from "./instructions.js";

/**
 * Adds a read just after each move from which every path reads anyway. No path reads more, but the reads
 * after joins and at the heads of loops become redundant, and the next pass drops them.
 */
export function readEarly(body: Body): Body {
  const readsAfter = new Map<Label, boolean>();

  /** The new body, and whether every path from its start reads before it moves. */
  function visit(instructions: Body, willRead: boolean): [Body, boolean] {
    const reversed: Instruction[] = [];
    for (let instruction of instructions.toReversed()) {
      if (instruction.op === "read") willRead = true;
      else if (exits(instruction)) willRead = false;
      else if (instruction.op === "jump") willRead = readsAfter.get(instruction.label)!;
      else if (moves(instruction)) {
        if (willRead) reversed.push(READ);
        willRead = false;
      } else if (instruction.op === "if") {
        const [yes, yesReads] = visit(instruction.yes, willRead);
        const [no, noReads] = visit(instruction.no, willRead);
        instruction = { ...instruction, yes, no };
        willRead = yesReads && noReads;
      } else if (instruction.op === "block" || instruction.op === "loop") {
        readsAfter.set(instruction.label, willRead);
        // `loop { read; … }` becomes `read; loop { …; read }`.
        const rotates = instruction.op === "loop" && startsWithRead(instruction.body);
        const [inner, innerReads] = visit(instruction.body, instruction.op === "loop" ? rotates : willRead);
        willRead = innerReads;
        if (rotates) reversed.push({ ...instruction, body: [...inner, READ] });
        instruction = rotates ? READ : { ...instruction, body: inner };
      }
      reversed.push(instruction);
    }
    return [reversed.reverse(), willRead];
  }

  return visit(body, false)[0];
}

function startsWithRead(body: Body): boolean {
  const first = body.find((instruction) => instruction.op !== "assign" || moves(instruction));
  return first?.op === "read" || (first !== undefined && "body" in first && startsWithRead(first.body));
}
