// Calls that cost less than a call: a body put in place, or a tuple passed as its parts.
import { ts } from "ts-morph";
import { argumentText, isLocalName, type Argument } from "../machine/linker.js";
import { isIdentifier } from "./names.js";
import type { FunctionSyntax, Literal } from "../load/literals.js";
import { bindingOf } from "../load/scopes.js";
import { hasModifier, isCalled, isReference, isType, isWritten, walk } from "../load/syntax.js";
import { COMMENT, layoutEdits, textTokensOf, type Edit } from "./functions/edits.js";
import { loosen } from "./functions/loosen.js";
import { parametersOf, substitute, textOf, type Parameter } from "./functions/source.js";

const LONGEST_INLINED = 160;

/** A function's parameters, each with its argument. */
export interface Call {
  readonly parameters: readonly Parameter[];
  readonly args: readonly Argument[];
  /** Whether some array pattern has been opened. */
  readonly isFlattened: boolean;
}

/** Pairs parameters with arguments, opening each array pattern that meets an unbuilt tuple. */
export function flatten({ node, usesReceiver }: Literal, args: readonly Argument[]): Call | undefined {
  if (ts.isClassLike(node) || usesReceiver || (ts.isFunctionExpression(node) && node.name)) return undefined;
  const declared = parametersOf(node);
  if (declared.some(({ dotDotDotToken }) => dotDotDotToken)) return undefined;
  const pair = (
    parameter: Parameter | ts.OmittedExpression,
    argument: Argument = "undefined",
  ): [Parameter, Argument][] => {
    if (ts.isOmittedExpression(parameter)) return [];
    const { name } = parameter;
    const opens =
      typeof argument !== "string" && ts.isArrayBindingPattern(name) && !name.elements.some(isRest);
    return opens
      ? name.elements.flatMap((element, i) => pair(element, argument[i]))
      : [[parameter, argument]];
  };
  const pairs = declared.flatMap((parameter, i) => pair(parameter, args[i]));
  const parameters = pairs.map(([parameter]) => parameter);
  const isFlattened = declared.some((parameter) => !parameters.includes(parameter));
  return { parameters, args: pairs.map(([, argument]) => argument), isFlattened };
}

const isRest = (element: ts.Node): boolean =>
  ts.isBindingElement(element) && element.dotDotDotToken !== undefined;

/** A function that is one small expression, binding no names of its own. */
interface Body {
  readonly expression: ts.Expression;
  readonly edits: readonly Edit[];
  /** The mentions of each parameter, by its declared name. */
  readonly mentions: ReadonlyMap<ts.Node, readonly ts.Identifier[]>;
}

const bodies = new WeakMap<Literal, Body | undefined>();

/** The body with the arguments in it, if that means the same as the call. `captures` is asked only then. */
export function inline(
  literal: Literal,
  { parameters, args }: Call,
  captures: () => Edit[],
): string | undefined {
  if (!bodies.has(literal)) bodies.set(literal, smallBody(literal));
  const body = bodies.get(literal);
  if (!body) return undefined;
  const edits: Edit[] = [];
  for (const [i, { name, initializer }] of parameters.entries()) {
    if (!ts.isIdentifier(name) || initializer) return undefined;
    const code = argumentText(args[i]!);
    const mentions = body.mentions.get(name) ?? [];
    // A call through a property would gain a `this`.
    if (!isAtom(code) && (mentions.length > 1 || mentions.some(isCalled))) return undefined;
    edits.push(
      ...mentions.map((mention) => substitute(mention, needsParentheses(code, mention) ? `(${code})` : code)),
    );
  }
  const text = textOf(body.expression, [...edits, ...captures(), ...body.edits]);
  return isComma(body.expression) ? `(${text})` : text;
}

const isComma = (node: ts.Node): boolean =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;

/** A name or a literal, which can be repeated. */
function isAtom(code: string): boolean {
  return isIdentifier(code) || /^(\d[\d.]*n?|\(-\d[\d.]*n?\)|\([\w$]+ as any\)|"([^"\\]|\\.)*")$/.test(code);
}

function needsParentheses(code: string, mention: ts.Identifier): boolean {
  const { parent } = mention;
  if (isAtom(code)) return /^\d/.test(code) && ts.isPropertyAccessExpression(parent);
  const isListed =
    ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== mention) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent);
  return !isListed;
}

function smallBody({ node, globals }: Literal): Body | undefined {
  const fn = node as FunctionSyntax;
  const expression = soleExpression(fn.body!);
  if (!expression || fn.asteriskToken || hasModifier(fn, ts.SyntaxKind.AsyncKeyword)) return undefined;
  if (globals.some(({ text }) => isLocalName(text))) return undefined;
  // The machine indents its lines, which would change the text of such a token.
  if (textTokensOf(expression).some((token) => /[\n\r\u2028\u2029]/.test(token.getText()))) return undefined;

  const mentions = new Map<ts.Node, ts.Identifier[]>();
  let isPlain = true;
  walk(expression, (each) => {
    if (isType(each)) return false;
    if (ts.isFunctionLike(each) || ts.isClassLike(each)) isPlain = false;
    const binding = isReference(each) ? bindingOf(each) : undefined;
    if (binding?.scope !== fn) return isPlain;
    mentions.set(binding.name, [...(mentions.get(binding.name) ?? []), each as ts.Identifier]);
    return (isPlain &&= !isWritten(each));
  });
  const breaks = new RegExp(String.raw`(?:\s*(?:${COMMENT}|[\n\r]))+\s*`, "g");
  const edits = [...loosen(expression), ...layoutEdits(expression, breaks, " ")];
  return isPlain && textOf(expression, edits).length <= LONGEST_INLINED
    ? { expression, edits, mentions }
    : undefined;
}

/** The expression that is all of a function's body, if one is. */
export function soleExpression(body: ts.ConciseBody): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [only, second] = body.statements;
  return only && !second && ts.isReturnStatement(only) ? only.expression : undefined;
}
