// The names that the syntax of a type mentions. The syntax is a file's, or was made by the type checker.
import { ts } from "ts-morph";
import { targetOf } from "./type-exports.js";

/** A name in a type. */
export interface Mention {
  readonly name: ts.Node;
  readonly symbol: ts.Symbol | undefined;
  /** Whether it names a value, as in `typeof END` or `{ [KEY]: 1 }`. */
  readonly isValue: boolean;
}

/** The name that a node opens with, if it refers to something by name. */
export function mentionIn(node: ts.Node, checker: ts.TypeChecker): Mention | undefined {
  const mention = (name: ts.Node, isValue: boolean): Mention => ({
    name,
    symbol: symbolOf(name, checker),
    isValue,
  });
  if (ts.isTypeReferenceNode(node)) return mention(node.typeName, false);
  if (ts.isExpressionWithTypeArguments(node)) return mention(node.expression, false);
  if (ts.isImportTypeNode(node)) return mention(node.qualifier ?? node.argument, node.isTypeOf);
  if (ts.isTypeQueryNode(node)) return mention(node.exprName, true);
  const isKey = ts.isComputedPropertyName(node) && !ts.isLiteralExpression(node.expression);
  return isKey ? mention(node.expression, true) : undefined;
}

function symbolOf(name: ts.Node, checker: ts.TypeChecker): ts.Symbol | undefined {
  const isMade = name.pos < 0;
  const symbol = isMade ? symbolOfMade(name, checker) : checker.getSymbolAtLocation(name);
  return symbol && targetOf(symbol, checker);
}

/** The checker leaves each symbol on the identifier that it makes for it, except for a member of an enum. */
function symbolOfMade(name: ts.Node, checker: ts.TypeChecker): ts.Symbol | undefined {
  if (ts.isIdentifier(name)) return (name as { symbol?: ts.Symbol }).symbol;
  if (ts.isPropertyAccessExpression(name)) return symbolOfMade(name.name, checker);
  if (!ts.isQualifiedName(name)) return undefined;
  return (
    symbolOfMade(name.right, checker) ?? symbolOf(name.left, checker)?.exports?.get(name.right.escapedText)
  );
}

/** Whether a type is worked out from a value, as `(typeof KINDS)[number]` and `Value<typeof rule>` are. */
export function derivesFromValue(node: ts.Node): node is ts.TypeNode {
  if (ts.isTypeQueryNode(node) || (ts.isImportTypeNode(node) && node.isTypeOf)) return true;
  const isOperation =
    ts.isParenthesizedTypeNode(node) ||
    ts.isTypeOperatorNode(node) ||
    ts.isIndexedAccessTypeNode(node) ||
    ts.isTypeReferenceNode(node);
  return isOperation && Boolean(ts.forEachChild(node, derivesFromValue));
}

/** The namespace or enum that a symbol is a member of, or the global whose property it is. */
export function containerOf(symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol | undefined {
  const parent = symbol.declarations?.[0]?.parent;
  const container = parent && ts.isModuleBlock(parent) ? parent.parent : parent;
  if (!container) return undefined;
  if (ts.isInterfaceDeclaration(container) && container.name.text === "SymbolConstructor")
    return checker.resolveName("Symbol", undefined, ts.SymbolFlags.Value, false);
  const isNamespace = ts.isModuleDeclaration(container) && ts.isIdentifier(container.name);
  return isNamespace || ts.isEnumDeclaration(container)
    ? checker.getSymbolAtLocation(container.name)
    : undefined;
}
