// A callback leaves its types behind when it moves, so each becomes `any`, and its declarations are dropped.
import { ts } from "ts-morph";
import { bindingOf } from "../../load/scopes.js";
import { hasModifier, isErased, isType, lacksSemicolon, walk } from "../../load/syntax.js";
import { insert, replace, overwrite, type Edit } from "./edits.js";

/** The edits that take the types out of some code. */
export function loosen(root: ts.Node): Edit[] {
  const { text } = root.getSourceFile();
  const edits: Edit[] = [];
  const semicolons: Edit[] = [];
  const dropAngles = (owner: ts.Node, list: ts.NodeArray<ts.Node>): Edit =>
    overwrite(list.pos - 1, owner.getChildren().find(({ pos }) => pos >= list.end)!.end);

  walk(root, (node) => {
    if (isErased(node) || isType(node)) {
      edits.push(withoutType(node));
      return false;
    }
    const { typeParameters, typeArguments } = node as Partial<ts.ClassDeclaration & ts.CallExpression>;
    if (typeParameters) edits.push(dropAngles(node, typeParameters));
    if (typeArguments && !constructsGlobal(node)) edits.push(dropAngles(node, typeArguments));
    // With nothing in its place, `a + b satisfies T * c` would group otherwise.
    if (ts.isSatisfiesExpression(node)) edits.push(overwrite(node.expression.end, node.end, " as any"));
    if (lacksSemicolon(node, text)) semicolons.unshift(insert(node.end, ";"));
    if (ts.isParameter(node) && !node.type && node.parent !== root) edits.push(annotate(node));
    if (ts.isVariableDeclaration(node) && !node.type && ts.isCatchClause(node.parent))
      edits.push(insert(node.end, ": any"));
    return true;
  });
  return [...edits, ...semicolons];
}

function withoutType(node: ts.Node): Edit {
  if (isErased(node)) return overwrite(node.pos, node.end);
  // An async function or a generator cannot be said to return plain `any`.
  return ts.isFunctionLike(node.parent) && canSuspend(node.parent)
    ? overwrite(node.pos - 1, node.end)
    : replace(node, "any");
}

/** Whether a function is async or a generator. */
export const canSuspend = (fn: ts.SignatureDeclaration): boolean =>
  (fn as ts.FunctionExpression).asteriskToken !== undefined || hasModifier(fn, ts.SyntaxKind.AsyncKeyword);

/** `new Set<any>()` is looser than `new Set()`, but what is itself `any` takes no type arguments. */
function constructsGlobal(node: ts.Node): boolean {
  return ts.isNewExpression(node) && ts.isIdentifier(node.expression) && !bindingOf(node.expression);
}

function annotate({ parent, name, questionToken, end }: ts.ParameterDeclaration): Edit {
  const isBare = ts.isArrowFunction(parent) && end === parent.equalsGreaterThanToken.pos;
  return isBare ? replace(name, `(${name.getText()}: any)`) : insert((questionToken ?? name).end, ": any");
}
