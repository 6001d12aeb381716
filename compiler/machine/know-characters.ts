import { ALL, type CharMask } from "../../src/core/char-mask.js";
import { CURSOR, type Expression, type Local } from "./expressions.js";
import {
  allInstructions,
  exits,
  localWritten,
  type Block,
  type Body,
  type If,
  type Instruction,
  type Label,
} from "./instructions.js";

/** What is known of the index that a variable holds. */
interface Facts {
  /** The characters that may stand there. */
  readonly next: CharMask;
  /** Whether `c` holds that character. */
  readonly isRead: boolean;
  readonly isCursor: boolean;
}

/** For the cursor and its saved copies. `undefined` stands for a point that nothing reaches. */
type Knowledge = ReadonlyMap<Local, Facts>;
type Reached = Knowledge | undefined;

const UNKNOWN: Facts = { next: ALL, isRead: false, isCursor: true };

function mapFacts(
  known: Knowledge,
  change: (facts: Facts, variable: Local) => Facts | undefined,
): Map<Local, Facts> {
  const changed = new Map<Local, Facts>();
  for (const [variable, facts] of known) {
    const kept = change(facts, variable);
    if (kept) changed.set(variable, kept);
  }
  return changed;
}

function meet(a: Reached, b: Reached): Reached {
  if (!a || !b) return a ?? b;
  return mapFacts(a, ({ next, isRead, isCursor }, variable) => {
    const other = b.get(variable);
    return (
      other && {
        next: next | other.next,
        isRead: isRead && other.isRead,
        isCursor: isCursor && other.isCursor,
      }
    );
  });
}

const narrowed = (known: Knowledge, mask: CharMask): Knowledge =>
  mapFacts(known, (facts) => (facts.isCursor ? { ...facts, next: facts.next & mask } : facts));

/** Once the cursor has moved, perhaps to a saved copy. */
function moved(known: Knowledge, to?: Expression): Knowledge {
  const there = (to?.kind === "variable" && known.get(to)) || UNKNOWN;
  const others = mapFacts(known, (facts, variable) => ({ ...facts, isCursor: variable === to }));
  return others.set(CURSOR, { ...there, isCursor: true });
}

function atLoopHead({ body }: Block, known: Knowledge): Knowledge {
  const written = new Set(allInstructions(body).map(localWritten));
  const isRead = known.get(CURSOR)!.isRead && body.at(-1)?.op === "read";
  const kept = mapFacts(known, ({ next }, variable) =>
    written.has(variable) ? undefined : { next, isRead: false, isCursor: false },
  );
  return kept.set(CURSOR, { ...UNKNOWN, isRead });
}

/** Drops each read of a character that `c` already holds, each test whose answer is known, and what nothing reaches. */
export function knowCharacters(routine: Body): Body {
  const atJumps = new Map<Label, Reached>();

  /** Each of these writes to `out`, and returns what is known afterwards. */
  function visit(body: Body, known: Reached, out: Instruction[]): Reached {
    return body.reduce<Reached>((before, instruction) => before && visitOne(instruction, before, out), known);
  }

  function visitOne(instruction: Instruction, known: Knowledge, out: Instruction[]): Reached {
    switch (instruction.op) {
      case "read":
        if (known.get(CURSOR)!.isRead) return known;
        out.push(instruction);
        return mapFacts(known, (facts) => ({ ...facts, isRead: facts.isCursor }));
      case "assume":
        return narrowed(known, instruction.mask);
      case "advance":
        out.push(instruction);
        return moved(known);
      case "assign":
        return assignment(instruction, known, out);
      case "if":
        return branch(instruction, known, out);
      case "block":
      case "loop": {
        const inner: Instruction[] = [];
        const isLoop = instruction.op === "loop";
        const atEnd = visit(instruction.body, isLoop ? atLoopHead(instruction, known) : known, inner);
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
        return exits(instruction) ? undefined : known;
    }
  }

  function assignment(
    instruction: Instruction & { op: "assign" },
    known: Knowledge,
    out: Instruction[],
  ): Knowledge {
    const { target, value } = instruction;
    if (target === CURSOR && value.kind === "variable" && known.get(value)?.isCursor) return known;
    out.push(instruction);
    if (target === CURSOR) return moved(known, value);
    if (value === CURSOR) return new Map(known).set(target, known.get(CURSOR)!);
    return known.has(target)
      ? mapFacts(known, (facts, each) => (each === target ? undefined : facts))
      : known;
  }

  function branch(instruction: If, known: Knowledge, out: Instruction[]): Reached {
    let { value } = instruction;
    let [ifYes, ifNo] = [known, known];
    if (value.kind === "charTest") {
      const { next } = known.get(CURSOR)!;
      const mask = value.mask & next;
      if (!mask || mask === next) return visit(mask ? instruction.yes : instruction.no, known, out);
      value = { kind: "charTest", mask, known: next };
      [ifYes, ifNo] = [narrowed(known, mask), narrowed(known, ~mask)];
    } else if (value.kind === "binary" && value.operator === "===" && value.operands[0] === CURSOR) {
      const other = value.operands[1]!;
      if (other.kind === "variable" && known.get(other)?.isCursor) return visit(instruction.yes, known, out);
      if (!known.get(CURSOR)!.isRead) ifYes = moved(known, other);
    }
    const [yes, no]: [Instruction[], Instruction[]] = [[], []];
    out.push({ op: "if", value, yes, no });
    return meet(visit(instruction.yes, ifYes, yes), visit(instruction.no, ifNo, no));
  }

  const result: Instruction[] = [];
  visit(routine, new Map([[CURSOR, UNKNOWN]]), result);
  return result;
}
