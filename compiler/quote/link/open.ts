// Reads a call of a callback as a term, from the callback's syntax tree. What builds a tuple or an object is kept
// as a term that the optimiser can see through, and each other expression becomes a call of a fragment.
import { ts } from "ts-morph";
import {
  array,
  call,
  constant,
  subterms,
  UNDEFINED,
  variable,
  type Term,
  type Variable,
} from "../../../src/core/term.js";
import { libraryPath } from "../../load/library.js";
import type { FunctionSyntax } from "../../load/literals.js";
import { bindingOf, globalNameOf } from "../../load/scopes.js";
import { contains, parametersOf, withoutWrappers } from "../../load/syntax.js";
import { calleeAs, JOIN, NOT, objectTerm, SPREAD } from "../../optimise/builtins.js";
import type { Callbacks } from "../../optimise/open-callbacks.js";
import { apply } from "../../optimise/reduce.js";
import { isSelfContained } from "../escape/self-contained.js";
import { mustImport } from "../escape/sharing.js";
import {
  isInlinable,
  isPlainName,
  mentionsOfParameter,
  soleExpression,
  type Fragment,
} from "../functions/fragment.js";
import { canSuspend } from "../functions/loosen.js";
import type { Parameter } from "../functions/source.js";
import { Callee, seesItself, type Callees } from "./callees.js";
import { hintFor } from "./origin.js";

/** A parameter, or an item of a pattern that met a tuple, with its argument. */
type Pair = readonly [Parameter, Term];

/** What is known of a call while its callback's body is read. */
interface Call {
  /** A variable for the argument of each parameter. */
  readonly variables: ReadonlyMap<Parameter, Variable>;
  /** The parameters that hold an object which is not yet built. */
  readonly unbuilt: ReadonlySet<Parameter>;
  /** A call of one fragment of the callback. */
  callFragment(fragment: Fragment): Term;
}

/** What the optimiser can ask about a grammar's callbacks. */
export function callbackReader(callees: Callees): Callbacks {
  return {
    isSelfContained: (fn) => isSelfContained(fn, callees.index),
    isLexers: (term) =>
      term.kind === "value" && term.isPure !== false && isInLexer(callees.closureOf(term.value)?.file),
    makesFunction: (term) => returnedArrow(calleeAs(Callee, term)?.fragment) !== undefined,
    open(callee, args, isLiteral) {
      if (callee.kind === "call") {
        const { fn, fragment } = calleeAs(Callee, callee) ?? {};
        const inner = returnedArrow(fragment);
        const outer = fragment?.parameters.map((each, i): Pair => [each, callee.args[i]!]);
        return inner && openCall(callees, fn!, inner, outer!, args, isLiteral);
      }
      if (callee.kind !== "value" || callee.isPure === false) return undefined;
      const literal = callees.closureOf(callee.value)?.literal;
      const syntax = literal?.node as FunctionSyntax;
      if (!literal || literal.usesReceiver || !isOrdinary(syntax)) return undefined;
      return openCall(callees, callee.value as object, syntax, [], args, isLiteral);
    },
  };
}

const isInLexer = (file: string | undefined): boolean => !!file && !!libraryPath(file)?.startsWith("lexer/");

/** Whether calling a function does no more than run its body on a fixed list of parameters. */
const isOrdinary = (fn: FunctionSyntax): boolean =>
  !seesItself(fn) && !canSuspend(fn) && !ts.hasRestParameter(fn);

/** The arrow function that a fragment does nothing but make, as in `(operator) => (left, right) => …`. */
function returnedArrow(fragment: Fragment | undefined): ts.ArrowFunction | undefined {
  const expression = fragment && soleExpression(fragment.body);
  const inner = expression && withoutWrappers(expression);
  if (!inner || !ts.isArrowFunction(inner) || !isOrdinary(inner)) return undefined;
  return [...fragment.parameters, ...inner.parameters].every(isPlainName) ? inner : undefined;
}

