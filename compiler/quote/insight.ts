// What the optimiser can learn from the source of a callback.
import { ts } from "ts-morph";
import { array, call, constant, type Term } from "../../src/core/term.js";
import type { FunctionSyntax, Literal } from "../load/literals.js";
import { hasModifier, isReference, walk } from "../load/syntax.js";
import type { Callbacks } from "../optimise/open-callbacks.js";
import { isAtom } from "../optimise/reduce.js";
import { JOIN } from "../optimise/runtime-terms.js";
import { soleExpression } from "./inline.js";
import type { Sharing } from "./escape/sharing.js";
import { parametersOf, type Parameter } from "./functions/source.js";

export function callbacksOf(sharing: Sharing): Callbacks {
  const literalOf = (fn: unknown): Literal | undefined =>
    sharing.index.grammar.recorder.closures.get(fn as object)?.literal;
  return {
    isSelfContained: (fn) => sharing.isSelfContained(fn),
    ignores: (fn, path) => literalOf(fn) !== undefined && ignores(literalOf(fn)!, path),
    open: (fn, args) => literalOf(fn) && openCall(literalOf(fn)!, args),
  };
}

function ignores({ node, usesReceiver }: Literal, path: readonly number[]): boolean {
  if (ts.isClassLike(node) || usesReceiver) return false;
  let slots: readonly (Parameter | ts.OmittedExpression)[] = parametersOf(node);
  for (const index of path) {
    if (slots.some((slot) => !ts.isOmittedExpression(slot) && slot.dotDotDotToken)) return false;
    const slot = slots[index];
    if (!slot || ts.isOmittedExpression(slot)) return true;
    if (ts.isIdentifier(slot.name)) return !slot.initializer && !isMentioned(slot.name, node);
    if (!ts.isArrayBindingPattern(slot.name)) return false;
    slots = slot.name.elements;
  }
  return false;
}

function isMentioned(name: ts.Identifier, within: ts.Node): boolean {
  let found = false;
  // By text, since a `var` of the same name is the same variable.
  walk(within, (node) => void (found ||= node !== name && isReference(node) && node.text === name.text));
  return found;
}

const KNOWN = new Map<string, unknown>([
  ["Number", Number],
  ["Object.fromEntries", Object.fromEntries],
]);

/** A call as a term, if the body only picks from its arguments, makes tuples, and calls functions that have laws. */
function openCall({ node, globals }: Literal, args: readonly Term[]): Term | undefined {
  const fn = node as FunctionSyntax;
  if (ts.isClassLike(node) || fn.asteriskToken || hasModifier(fn, ts.SyntaxKind.AsyncKeyword))
    return undefined;
  const values = new Map<string, Term>();
  const bind = (slots: readonly (Parameter | ts.OmittedExpression)[], terms: readonly Term[]): boolean =>
    slots.every((slot, i) => {
      if (ts.isOmittedExpression(slot)) return true;
      const [{ name }, term] = [slot, terms[i]];
      if (slot.dotDotDotToken || slot.initializer || !term) return false;
      if (ts.isIdentifier(name)) return Boolean(values.set(name.text, term));
      return ts.isArrayBindingPattern(name) && term.kind === "array" && bind(name.elements, term.items);
    });

  const read = (expression: ts.Expression): Term | undefined => {
    if (ts.isParenthesizedExpression(expression) || ts.isAsExpression(expression))
      return read(expression.expression);
    if (ts.isIdentifier(expression)) {
      const term = values.get(expression.text);
      // A second mention would make the value twice.
      if (term && !isAtom(term)) values.delete(expression.text);
      return term;
    }
    if (ts.isArrayLiteralExpression(expression)) {
      const items = expression.elements.map(read);
      return items.every((item) => item !== undefined) ? array(items) : undefined;
    }
    if (
      !ts.isCallExpression(expression) ||
      expression.arguments.length !== 1 ||
      ts.isOptionalChain(expression)
    )
      return undefined;
    const [callee, argument] = [expression.expression, expression.arguments[0]!];
    const isMethod = ts.isPropertyAccessExpression(callee);
    const isJoin =
      isMethod && callee.name.text === "join" && ts.isStringLiteralLike(argument) && argument.text === "";
    const isGlobal = globals.some((global) => global === (isMethod ? callee.expression : callee));
    const known = isGlobal && KNOWN.get(callee.getText());
    const operand = isJoin ? read(callee.expression) : known ? read(argument) : undefined;
    return operand && call(isJoin ? JOIN : constant(known), operand);
  };

  const body = soleExpression(fn.body!);
  return body && bind(parametersOf(fn), args) ? read(body) : undefined;
}
