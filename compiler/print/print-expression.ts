import { ANY_CHAR, asciiCodes, rangesOf, WIDE, type CharMask } from "../../src/core/char-mask.js";
import { isGlobalMethod } from "../load/globals.js";
import { operandsOf, type BinaryOperator, type Expression } from "../machine/expressions.js";
import { conditionFor } from "../machine/select-tests.js";
import { isIdentifier, stringLiteral } from "../string-literal.js";
import { argumentList, atLeast, PRECEDENCE, primary, type Printed } from "./linker.js";
import { Scope } from "./names.js";

const BINARY_PRECEDENCE: Record<BinaryOperator, number> = {
  "||": PRECEDENCE.or,
  "&&": PRECEDENCE.and,
  "===": PRECEDENCE.equality,
  "!==": PRECEDENCE.equality,
  "<": PRECEDENCE.relational,
  "<=": PRECEDENCE.relational,
  ">": PRECEDENCE.relational,
  ">=": PRECEDENCE.relational,
  ">>>": PRECEDENCE.shift,
  "+": PRECEDENCE.additive,
  "-": PRECEDENCE.additive,
};

/** An expression as code that is safe as an argument or an initialiser. */
export const printValue = (expression: Expression, scope: Scope): string =>
  atLeast(PRECEDENCE.assignment, printExpression(expression, scope));

export function printExpression(expression: Expression, scope: Scope): Printed {
  const { linker } = scope;
  const print = (each: Expression): Printed => printExpression(each, scope);
  const operands = operandsOf(expression);
  const operand = (i: number, precedence: number): string => atLeast(precedence, print(operands[i]!));
  const { assignment, unary } = PRECEDENCE;
  switch (expression.kind) {
    case "variable":
      return primary(scope.nameOf(expression));
    case "value": {
      const { value } = expression;
      if (typeof value !== "number") return primary(linker.value(value));
      // It may have a sign, and a point after it would be read as part of it.
      return { text: Object.is(value, -0) ? "-0" : String(value), precedence: unary };
    }
    case "helper":
      return primary(linker.helper(expression.helper));
    case "routine":
      return primary(scope.routines.get(expression.routine)!);
    case "interpreter":
      return primary(linker.interpreter());
    case "constant": {
      // With names of its own, a definition reads the same wherever it is used, and so is declared once.
      const definition = printValue(expression.definition, new Scope(linker, scope.routines));
      return primary(linker.constant(expression.hint, definition, expression.copy));
    }
    case "source":
      // It may end in a comment. Two objects with one source are still two.
      return primary(linker.constant("term", `(${expression.source}\n) as any`, expression.value));
    case "pattern":
      // Not a literal, which `tsc` would check against the user's target.
      return primary(
        `new RegExp(${stringLiteral(expression.pattern.source)}, "${expression.pattern.flags}")`,
      );
    case "charClass":
      return primary(`/${printCharClass(expression.mask)}${expression.isRun ? "*/y" : "/"}`);
    case "charTest":
      return print(conditionFor(expression));
    case "member":
      return primary(`${operand(0, PRECEDENCE.primary)}.${expression.member}`);
    case "index":
      return primary(`${operand(0, PRECEDENCE.primary)}[${operand(1, assignment)}]`);
    case "unary":
      return { text: expression.operator + operand(0, unary), precedence: unary };
    case "binary": {
      const precedence = BINARY_PRECEDENCE[expression.operator];
      // `&&` under `||` needs no parentheses, but reads better with them.
      const side = (i: number): string =>
        operand(i, isBinary(operands[i]!, "&&") && precedence === PRECEDENCE.or ? unary : precedence + i);
      return { text: `${side(0)} ${expression.operator} ${side(1)}`, precedence };
    }
    case "conditional": {
      const text = `${operand(0, PRECEDENCE.or)} ? ${operand(1, assignment)} : ${operand(2, assignment)}`;
      return { text, precedence: assignment };
    }
    case "array":
      return primary(`[${argumentList(operands.map(print))}]`);
    case "object": {
      const fields = expression.keys.map((key, i) => `${printKey(key)}${operand(i, assignment)}`);
      return primary(fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}");
    }
    case "call": {
      // A callback that is written in place may be a member, which a call would give a `this`.
      const isInPlace = operands[0]!.kind === "callback";
      const callee = isInPlace ? `(0, ${operand(0, assignment)})` : operand(0, PRECEDENCE.primary);
      return primary(`${callee}(${argumentList(operands.slice(1).map(print))})`);
    }
    case "callback":
      return linker.call(expression.value, operands.map(print), operands.every(canStandInPlace));
    case "function": {
      const parameters = expression.parameters.map((each) => `${scope.nameOf(each)}: ${each.type}`);
      // Anything else might start with a brace.
      const body = operands[0]!.kind === "variable" ? operand(0, assignment) : operand(0, Infinity);
      return { text: `(${parameters.join(", ")}): any => ${body}`, precedence: assignment };
    }
  }
}

const isBinary = (expression: Expression, operator: BinaryOperator): boolean =>
  expression.kind === "binary" && expression.operator === operator;

/** Whether an argument can be written where a callback mentions its parameter. A method would gain a `this` there. */
const canStandInPlace = (argument: Expression): boolean =>
  argument.kind === "variable" || (argument.kind === "value" && !isGlobalMethod(argument.value));

function printKey(key: string | symbol): string {
  if (typeof key !== "string") return "...";
  return `${isIdentifier(key) ? key : stringLiteral(key)}: `;
}

const ESCAPES: Record<number, string> = { 9: "\\t", 10: "\\n", 13: "\\r" };

function printCharClass(mask: CharMask): string {
  const isNegated = Boolean(mask & WIDE);
  const show = (code: number): string => {
    const char = String.fromCharCode(code);
    // `<` and `*` could end a script or a comment.
    const isPlain = code >= 32 && code < 127 && !"\\[]^-/<*".includes(char);
    return isPlain ? char : (ESCAPES[code] ?? `\\x${code.toString(16).padStart(2, "0")}`);
  };
  const ranges = rangesOf(asciiCodes(isNegated ? ANY_CHAR & ~mask : mask)).map(([low, high]) =>
    low === high ? show(low) : show(low) + (high > low + 1 ? "-" : "") + show(high),
  );
  return `[${isNegated ? "^" : ""}${ranges.join("")}]`;
}
