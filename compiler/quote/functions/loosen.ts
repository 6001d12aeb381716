// A callback leaves its types behind when it moves, so each becomes `any`, and its declarations are dropped.
import { ts } from "ts-morph";
import { bindingOf } from "../../load/scopes.js";
import { hasModifier, isErased, isType, lacksSemicolon, walk } from "../../load/syntax.js";
import { insert, replace, type Edit } from "./edits.js";

/** The edits that take the types out of some code. */
export function loosen(root: ts.Node): Edit[] {
  const { text } = root.getSourceFile();
  const edits: Edit[] = [];
  const semicolons: Edit[] = [];
  const drop = (start: number, end: number): void => void edits.push({ start, end, text: "" });
  const dropAngles = (owner: ts.Node, list: ts.NodeArray<ts.Node>): void =>
    drop(list.pos - 1, owner.getChildren().find(({ pos }) => pos >= list.end)!.end);

  walk(root, (node) => {
    if (isErased(node)) {
      drop(node.pos, node.end);
      return false;
    }
    if (isType(node)) {
      // An async function or a generator cannot be said to return plain `any`.
      if (returnsWrapped(node.parent)) drop(node.pos - 1, node.end);
      else edits.push(replace(node, "any"));
      return false;
    }
    const { typeParameters, typeArguments } = node as Partial<ts.ClassDeclaration & ts.CallExpression>;
    if (typeParameters) dropAngles(node, typeParameters);
    if (typeArguments && !constructsGlobal(node)) dropAngles(node, typeArguments);
    if (ts.isSatisfiesExpression(node)) drop(node.expression.end, node.end);
    if (lacksSemicolon(node, text)) semicolons.unshift(insert(node.end, ";"));
    if (ts.isParameter(node) && !node.type && node.parent !== root) edits.push(...annotate(node));
    if (ts.isCatchClause(node) && node.variableDeclaration && !node.variableDeclaration.type) {
      edits.push(insert(node.variableDeclaration.end, ": any"));
    }
    return true;
  });
  return [...edits, ...semicolons];
}

function returnsWrapped(node: ts.Node): boolean {
  const isGenerator = (node as ts.FunctionExpression).asteriskToken !== undefined;
  return ts.isFunctionLike(node) && (isGenerator || hasModifier(node, ts.SyntaxKind.AsyncKeyword));
}

/** `new Set<any>()` is looser than `new Set()`, but what is itself `any` takes no type arguments. */
function constructsGlobal(node: ts.Node): boolean {
  return ts.isNewExpression(node) && ts.isIdentifier(node.expression) && !bindingOf(node.expression);
}

function annotate(parameter: ts.ParameterDeclaration): Edit[] {
  const { parent, name, questionToken } = parameter;
  const isBare = ts.isArrowFunction(parent) && parameter.end === parent.equalsGreaterThanToken.pos;
  return isBare
    ? [replace(name, `(${name.getText()}: any)`)]
    : [insert((questionToken ?? name).end, ": any")];
}
