// The text of a function or class for another file.
import { ts } from "ts-morph";
import type { FunctionSyntax, FunctionLiteral } from "../../load/literals.js";
import { hasModifier, isShorthand, isStatic, parametersOf } from "../../load/syntax.js";
import { memoised } from "../../memoised.js";
import { applyEdits, layoutEdits, replace, overwrite, type Edit } from "./edits.js";
import { loosen } from "./loosen.js";

/** A parameter, or an item of one's array pattern. */
export type Parameter = ts.ParameterDeclaration | ts.BindingElement;

/** The edits that every copy of a literal needs: loose types, and the indentation of the top level. */
export const editsOf = memoised(({ node }: FunctionLiteral): Edit[] => {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))![0];
  const dedent = layoutEdits(node, new RegExp(`\\r?\\n[ \\t]{0,${indent.length}}`, "g"), "\n");
  // Without its types a line may have no error left to expect.
  return [...loosen(node), ...dedent, ...layoutEdits(node, /@ts-expect-error/g, "@ts-ignore")];
});

/** Puts code in place of a variable, or of a path that starts with one. */
export function substitute(node: ts.Node, code: string): Edit {
  const name = node.getText();
  if (!isShorthand(node) || name === code) return replace(node, code);
  return replace(node, `${name === "__proto__" ? '["__proto__"]' : name}: ${code}`);
}

/** A node's text, edited. */
export function editedText(node: ts.Node, edits: readonly Edit[]): string {
  return applyEdits(node.getSourceFile().text, node.getStart(), node.end, edits);
}

/** Parameters with loose types. */
export function parameterList(parameters: readonly Parameter[], edits: readonly Edit[]): string[] {
  return parameters.map(({ dotDotDotToken, name, initializer }) => {
    const fallback = initializer ? ` = ${editedText(initializer, edits)}` : "";
    return `${dotDotDotToken ? "..." : ""}${ts.isIdentifier(name) ? name.text : editedText(name, edits)}: any${fallback}`;
  });
}

/** Any function or method as an expression. */
export function functionText(literal: FunctionLiteral, substitutions: readonly Edit[]): string {
  const node = literal.node as FunctionSyntax;
  const edits = [...substitutions, ...editsOf(literal)];
  const list = parameterList(parametersOf(node), edits);
  const async = hasModifier(node, ts.SyntaxKind.AsyncKeyword) ? "async " : "";
  const body = editedText(node.body!, edits);
  if (ts.isArrowFunction(node)) return `${async}(${list.join(", ")}) => ${body}`;
  if (literal.usesReceiver) list.unshift("this: any");
  const name = ts.isFunctionExpression(node) ? (node.name?.text ?? "") : "";
  return `${async}function${node.asteriskToken ? "*" : ""} ${name}(${list.join(", ")}) ${body}`;
}

/** Static fields are copied by value, so the code that set them must not run again. */
export const isStaticSetup = (member: ts.Node): boolean => isStatic(member) && !ts.isFunctionLike(member);

/** A class as an expression, without what sets up its static fields. */
export function classText(literal: FunctionLiteral, substitutions: readonly Edit[], parent?: string): string {
  const node = literal.node as ts.ClassLikeDeclaration;
  const setup = node.members.filter(isStaticSetup).map(({ pos, end }) => overwrite(pos, end));
  const edits = [...setup, ...substitutions, ...editsOf(literal)];
  const body = applyEdits(node.getSourceFile().text, node.members.pos, node.end, edits);
  return `class ${node.name ? `${node.name.text} ` : ""}${parent ? `extends ${parent} ` : ""}{${body}`;
}

/** Whether a node is in the computed key of one of a class's members. */
export function isMemberKey(node: ts.Node, literal: FunctionLiteral): boolean {
  const isKey = (each: ts.Node): boolean =>
    ts.isComputedPropertyName(each) && each.parent.parent === literal.node;
  return ts.findAncestor(node, isKey) !== undefined;
}