/** `syntax` is that of `fn`, or of the arrow function that it returned when it was called with `outer`. */
function openCall(
  callees: Callees,
  fn: object,
  syntax: FunctionSyntax,
  outer: readonly Pair[],
  args: readonly Term[],
  isLiteral: ((arg: Term) => boolean) | undefined,
): Term | undefined {
  // Every argument gets a variable, so that one which the callback ignores still has its effects, in order.
  const leaves = new Map<Variable, Term>();
  const abstract = (arg: Term): Term => {
    if (arg.kind === "array") return array(arg.items.map(abstract));
    const leaf = variable("x");
    leaves.set(leaf, arg);
    return leaf;
  };
  const captured = outer.map(([parameter, value]): Pair => [parameter, abstract(value)]);
  const shapes = args.map(abstract);
  const own = parametersOf(syntax).map((parameter, i): Pair => [parameter, shapes[i] ?? UNDEFINED]);
  const pairs = new Map(
    [...captured, ...own.flatMap(openPattern)].filter(([parameter]) => isNeeded(parameter)),
  );
  const parameters = [...pairs.keys()];
  const mayOpenFurther = parameters.some((each) => ts.isArrayBindingPattern(each.name) || isSpread(each));
  if (mayOpenFurther && !isLiteral) return undefined;

  const { literal, file } = callees.closureOf(fn)!;
  const calleeTerm = (fragment?: Fragment): Term => {
    const isPure = isInLexer(file) || returnedArrow(fragment) !== undefined;
    const value = callees.find(fn, fragment);
    return { kind: "value", value, name: hintFor(value.fn, callees.index.recorder), isPure };
  };
  const variables = new Map(parameters.map((parameter) => [parameter, variable("x")]));
  const isUnbuilt = (shape: Term): boolean => shape.kind === "variable" && !!isLiteral?.(leaves.get(shape)!);
  const body = readBody(syntax.body!, {
    variables,
    unbuilt: new Set(parameters.filter((each) => isUnbuilt(pairs.get(each)!))),
    callFragment: (piece) => call(calleeTerm(piece), ...piece.parameters.map((each) => variables.get(each)!)),
  });

  // A function that is imported cannot be taken apart, and one that is too large gains nothing by it.
  const only = calleeAs(Callee, body)?.fragment;
  const isTooLarge = only !== undefined && !isInlinable(only, literal) && !returnedArrow(only);
  const isAsWritten = syntax === literal.node && parameters.every(ts.isParameter);
  const isCalledWhole = mustImport(fn, callees.index) ? holdsFragment(body) : isAsWritten && isTooLarge;
  const opened = isCalledWhole
    ? call(calleeTerm(), ...own.map(([parameter, shape]) => (isNeeded(parameter) ? shape : UNDEFINED)))
    : apply({ kind: "lambda", params: [...variables.values()], body }, [...pairs.values()]);
  return apply({ kind: "lambda", params: [...leaves.keys()], body: opened }, [...leaves.values()]);
}

/** An array pattern that meets a tuple is as good as a parameter for each item. */
function openPattern([parameter, shape]: Pair): Pair[] {
  const { name } = parameter;
  const isRest = (element: ts.ArrayBindingElement): boolean =>
    ts.isBindingElement(element) && element.dotDotDotToken !== undefined;
  if (shape.kind !== "array" || !ts.isArrayBindingPattern(name) || name.elements.some(isRest))
    return [[parameter, shape]];
  return name.elements.flatMap((element, i) =>
    ts.isOmittedExpression(element) ? [] : openPattern([element, shape.items[i] ?? UNDEFINED]),
  );
}

const isNeeded = (parameter: Parameter): boolean =>
  !isPlainName(parameter) || mentionsOfParameter(parameter).length > 0;

/** Whether all that a callback does with a parameter is to spread it into an object. */
function isSpread(parameter: Parameter): boolean {
  const [only, second] = isPlainName(parameter) ? mentionsOfParameter(parameter) : [];
  return only !== undefined && !second && ts.isSpreadAssignment(only.parent);
}

const holdsFragment = (term: Term): boolean =>
  term.kind === "value" ? term.value instanceof Callee : subterms(term).some(holdsFragment);

