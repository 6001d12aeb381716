// A piece of a callback that can be carried alone, and its code: as a function, or in place of its call.
import { ts } from "ts-morph";
import type { FunctionSyntax, FunctionLiteral } from "../../load/literals.js";
import { bindingOf, mentionsOf } from "../../load/scopes.js";
import { findNode, findNodes, isWritten, withoutWrappers } from "../../load/syntax.js";
import { atLeast, PRECEDENCE, primary, type Printed } from "../../print/linker.js";
import { isLocalName } from "../../print/names.js";
import { COMMENT, isTextToken, layoutEdits, type Edit } from "./edits.js";
import { loosen } from "./loosen.js";
import { editedText, editsOf, parameterList, substitute, type Parameter } from "./source.js";

/** A callback's body, or one expression of it, with those of the callback's parameters that it needs. */
export interface Fragment {
  readonly body: ts.ConciseBody;
  readonly parameters: readonly Parameter[];
}

const LONGEST_INLINED = 160;
/** A line break or a comment, with the space around it. */
const BREAKS = new RegExp(String.raw`(?:\s*(?:${COMMENT}|[\n\r]))+\s*`, "g");

/** The expression that is all of a function's body, if one is. */
export function soleExpression(body: ts.ConciseBody): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [only, second] = body.statements;
  return only && !second && ts.isReturnStatement(only) ? only.expression : undefined;
}

/** The mentions of a parameter that is only a name. */
export const mentionsOfParameter = ({ name }: Parameter): readonly ts.Identifier[] =>
  mentionsOf(bindingOf(name as ts.Identifier)!);

/** Whether a parameter always holds just its argument. */
export const isPlainName = (parameter: Parameter): boolean =>
  ts.isIdentifier(parameter.name) &&
  !parameter.initializer &&
  !mentionsOfParameter(parameter).some(isWritten);

const holdsFunction = (root: ts.Node): boolean =>
  findNode(root, (node) => ts.isFunctionLike(node) || ts.isClassLike(node)) !== undefined;

/** Whether a fragment is one small expression that means the same among the machine's variables. */
export function isInlinable({ body, parameters }: Fragment, { globals }: FunctionLiteral): boolean {
  const expression = soleExpression(body);
  if (!expression || !parameters.every(isPlainName) || holdsFunction(expression)) return false;
  if (globals.some(({ text }) => isLocalName(text))) return false;
  // The machine indents its lines, which would change the text of such a token.
  if (findNodes(expression, isTextToken).some((token) => /[\r\n\u2028\u2029]/.test(token.getText())))
    return false;
  return editedText(expression, onOneLine(expression)).length <= LONGEST_INLINED;
}

const onOneLine = (expression: ts.Expression): Edit[] => [
  ...loosen(expression),
  ...layoutEdits(expression, BREAKS, " "),
];

/** An inlinable fragment, with arguments that are variables or literals in place of its parameters. */
export function inlineFragment(
  { body, parameters }: Fragment,
  args: readonly Printed[],
  edits: Edit[],
): Printed {
  const expression = withoutWrappers(soleExpression(body)!);
  const holes = parameters.flatMap((parameter, i) =>
    mentionsOfParameter(parameter).map((each) => substitute(each, atLeast(PRECEDENCE.primary, args[i]!))),
  );
  const text = editedText(expression, [...holes, ...edits, ...onOneLine(expression)]);
  if (isPrimary(expression)) return primary(text);
  const isComma =
    ts.isBinaryExpression(expression) && expression.operatorToken.kind === ts.SyntaxKind.CommaToken;
  return { text, precedence: isComma ? PRECEDENCE.comma : PRECEDENCE.assignment };
}

/** Whether a member can be taken from an expression, or a call made of it, with no parentheses. */
function isPrimary(expression: ts.Expression): boolean {
  const wouldRunOn =
    ts.isOptionalChain(expression) || ts.isNewExpression(expression) || ts.isNumericLiteral(expression);
  return ts.isLeftHandSideExpression(expression) && !wouldRunOn;
}

/** A fragment as an arrow function. */
export function fragmentText(
  { body, parameters }: Fragment,
  literal: FunctionLiteral,
  substitutions: Edit[],
): string {
  const edits = [...substitutions, ...editsOf(literal)];
  const isWholeBody = (body.parent as FunctionSyntax).body === body;
  const text = editedText(body, edits);
  return `(${parameterList(parameters, edits).join(", ")}) => ${isWholeBody ? text : `(${text})`}`;
}
