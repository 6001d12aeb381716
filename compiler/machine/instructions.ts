// The machine has a cursor `pos`, the code `c` of the character there, and variables. Its states are labelled
// blocks and loops, and a transition is a jump out of one: nothing dispatches on a state number.
import type { CharMask } from "../../src/core/char-mask.js";
import { CHAR, CURSOR, localsIn, type Expression, type Local } from "./expressions.js";

export type Instruction =
  /** Loads `c` from the input at `pos`. At the end of input it is -1, and `run.sawEnd` is set. */
  | { readonly op: "read" }
  /** Does nothing, but tells the passes that the next character is in `mask`. */
  | { readonly op: "assume"; readonly mask: CharMask }
  /** Adds `value` to `pos`. */
  | { readonly op: "advance"; readonly value: Expression }
  /** Sets a variable, which may be `pos`. */
  | { readonly op: "assign"; readonly target: Local; readonly value: Expression }
  /** Sets a field of an object, or an item of an array. */
  | { readonly op: "store"; readonly place: Expression; readonly value: Expression }
  /** Evaluates `value` for its effect. */
  | { readonly op: "evaluate"; readonly value: Expression }
  /** Leaves `pos` in `run.end`, and then evaluates and returns `value`: how a routine with a value succeeds. */
  | { readonly op: "succeed"; readonly value: Expression }
  | { readonly op: "return" | "throw"; readonly value: Expression }
  | If
  /** Runs the body of the case that lists `c`, or else `otherwise`. */
  | { readonly op: "switch"; readonly cases: readonly Case[]; readonly otherwise: Body }
  | Block
  /** Goes on after the block or loop that has the label. */
  | { readonly op: "jump"; readonly label: Label };

export type Body = readonly Instruction[];

/** Runs `yes` if `value` is truthy, and otherwise `no`. */
export interface If {
  readonly op: "if";
  readonly value: Expression;
  readonly yes: Body;
  readonly no: Body;
  readonly comment?: string | undefined;
}

export interface Case {
  readonly codes: readonly number[];
  readonly body: Body;
  readonly comment: string | undefined;
}

/** A block runs its body once, and a loop runs it until something jumps out. */
export interface Block {
  readonly op: "block" | "loop";
  readonly label: Label;
  readonly body: Body;
}

/** Labels are told apart by identity. */
export interface Label {
  readonly kind: "target";
  readonly hint: string;
}

/** One function of the output. */
export interface Routine {
  readonly hint: string;
  /** The rule that it parses, or a part of. */
  readonly name: string;
  /** `run` and `pos`, and `level` if it has levels. */
  readonly parameters: readonly Local[];
  /** Whether it returns a value and leaves its end in `run.end`, or returns its end. A failure ends at `~pos`. */
  readonly returnsValue: boolean;
  body: Body;
}

/** The functions of a module, and the one at which each export starts. */
export interface Machine {
  readonly routines: readonly Routine[];
  readonly entries: ReadonlyMap<string, Routine>;
}

export const READ: Instruction = { op: "read" };

export function innerBodies(instruction: Instruction): Body[] {
  if (instruction.op === "if") return [instruction.yes, instruction.no];
  if (instruction.op === "switch")
    return [...instruction.cases.map(({ body }) => body), instruction.otherwise];
  return "body" in instruction ? [instruction.body] : [];
}

export function mapBodies(instruction: Instruction, replace: (body: Body) => Body): Instruction {
  if (instruction.op === "if")
    return { ...instruction, yes: replace(instruction.yes), no: replace(instruction.no) };
  if (instruction.op === "switch") {
    const cases = instruction.cases.map((each) => ({ ...each, body: replace(each.body) }));
    return { ...instruction, cases, otherwise: replace(instruction.otherwise) };
  }
  return "body" in instruction ? { ...instruction, body: replace(instruction.body) } : instruction;
}

/** Every instruction, at any depth. */
export function allInstructions(body: Body, all: Instruction[] = []): Instruction[] {
  for (const instruction of body) {
    all.push(instruction);
    for (const inner of innerBodies(instruction)) allInstructions(inner, all);
  }
  return all;
}

/** A copy of a body, with each instruction replaced after those inside it. */
export function mapInstructions(body: Body, replace: (each: Instruction) => Instruction | Body): Body {
  return body.flatMap((each) => replace(mapBodies(each, (inner) => mapInstructions(inner, replace))));
}

/** The variables that an instruction itself reads, leaving aside its bodies. */
export function localsRead(instruction: Instruction): Local[] {
  const { op } = instruction;
  if (op === "switch") return [CHAR];
  const read = op === "read" || op === "advance" || op === "succeed" ? [CURSOR] : [];
  if (op === "store") localsIn(instruction.place, read);
  return "value" in instruction ? localsIn(instruction.value, read) : read;
}

/** The variable that an instruction itself sets. */
export function localWritten(instruction: Instruction): Local | undefined {
  if (instruction.op === "assign") return instruction.target;
  return instruction.op === "advance" ? CURSOR : instruction.op === "read" ? CHAR : undefined;
}

export const moves = (instruction: Instruction): boolean => localWritten(instruction) === CURSOR;

/** Whether an instruction ends its routine. */
export const exits = ({ op }: Instruction): boolean => op === "succeed" || op === "return" || op === "throw";

/** Whether control never falls off the end of a body. */
export function leaves(body: Body): boolean {
  const last = body.at(-1);
  if (last?.op === "if" || last?.op === "switch") return innerBodies(last).every(leaves);
  return last !== undefined && (last.op === "jump" || exits(last));
}
