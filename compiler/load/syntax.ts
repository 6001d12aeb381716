// Small questions about TypeScript syntax.
import { ts } from "ts-morph";
import type { Place } from "../../src/core/site.js";
import { placeAt } from "../diagnostics.js";

/** The syntax tree of a file, with each node's parent set. */
export function parse(file: string, text: string): ts.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(file, text, options, true);
}

/** The place where a node starts. */
export const placeOf = (node: ts.Node): Place => placeAt(node.getSourceFile(), node.getStart());

/** Whether `inner` is `outer`, or lies within it. */
export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return !ts.isSourceFile(inner) && outer.pos <= inner.pos && inner.end <= outer.end;
}

/** Visits a node and, unless `visit` returns false, what is in it. */
export function walk(node: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  if (visit(node) !== false) ts.forEachChild(node, (child) => walk(child, visit));
}

/** The first node at or under `root` that passes a test. */
export function findNode(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node | undefined {
  return test(root) ? root : ts.forEachChild(root, (child) => findNode(child, test));
}

/** Every one that does. */
export function findNodes<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => void (test(node) && found.push(node)));
  return found;
}

/** The first name or string under `root` that is this word. */
export function findWord(word: string, root: ts.Node): ts.Node | undefined {
  return findNode(
    root,
    (node) => (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && node.text === word,
  );
}

/** Whether a declaration has a keyword such as `async` or `static`. */
export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((each) => each.kind === kind) ?? false);
}

/** Whether a member of a class is a static one, or a static block. */
export const isStatic = (member: ts.Node): boolean =>
  hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);

/** The expressions of a class's computed keys, in the order that they are evaluated. */
export function computedKeysOf({ members }: ts.ClassLikeDeclaration): ts.Expression[] {
  return members.flatMap((member) =>
    member.name && ts.isComputedPropertyName(member.name) && !isErased(member)
      ? [member.name.expression]
      : [],
  );
}

/** Whether a node is `this`, or `super`, which passes it on. */
export const isThis = ({ kind }: ts.Node): boolean =>
  kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword;

/** The parameters that take arguments, which `this` does not. */
export function parametersOf(node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

/** A statement, member or clause that is gone at run time. */
export function isErased(node: ts.Node): boolean {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isFunctionLike(node)) return !ts.isTypeNode(node) && !(node as ts.FunctionLikeDeclaration).body;
  const isAbstractField = ts.isPropertyDeclaration(node) && hasModifier(node, ts.SyntaxKind.AbstractKeyword);
  return isAbstractField || hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

/** Whether a node is a type, with no part that runs. */
export function isType(node: ts.Node): boolean {
  return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
}

/** Whether an identifier stands for a variable, as opposed to declaring one or naming a property or label. */
export function isReference(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  if (ts.isShorthandPropertyAssignment(node.parent)) return true;
  const { name, propertyName, label, right } = node.parent as unknown as Record<string, unknown>;
  return (
    name !== node &&
    propertyName !== node &&
    label !== node &&
    !(ts.isQualifiedName(node.parent) && right === node)
  );
}

/** Whether a name is both key and value, as in `{ name }`. */
export function isShorthand(node: ts.Node): boolean {
  return ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
}

/** Whether a node is a pair of parentheses or a type assertion, and so has the value of what it wraps. */
const isWrapper = (node: ts.Node): boolean =>
  ts.isParenthesizedExpression(node) ||
  ts.isAssertionExpression(node) ||
  ts.isNonNullExpression(node) ||
  ts.isSatisfiesExpression(node);

/** An expression with those around it. */
export const withWrappers = (node: ts.Node): ts.Node =>
  isWrapper(node.parent) ? withWrappers(node.parent) : node;

/** An expression without them. */
export const withoutWrappers = (node: ts.Expression): ts.Expression =>
  isWrapper(node) ? withoutWrappers((node as ts.ParenthesizedExpression).expression) : node;

/** The property access that an expression is the object of. `key` is missing if it is computed. */
export function accessOf(expression: ts.Node): { node: ts.Node; key: string | undefined } | undefined {
  const wrapped = withWrappers(expression);
  const { parent: node } = wrapped;
  if (ts.isPropertyAccessExpression(node)) return { node, key: node.name.text };
  if (!ts.isElementAccessExpression(node) || node.expression !== wrapped) return undefined;
  const { argumentExpression: key } = node;
  return { node, key: ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) ? key.text : undefined };
}

/** Whether an operation is `=`, or a compound of it such as `+=`. */
function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

const STORES = [
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
];

/** Whether an operation is an assignment that stores its right side as it is, as `=` and `??=` do. */
export const storesOperand = ({ operatorToken }: ts.BinaryExpression): boolean =>
  STORES.includes(operatorToken.kind);

/** Whether an expression is assigned to, updated or deleted. */
export function isWritten(expression: ts.Node): boolean {
  const node = withWrappers(expression);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignment(parent);
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return (
      parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken
    );
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  const isInPattern =
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    ts.isPropertyAssignment(parent) ||
    isShorthand(node);
  return isInPattern ? isWritten(parent.parent) : ts.isDeleteExpression(parent);
}

/** Whether an expression is the callee of a call, or the tag of a template. */
export function isCalled(expression: ts.Node): boolean {
  const node = withWrappers(expression);
  const { parent } = node;
  return ts.isCallExpression(parent)
    ? parent.expression === node
    : ts.isTaggedTemplateExpression(parent) && parent.tag === node;
}

/** Whether a statement ends only by a line break, so that an edit nearby could join it to the next. */
export function lacksSemicolon(node: ts.Node, text: string): boolean {
  const isSimple =
    ts.isExpressionStatement(node) ||
    ts.isVariableStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isThrowStatement(node) ||
    ts.isExportAssignment(node) ||
    ts.isPropertyDeclaration(node);
  return isSimple && text[node.end - 1] !== ";";
}

/** The identifiers that a name or a pattern declares. */
export function namesIn(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isOmittedExpression(element) ? [] : namesIn(element.name)));
}
