// Finds the functions and classes that a file spells out, and what each takes from around it.
import { ts } from "ts-morph";
import { bindingOf, type Binding } from "./scopes.js";
import { contains, isErased, isReference, isThis, isType, isWritten } from "./syntax.js";

/** Each way to write a function that can be copied alone. */
export type FunctionSyntax =
  | ts.ArrowFunction
  | ts.FunctionExpression
  | ts.FunctionDeclaration
  | ts.MethodDeclaration
  | ts.AccessorDeclaration;

/** One mention of a variable from outside a function. An arrow's `this` counts, and has no binding. */
export interface Use {
  readonly node: ts.Node;
  readonly name: string;
  readonly binding: Binding | undefined;
}

/** The source of a function or a class. Each evaluation of it makes a closure. */
export interface FunctionLiteral {
  readonly node: FunctionSyntax | ts.ClassLikeDeclaration;
  readonly uses: Use[];
  readonly globals: ts.Identifier[];
  /** Whether it reads its own `this`, `arguments` or `new.target`. */
  usesReceiver: boolean;
  /** Something in it that would lose its meaning in another file. */
  obstacle?: ts.Node;
}

/** What CommonJS gives each file. */
const PER_FILE = new Set(["require", "module", "exports", "__dirname", "__filename"]);

/** Every function and class of a file, outer ones first. */
export function findLiterals(source: ts.SourceFile): FunctionLiteral[] {
  const literals: FunctionLiteral[] = [];
  const visit = (node: ts.Node, around: readonly FunctionLiteral[]): void => {
    if (isType(node) || isErased(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
      return;
    if (!isFunctionLiteral(node)) {
      if (around.length > 0) recordUse(node, around);
      return ts.forEachChild(node, (child) => visit(child, around));
    }
    const literal: FunctionLiteral = { node, uses: [], globals: [], usesReceiver: false };
    literals.push(literal);
    const within = [...around, literal];
    // A method's key is not part of it, and a class's parent is found by value.
    ts.forEachChild(node, (child) =>
      visit(child, child === node.name || ts.isHeritageClause(child) ? around : within),
    );
  };
  visit(source, []);
  return literals;
}

function isFunctionLiteral(node: ts.Node): node is FunctionLiteral["node"] {
  if (ts.isMethodDeclaration(node) || ts.isAccessor(node)) return ts.isObjectLiteralExpression(node.parent);
  return (
    ts.isArrowFunction(node) ||
    ts.isFunctionExpression(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassLike(node)
  );
}

function recordUse(node: ts.Node, around: readonly FunctionLiteral[]): void {
  const obstruct = (literals: readonly FunctionLiteral[]): void =>
    literals.forEach((each) => (each.obstacle ??= node));
  const inside = (outer: ts.Node): FunctionLiteral[] => around.filter((each) => !contains(each.node, outer));

  if (mentionsReceiver(node)) {
    const owner = receiverOwner(node);
    const own = around.filter((each) => each.node === owner);
    for (const literal of own) literal.usesReceiver = true;
    if (node.kind === ts.SyntaxKind.SuperKeyword) obstruct(own);
    if (node.kind !== ts.SyntaxKind.ThisKeyword) return obstruct(inside(owner));
    for (const literal of inside(owner)) literal.uses.push({ node, name: "this", binding: undefined });
  } else if (isReference(node)) {
    const binding = bindingOf(node);
    if (!binding) {
      if (PER_FILE.has(node.text) || node.text === "eval") obstruct(around);
      return around.forEach((each) => each.globals.push(node));
    }
    const capturing = inside(binding.scope);
    if (capturing.length > 0) binding.captures.push(node);
    if (capturing.length > 0 && isWritten(node)) binding.assignment ??= node;
    for (const literal of capturing) literal.uses.push({ node, name: node.text, binding });
  } else if (ts.isPrivateIdentifier(node)) {
    const declares = (each: ts.Node): boolean =>
      ts.isClassLike(each) &&
      each.members.some(({ name }) => name && ts.isPrivateIdentifier(name) && name.text === node.text);
    obstruct(inside(ts.findAncestor(node, declares) ?? node));
  } else if (isTiedToFile(node)) obstruct(around);
}

function mentionsReceiver(node: ts.Node): boolean {
  if (ts.isMetaProperty(node)) return node.keywordToken === ts.SyntaxKind.NewKeyword;
  if (ts.isIdentifier(node)) return node.text === "arguments" && isReference(node);
  return isThis(node);
}

function receiverOwner(node: ts.Node): ts.Node {
  const { parent } = node;
  if (ts.isComputedPropertyName(node)) return receiverOwner(parent);
  const isOwner = (ts.isFunctionLike(parent) && !ts.isArrowFunction(parent)) || ts.isClassElement(parent);
  return isOwner || ts.isSourceFile(parent) ? parent : receiverOwner(parent);
}

function isTiedToFile(node: ts.Node): boolean {
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
    const [specifier] = node.arguments;
    return !specifier || !ts.isStringLiteralLike(specifier) || specifier.text.startsWith(".");
  }
  const isJsx = ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
  return isJsx || ts.isMetaProperty(node) || ts.isDecorator(node);
}

/** One use of each variable that a literal takes from around it, in the order of its closures' accessors. */
export function variablesOf({ uses }: FunctionLiteral): Use[] {
  return [...new Map(uses.map((use) => [use.name, use])).values()];
}
