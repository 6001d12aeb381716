// The expressions of the machine. The parts of each are its `operands`, in the order in which they are evaluated.
import type { CharMask } from "../../src/core/char-mask.js";
import type { Variable } from "../../src/core/term.js";
import type { ObjectLiteral } from "../optimise/builtins.js";
import type { Routine } from "./instructions.js";

export type Expression =
  | Local
  /** A value of the grammar, with its identity kept, or a literal. */
  | { readonly kind: "value"; readonly value: unknown }
  /** A declaration of src/runtime. */
  | { readonly kind: "helper"; readonly helper: string }
  /** A function of this module. */
  | { readonly kind: "routine"; readonly routine: Routine }
  /** The function of `chervil/dynamic` that runs the parser from a `flatMap`. */
  | { readonly kind: "interpreter" }
  /** A constant of the module. Equal definitions share one, unless they have different `copy` numbers. */
  | {
      readonly kind: "constant";
      readonly hint: string;
      readonly definition: Expression;
      readonly copy?: number;
    }
  /** The constant for a `value` whose source was given to `makeQ`. */
  | { readonly kind: "source"; readonly source: string; readonly value: unknown }
  /** A new `RegExp` like this one. */
  | { readonly kind: "pattern"; readonly pattern: RegExp }
  /** A `RegExp` that matches one character of a mask. One that `isRun` is sticky, and matches any number. */
  | { readonly kind: "charClass"; readonly mask: CharMask; readonly isRun?: boolean }
  | CharTest
  /** `object.member` */
  | (Compound<"member"> & { readonly member: string })
  /** `object[index]` */
  | Compound<"index">
  | (Compound<"unary"> & { readonly operator: "!" | "~" })
  /** `<` and its like only compare integers, so each has an exact opposite. */
  | (Compound<"binary"> & { readonly operator: BinaryOperator })
  /** `test ? yes : no` */
  | Compound<"conditional">
  | Compound<"array">
  | (Compound<"object"> & { readonly keys: ObjectLiteral["keys"] })
  /** Calls the first operand with the others. A call that `isPure` can be dropped if nothing needs its result. */
  | (Compound<"call"> & { readonly isPure: boolean })
  /** The same for `value`, a function of the grammar or a piece of one, which the linker may write in place. */
  | (Compound<"callback"> & { readonly value: unknown; readonly isPure: boolean })
  /** `(parameters) => operand` */
  | (Compound<"function"> & { readonly parameters: readonly Local[] });

interface Compound<Kind> {
  readonly kind: Kind;
  readonly operands: readonly Expression[];
}

type Comparison = "===" | "!==" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = Comparison | "&&" | "||" | "+" | "-" | ">>>";

/** Whether `c` is in `mask`, given that it is in `known`. A late pass turns it into comparisons. */
export interface CharTest {
  readonly kind: "charTest";
  readonly mask: CharMask;
  readonly known: CharMask;
}

const TYPES = {
  // A routine has at most one variable in each of these roles.
  run: "Run",
  input: "string",
  cursor: "number",
  char: "number",
  level: "number",
  // It has any number in these.
  value: "any",
  start: "number",
  count: "number",
  parameter: "any",
  part: "Part",
} as const;

/** What a variable is for. `start` is an earlier cursor, `parameter` a closure's, and `part` an error table's. */
export type Role = keyof typeof TYPES;

/** A variable of a routine. Variables are told apart by identity, and get their names when they are printed. */
export interface Local extends Variable {
  readonly role: Role;
  readonly type: (typeof TYPES)[Role];
}

export function local(role: Role, name: string = role): Local {
  return { kind: "variable", name, role, type: TYPES[role] };
}

/** The state of the parse. */
export const RUN = local("run");
/** `run.input` */
export const INPUT = local("input");
/** The index in the input of what is not yet read. */
export const CURSOR = local("cursor");
/** The UTF-16 unit that `read` last found, or -1 for the end of input. */
export const CHAR = local("char");
/** In a routine for several levels of operators: the loosest one to read. */
export const LEVEL = local("level");

/** An expression, or a literal. */
export type Operand = Expression | number | string;

