import { tally } from "../tally.js";
import {
  CHAR,
  CURSOR,
  hasEffect,
  localsIn,
  mapExpression,
  operandsOf,
  RUN,
  type Expression,
  type Local,
} from "./expressions.js";
import {
  allInstructions,
  localsRead,
  localWritten,
  mapBodies,
  type Body,
  type Instruction,
} from "./instructions.js";

/** Drops the variables that only carry a value from one instruction to the next: `v = f(); g(v)` is `g(f())`. */
export function dropCopies(routine: Body): Body {
  const mentions = tally(
    allInstructions(routine).flatMap((each) => [...localsRead(each), localWritten(each)]),
  );

  /** `use`, with the value that `source` assigns in place of its variable. */
  function absorb(source: Instruction | undefined, use: Instruction): Instruction | undefined {
    if (source?.op !== "assign" || source.target === CURSOR || !("value" in use)) return undefined;
    const { target, value } = source;
    if (mentions.get(target) !== 2 || !localsIn(use.value).includes(target)) return undefined;
    if (!isVariable(value) && !comesFirst(target, use.value)) return undefined;
    // This sets `run.end` before it evaluates its value, and a call of a routine would set it again.
    if (use.op === "succeed" && mayChangeRun(value)) return undefined;
    return { ...use, value: mapExpression(use.value, (each) => (each === target ? value : each)) };
  }

  function append(body: Instruction[], next: Instruction): void {
    const merged = absorb(body.at(-1), next);
    if (merged) {
      body.pop();
      return append(body, merged);
    }
    // `v = c; pos++; read; w = f(v)` is `w = f(c); pos++; read`.
    const source = body.findLastIndex(({ op }) => op !== "advance" && op !== "read");
    const between = body.slice(source + 1);
    const early = between.length > 0 && canGoBefore(between, next) && absorb(body[source], next);
    if (early) body.splice(source, 1, early);
    else body.push(next);
  }

  function sweep(instructions: Body): Body {
    const body: Instruction[] = [];
    for (const instruction of instructions) append(body, mapBodies(instruction, sweep));
    return body;
  }
  return sweep(routine);
}

const isVariable = (expression: Expression): boolean => expression.kind === "variable";

const mayChangeRun = (expression: Expression): boolean =>
  hasEffect(expression) && localsIn(expression).includes(RUN);

function canGoBefore(between: Body, instruction: Instruction): boolean {
  if (instruction.op !== "assign" || hasEffect(instruction.value)) return false;
  const touched = [instruction.target, ...localsIn(instruction.value)];
  const isIndependent = !touched.includes(CURSOR) && !touched.includes(CHAR);
  return isIndependent && !between.flatMap(localsRead).includes(instruction.target);
}

/** Whether an expression always evaluates a variable, and before anything that an effect could change or follow. */
function comesFirst(variable: Local, expression: Expression): boolean {
  if (expression === variable) return true;
  // The linker writes a callback in place only if its arguments are atoms.
  if (expression.kind === "callback" || expression.kind === "function") return false;
  const operands = operandsOf(expression);
  const at = operands.findIndex((operand) => localsIn(operand).includes(variable));
  const isLazy =
    expression.kind === "conditional" ||
    (expression.kind === "binary" && (expression.operator === "&&" || expression.operator === "||"));
  const isAfterSpread =
    expression.kind === "object" && expression.keys.slice(0, at).some((key) => typeof key !== "string");
  // A member that is called would gain a `this`.
  const isCallee = expression.kind === "call" && at === 0 && operands[0] === variable;
  if ((isLazy && at > 0) || isAfterSpread || isCallee) return false;
  return operands.slice(0, at).every(isSteady) && comesFirst(variable, operands[at]!);
}

/** Whether an expression gives the same value before an effect as after it. */
function isSteady(expression: Expression): boolean {
  const readsState = ["member", "index", "call", "callback"].includes(expression.kind);
  return !readsState && !hasEffect(expression) && operandsOf(expression).every(isSteady);
}
