import { tally } from "../tally.js";
import { hasEffect, negate, type Expression } from "./expressions.js";
import {
  allInstructions,
  leaves,
  mapInstructions,
  type Block,
  type Body,
  type If,
  type Instruction,
  type Label,
} from "./instructions.js";

const LONGEST_HANDLER_MOVED = 4;
const MOST_TESTS_NESTED = 8;

/** Turns jumps into the `if` and `else` that a person would write. */
export function tidy(body: Body): Body {
  for (let size = Infinity; allInstructions(body).length < size;) {
    size = allInstructions(body).length;
    body = structure(body);
  }
  return body;
}

/** One round of `tidy`. */
function structure(body: Body): Body {
  const jumps = tally(
    allInstructions(body).flatMap((instruction) => (instruction.op === "jump" ? [instruction.label] : [])),
  );
  const renamed = new Map<Label, Label>();
  const resolve = (label: Label): Label => renamed.get(label) ?? label;

  /** `end` is the label that falling off the end of these instructions amounts to. */
  function visit(instructions: Body, end: Label | undefined): Instruction[] {
    const out: Instruction[] = [];
    for (const [i, instruction] of instructions.entries()) {
      const next = instructions[i + 1];
      const after = next ? (next.op === "jump" ? resolve(next.label) : undefined) : end;
      if (instruction.op === "jump") {
        if (resolve(instruction.label) !== end) out.push({ op: "jump", label: resolve(instruction.label) });
        break;
      } else if (instruction.op === "block") {
        const rest = instructions.slice(i + 1);
        const isHandler = jumps.get(instruction.label) === 1 && leaves(instruction.body) && !after;
        if (isHandler && leaves(rest) && allInstructions(rest).length <= LONGEST_HANDLER_MOVED) {
          return [...out, ...visit(replaceJump(instruction.body, instruction.label, rest), end)];
        }
        // A jump to the end of this block may as well go straight to where that leads.
        if (after) rename(instruction.label, after);
        const isNeeded = !after && jumps.has(instruction.label);
        const inner = visit(instruction.body, isNeeded ? instruction.label : after);
        out.push(...(isNeeded ? [{ ...instruction, body: inner }] : inner));
      } else if (instruction.op === "loop") {
        if (after && jumps.has(after)) renamed.set(after, instruction.label);
        out.push(...withPlainExit({ ...instruction, body: visit(instruction.body, undefined) }));
        if (after) renamed.delete(after);
      } else if (instruction.op === "if") {
        const { value, yes, no } = instruction;
        const whole = next && withElse(instruction, instructions.slice(i + 1), end);
        if (whole) return [...out, ...visit([whole], end)];
        out.push(...branch(value, visit(yes, after), visit(no, after)));
      } else out.push(instruction);
      if (leaves(out)) break;
    }
    return out;
  }

  function rename(from: Label, to: Label): void {
    renamed.set(from, to);
    if (jumps.has(from)) jumps.set(to, (jumps.get(to) ?? 0) + jumps.get(from)!);
  }

  /** If each arm of a chain ends by jumping over the rest, the chain with the rest as its `else`. */
  function withElse(chain: If, rest: Body, end: Label | undefined): If | undefined {
    const last = chain.yes.at(-1);
    if (last?.op !== "jump" || resolve(last.label) !== end) return undefined;
    // A row of bare guards reads better flat, and so does a long row with work between its tests.
    if (
      rest[0]?.op !== "if" &&
      rest.filter((each) => each.op === "if" && leaves(each.yes)).length > MOST_TESTS_NESTED
    )
      return undefined;
    if (chain.no.length === 0)
      return chain.yes.length > 1 || jumps.get(end) === 1 ? { ...chain, no: rest } : undefined;
    const [inner, ...others] = chain.no;
    const longer = inner?.op === "if" && others.length === 0 ? withElse(inner, rest, end) : undefined;
    return longer && { ...chain, no: [longer] };
  }

  return visit(body, undefined);
}

/** Puts a handler in place of the one jump to it. */
function replaceJump(body: Body, label: Label, handler: Body): Body {
  return mapInstructions(body, (each) => (each.op === "jump" && each.label === label ? handler : each));
}

/** `for (;;) { if (t) { a; break } b }` becomes `while (!t) b; a`, if that is the only way out. */
function withPlainExit(loop: Block): Instruction[] {
  const isExit = (each: Instruction | undefined): boolean => each?.op === "jump" && each.label === loop.label;
  const [first, ...rest] = loop.body;
  if (first?.op !== "if" || !isExit(first.yes.at(-1)) || allInstructions(loop.body).filter(isExit).length > 1)
    return [loop];
  return [{ ...loop, body: [{ ...first, yes: first.yes.slice(-1) }, ...rest] }, ...first.yes.slice(0, -1)];
}

function branch(test: Expression, yes: Body, no: Body): Instruction[] {
  if (yes.length === 0 && no.length === 0) return hasEffect(test) ? [{ op: "evaluate", value: test }] : [];
  if (yes.length === 0) return branch(negate(test), no, yes);
  const isChain = (arm: Body): boolean => arm.length === 1 && arm[0]!.op === "if";
  // An arm that only leaves needs no `else` after it.
  if (no.length > 0 && !isChain(no) && leaves(yes) && yes.length <= no.length)
    return [{ op: "if", value: test, yes, no: [] }, ...no];
  return [{ op: "if", value: test, yes, no }];
}