export const literal = (value: unknown): Expression => ({ kind: "value", value });
export const asExpression = (operand: Operand): Expression =>
  typeof operand === "object" ? operand : literal(operand);

export const helper = (name: string): Expression => ({ kind: "helper", helper: name });
export const moduleConstant = (hint: string, definition: Expression, copy?: number): Expression => ({
  kind: "constant",
  hint,
  definition,
  copy,
});

export function member(object: Expression, name: string): Expression {
  return { kind: "member", member: name, operands: [object] };
}

export function index(object: Expression, key: Operand): Expression {
  return { kind: "index", operands: [object, asExpression(key)] };
}

export function binary(left: Operand, operator: BinaryOperator, right: Operand): Expression {
  return { kind: "binary", operator, operands: [left, right].map(asExpression) };
}

export function conditional(test: Expression, yes: Operand, no: Operand): Expression {
  return { kind: "conditional", operands: [test, yes, no].map(asExpression) };
}

export const bitwiseNot = (operand: Expression): Expression => ({
  kind: "unary",
  operator: "~",
  operands: [operand],
});

export const arrayOf = (items: readonly Operand[]): Expression => ({
  kind: "array",
  operands: items.map(asExpression),
});

export function callOf(callee: Expression, ...args: Operand[]): Expression {
  return { kind: "call", isPure: false, operands: [callee, ...args.map(asExpression)] };
}

export function pureCallOf(callee: Expression, ...args: Operand[]): Expression {
  return { kind: "call", isPure: true, operands: [callee, ...args.map(asExpression)] };
}

/** Whether the cursor is where it was when `start` was saved. */
export const isAt = (start: Local): Expression => binary(CURSOR, "===", start);

/** A field of the run. */
export const runField = (name: string): Expression => member(RUN, name);

/** A call of a function of src/runtime that takes the run first. */
export const runtimeCall = (name: string, ...args: Operand[]): Expression =>
  callOf(helper(name), RUN, ...args);

/** A table with a 1 for each character of a mask: see `charTable` in src/runtime. */
export const charTableOf = (mask: CharMask): Expression =>
  moduleConstant("SET", pureCallOf(helper("charTable"), { kind: "charClass", mask }));

export const patternOf = (pattern: RegExp): Expression =>
  moduleConstant("PATTERN", { kind: "pattern", pattern });

const OPPOSITES: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "===": "!==",
  "!==": "===",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
  "&&": "||",
  "||": "&&",
};

/** A test that holds just where this one does not. */
export function negate(test: Expression): Expression {
  if (test.kind === "charTest") return { ...test, mask: test.known & ~test.mask };
  if (test.kind === "unary" && test.operator === "!") return test.operands[0]!;
  const operator = test.kind === "binary" && OPPOSITES[test.operator];
  if (!operator) return { kind: "unary", operator: "!", operands: [test] };
  const isLogical = operator === "&&" || operator === "||";
  return { ...test, operator, operands: isLogical ? test.operands.map(negate) : test.operands };
}

export const operandsOf = (expression: Expression): readonly Expression[] =>
  "operands" in expression ? expression.operands : [];

/** A copy of an expression, from the leaves up. */
export function mapExpression(expression: Expression, replace: (each: Expression) => Expression): Expression {
  if (!("operands" in expression)) return replace(expression);
  return replace({
    ...expression,
    operands: expression.operands.map((each) => mapExpression(each, replace)),
  });
}

/** Each mention of a variable, added to those already `found`. */
export function localsIn(expression: Expression, found: Local[] = []): Local[] {
  if (expression.kind === "variable") found.push(expression);
  else if (expression.kind === "charTest") found.push(CHAR);
  else for (const operand of operandsOf(expression)) localsIn(operand, found);
  return found;
}

/** Whether evaluating an expression may do anything but give its value. */
export function hasEffect(expression: Expression): boolean {
  if (expression.kind === "function") return false;
  const isImpureCall = "isPure" in expression && !expression.isPure;
  const spreads = expression.kind === "object" && expression.keys.some((key) => typeof key !== "string");
  return isImpureCall || spreads || operandsOf(expression).some(hasEffect);
}
