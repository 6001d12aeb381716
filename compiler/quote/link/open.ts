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
import type { Closure } from "../../load/recorder.js";
import { bindingOf, globalNameOf } from "../../load/scopes.js";
import { contains, findNode, hasModifier, isReference, withoutWrappers } from "../../load/syntax.js";
import { calleeAs, JOIN, NOT, objectTerm, SPREAD } from "../../optimise/builtins.js";
import type { Callbacks } from "../../optimise/open-callbacks.js";
import { apply } from "../../optimise/reduce.js";
import {
  isInlinable,
  isPlain,
  mentionsOfParameter,
  soleExpression,
  type Fragment,
} from "../functions/fragment.js";
import { parametersOf, type Parameter } from "../functions/source.js";
import { Callee, type Callees } from "./callees.js";

/** A call that is being opened. */
interface Call {
  readonly fn: object;
  readonly closure: Closure;
  /** The callback, or the arrow function that it returns. */
  readonly syntax: FunctionSyntax;
  /** Each parameter, or item of a pattern that met a tuple, with a variable for its value. */
  readonly variables: ReadonlyMap<Parameter, Variable>;
  /** The parameters that hold an object which is not yet built. */
  readonly literals: ReadonlySet<Parameter>;
  readonly callees: Callees;
}

export function callbacksOf(callees: Callees, isSelfContained: Callbacks["isSelfContained"]): Callbacks {
  const madeFunction = (term: Term): ts.ArrowFunction | undefined => {
    const fragment = calleeAs(Callee, term)?.fragment;
    return fragment && returnedArrow(fragment);
  };
  return {
    isSelfContained,
    makesFunction: (term) => madeFunction(term) !== undefined,
    open(callee, args, isLiteral) {
      if (callee.kind === "call") {
        const [maker, inner] = [calleeAs(Callee, callee), madeFunction(callee)];
        const outer = maker?.fragment?.parameters.map((each, i): Pair => [each, callee.args[i]!]);
        return inner && openCall(callees, maker!.fn, inner, outer!, args, isLiteral);
      }
      if (callee.kind !== "value" || callee.isPure === false) return undefined;
      const literal = callees.closureOf(callee.value)?.literal;
      if (!literal || ts.isClassLike(literal.node) || literal.usesReceiver || !isOrdinary(literal.node))
        return undefined;
      return openCall(callees, callee.value as object, literal.node, [], args, isLiteral);
    },
  };
}

/** Whether calling a function does no more than run its body on a fixed list of parameters. */
function isOrdinary(fn: FunctionSyntax): boolean {
  const seesItself = ts.isFunctionExpression(fn) && fn.name !== undefined;
  const isSuspended = fn.asteriskToken !== undefined || hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
  return !seesItself && !isSuspended && !parametersOf(fn).some(({ dotDotDotToken }) => dotDotDotToken);
}

/** The arrow function that a fragment does nothing but make, as in `(operator) => (left, right) => …`. */
function returnedArrow({ body, parameters }: Fragment): ts.ArrowFunction | undefined {
  const expression = soleExpression(body);
  const inner = expression && withoutWrappers(expression);
  if (!inner || !ts.isArrowFunction(inner) || !isOrdinary(inner)) return undefined;
  return [...parameters, ...parametersOf(inner)].every(isPlain) ? inner : undefined;
}

type Pair = readonly [Parameter, Term];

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
  const closure = callees.closureOf(fn)!;
  const isImported = callees.isImported(fn);
  const captured = outer.map(([parameter, value]): Pair => [parameter, abstract(value)]);
  const shapes = args.map(abstract);
  const own = parametersOf(syntax).map((parameter, i): Pair => [parameter, shapes[i] ?? UNDEFINED]);
  const pairs = [...captured, ...own.flatMap(openPattern)].filter(([parameter]) =>
    isNeeded(parameter, syntax),
  );
  if (
    !isLiteral &&
    pairs.some(([parameter]) => ts.isArrayBindingPattern(parameter.name) || isSpread(parameter))
  )
    return undefined;

  const holdsLiteral = ([, shape]: Pair): boolean =>
    shape.kind === "variable" && leaves.has(shape) && isLiteral?.(leaves.get(shape)!) === true;
  const variables = new Map(pairs.map(([parameter]) => [parameter, variable("x")]));
  const literals = new Set(pairs.filter(holdsLiteral).map(([parameter]) => parameter));
  const body = readBody({ fn, closure, syntax, variables, literals, callees });
  const isAsWritten = outer.length === 0 && pairs.every(([parameter]) => ts.isParameter(parameter));
  // A function that is imported cannot be taken apart, and one that is too large gains nothing by it.
  const isCalledWhole = isImported
    ? holdsFragment(body)
    : isAsWritten && syntax === closure.literal.node && isOneLargeFragment(body, closure);
  const unneededDropped = own.map(([parameter, shape]) => (isNeeded(parameter, syntax) ? shape : UNDEFINED));
  const opened = isCalledWhole
    ? call(calleeTerm(callees.find(fn), closure), ...unneededDropped)
    : apply(
        { kind: "lambda", params: [...variables.values()], body },
        pairs.map(([, shape]) => shape),
      );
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

