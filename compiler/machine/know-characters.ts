import { ALL, type CharMask } from "../../src/core/char-mask.js";
import { exits, moves, type Body, type If, type Instruction, type Label } from "./instructions.js";

/** What is known at one point: the characters that may be next, and whether `c` holds that one. */
interface Knowledge {
  readonly next: CharMask;
  readonly isRead: boolean;
}

const NOTHING: Knowledge = { next: ALL, isRead: false };

/** `undefined` stands for a point that nothing reaches. */
type Reached = Knowledge | undefined;

function meet(a: Reached, b: Reached): Reached {
  return a && b ? { next: a.next | b.next, isRead: a.isRead && b.isRead } : (a ?? b);
}

/** Drops each read of a character that `c` already holds, each test whose answer is known, and what nothing reaches. */
export function knowCharacters(routine: Body): Body {
  const atJumps = new Map<Label, Reached>();

  /** Each of these writes to `out`, and returns what is known afterwards. */
  function visit(body: Body, known: Reached, out: Instruction[]): Reached {
    return body.reduce<Reached>((before, instruction) => before && step(instruction, before, out), known);
  }

  function step(instruction: Instruction, known: Knowledge, out: Instruction[]): Reached {
    switch (instruction.op) {
      case "read":
        if (!known.isRead) out.push(instruction);
        return { ...known, isRead: true };
      case "assume":
        return { ...known, next: known.next & instruction.mask };
      case "if":
        return branch(instruction, known, out);
      case "block":
      case "loop": {
        const inner: Instruction[] = [];
        const isLoop = instruction.op === "loop";
        const atHead = { next: ALL, isRead: known.isRead && instruction.body.at(-1)?.op === "read" };
        const atEnd = visit(instruction.body, isLoop ? atHead : known, inner);
        // A loop that never comes round is a block.
        out.push({ ...instruction, op: isLoop && atEnd ? "loop" : "block", body: inner });
        return meet(isLoop ? undefined : atEnd, atJumps.get(instruction.label));
      }
      case "jump":
        atJumps.set(instruction.label, meet(known, atJumps.get(instruction.label)));
        out.push(instruction);
        return undefined;
      default:
        out.push(instruction);
        return exits(instruction) ? undefined : moves(instruction) ? NOTHING : known;
    }
  }

  function branch(instruction: If, known: Knowledge, out: Instruction[]): Reached {
    let { value } = instruction;
    let [ifYes, ifNo] = [known, known];
    if (value.kind === "charTest") {
      const mask = value.mask & known.next;
      if (!mask || mask === known.next) return visit(mask ? instruction.yes : instruction.no, known, out);
      value = { kind: "charTest", mask, known: known.next };
      ifYes = { ...known, next: mask };
      ifNo = { ...known, next: known.next & ~mask };
    }
    const [yes, no]: [Instruction[], Instruction[]] = [[], []];
    out.push({ op: "if", value, yes, no });
    return meet(visit(instruction.yes, ifYes, yes), visit(instruction.no, ifNo, no));
  }

  const result: Instruction[] = [];
  visit(routine, NOTHING, result);
  return result;
}