function readBody(body: ts.ConciseBody, opening: Call): Term {
  const [sole, parameters] = [soleExpression(body), [...opening.variables.keys()]];
  const known = sole && parameters.every(isPlainName) ? readKnown(sole, opening) : undefined;
  return known ?? opening.callFragment({ body, parameters });
}

/** One expression of a body: as a term if it has a known form, and otherwise as a call of a fragment. */
function readExpression(body: ts.Expression, opening: Call): Term {
  const isUsed = (each: Parameter): boolean => mentionsOfParameter(each).some((it) => contains(body, it));
  const parameters = [...opening.variables.keys()].filter(isUsed);
  return readKnown(body, opening) ?? opening.callFragment({ body, parameters });
}

/** The term for an expression of a form that the optimiser knows. */
function readKnown(wrapped: ts.Expression, opening: Call): Term | undefined {
  const node = withoutWrappers(wrapped);
  if (node.kind === ts.SyntaxKind.NullKeyword) return constant(null);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return constant(true);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return constant(false);
  if (ts.isStringLiteralLike(node)) return constant(node.text);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (ts.isIdentifier(node))
    return globalNameOf(node) === "undefined" ? UNDEFINED : variableFor(node, opening);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return call(NOT, readExpression(node.operand, opening));
  if (ts.isObjectLiteralExpression(node)) return readObject(node, opening);
  if (ts.isCallExpression(node)) return readKnownCall(node, opening);
  if (!ts.isArrayLiteralExpression(node)) return undefined;
  const isFixed = node.elements.every((each) => !ts.isSpreadElement(each) && !ts.isOmittedExpression(each));
  return isFixed ? array(node.elements.map((each) => readExpression(each, opening))) : undefined;
}

const parameterOf = (name: ts.Identifier): Parameter => bindingOf(name)?.name.parent as Parameter;

function variableFor(node: ts.Expression, { variables }: Call): Variable | undefined {
  return ts.isIdentifier(node) ? variables.get(parameterOf(node)) : undefined;
}

function readObject({ properties }: ts.ObjectLiteralExpression, opening: Call): Term | undefined {
  const fields = properties.map((property): [string | typeof SPREAD, ts.Expression] | undefined => {
    if (ts.isSpreadAssignment(property)) {
      // Any other spread must read its source before the later fields are evaluated.
      const source = ts.isIdentifier(property.expression) ? parameterOf(property.expression) : undefined;
      const isKnown = source && opening.unbuilt.has(source) && isSpread(source);
      return isKnown ? [SPREAD, property.expression] : undefined;
    }
    const { name } = property;
    const isNamed = ts.isIdentifier(name) || ts.isStringLiteral(name);
    if (!isNamed || name.text === "__proto__") return undefined;
    if (ts.isShorthandPropertyAssignment(property)) return [name.text, property.name];
    if (!ts.isPropertyAssignment(property)) return undefined;
    // A function or a class would take its name from the key.
    const value = withoutWrappers(property.initializer);
    return ts.isFunctionLike(value) || ts.isClassLike(value) ? undefined : [name.text, property.initializer];
  });
  if (!fields.every((field) => field !== undefined)) return undefined;
  const keys = fields.map(([key]) => key);
  const values = fields.map(([, value]) => readExpression(value, opening));
  return objectTerm(keys, values);
}

const KNOWN_GLOBALS = new Map<string | undefined, unknown>([
  ["Number", Number],
  ["Object.fromEntries", Object.fromEntries],
]);

/** The calls on a parameter that a pass has a better way to do. */
function readKnownCall(node: ts.CallExpression, opening: Call): Term | undefined {
  const { expression: callee, arguments: args } = node;
  const [argument] = args;
  if (!argument || args.length > 1 || ts.isOptionalChain(node)) return undefined;
  const isJoin = ts.isPropertyAccessExpression(callee) && callee.name.text === "join";
  if (isJoin && ts.isStringLiteralLike(argument) && argument.text === "") {
    const parts = variableFor(callee.expression, opening);
    return parts && call(JOIN, parts, constant(""));
  }
  const [known, operand] = [KNOWN_GLOBALS.get(globalNameOf(callee)), variableFor(argument, opening)];
  return known && operand ? call(constant(known), operand) : undefined;
}