function isNeeded(parameter: Parameter, within: FunctionSyntax): boolean {
  const { name, initializer } = parameter;
  if (!ts.isIdentifier(name) || initializer) return true;
  if (!contains(within, parameter)) return mentionsOfParameter(parameter).length > 0;
  // By name, since a `var` of the same name is the same variable.
  return (
    findNode(within, (node) => node !== name && isReference(node) && node.text === name.text) !== undefined
  );
}

/** Whether all that a callback does with a parameter is to spread it into an object. */
function isSpread(parameter: Parameter): boolean {
  const [only, second] = isPlain(parameter) ? mentionsOfParameter(parameter) : [];
  return only !== undefined && !second && ts.isSpreadAssignment(only.parent);
}

const holdsFragment = (term: Term): boolean =>
  term.kind === "value" ? term.value instanceof Callee : subterms(term).some(holdsFragment);

function isOneLargeFragment(term: Term, { literal }: Closure): boolean {
  const fragment = calleeAs(Callee, term)?.fragment;
  return fragment !== undefined && !isInlinable(fragment, literal) && !returnedArrow(fragment);
}

function calleeTerm(callee: Callee, { file }: Closure): Term {
  // The lexer's callbacks see only what its own parsers yield.
  const isLexers = libraryPath(file)?.startsWith("lexer/") === true;
  const isPure = isLexers || (callee.fragment !== undefined && returnedArrow(callee.fragment) !== undefined);
  return { kind: "value", value: callee, name: callee.name, isPure };
}

function readBody(opening: Call): Term {
  const { syntax, variables } = opening;
  const sole = soleExpression(syntax.body!);
  const known = sole && [...variables.keys()].every(isPlain) ? readKnown(sole, opening) : undefined;
  return known ?? fragmentCall(syntax.body!, [...variables.keys()], opening);
}

function fragmentCall(body: ts.ConciseBody, parameters: Parameter[], opening: Call): Term {
  const { fn, closure, variables, callees } = opening;
  const callee = calleeTerm(callees.find(fn, { body, parameters }), closure);
  return call(callee, ...parameters.map((parameter) => variables.get(parameter)!));
}

function read(expression: ts.Expression, opening: Call): Term {
  const isInside = (parameter: Parameter): boolean =>
    mentionsOfParameter(parameter).some((mention) => contains(expression, mention));
  const parameters = [...opening.variables.keys()].filter(isInside);
  return readKnown(expression, opening) ?? fragmentCall(expression, parameters, opening);
}

const KEYWORD_VALUES = new Map<ts.SyntaxKind, unknown>([
  [ts.SyntaxKind.TrueKeyword, true],
  [ts.SyntaxKind.FalseKeyword, false],
  [ts.SyntaxKind.NullKeyword, null],
]);

/** The term for an expression of a form that the optimiser knows. */
function readKnown(wrapped: ts.Expression, opening: Call): Term | undefined {
  const node = withoutWrappers(wrapped);
  if (KEYWORD_VALUES.has(node.kind)) return constant(KEYWORD_VALUES.get(node.kind));
  if (ts.isStringLiteralLike(node)) return constant(node.text);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (ts.isIdentifier(node))
    return globalNameOf(node) === "undefined" ? UNDEFINED : variableFor(node, opening);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return call(NOT, read(node.operand, opening));
  if (ts.isObjectLiteralExpression(node)) return readObject(node, opening);
  if (ts.isCallExpression(node)) return readKnownCall(node, opening);
  if (!ts.isArrayLiteralExpression(node)) return undefined;
  const isFixed = node.elements.every((each) => !ts.isSpreadElement(each) && !ts.isOmittedExpression(each));
  return isFixed ? array(node.elements.map((each) => read(each, opening))) : undefined;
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
      return source && opening.literals.has(source) && isSpread(source)
        ? [SPREAD, property.expression]
        : undefined;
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
  return objectTerm(
    fields.map(([key]) => key),
    fields.map(([, value]) => read(value, opening)),
  );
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
