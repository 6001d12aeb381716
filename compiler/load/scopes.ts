// Which declaration a name refers to. This is many times quicker than making a type checker for each file.
import { ts } from "ts-morph";
import { memoised } from "../memoised.js";
import { hasModifier, isErased, isReference, isType, isWritten, namesIn, walk } from "./syntax.js";

/** A variable, parameter, function, class, enum or import. */
export interface Binding {
  readonly name: ts.Identifier;
  readonly scope: ts.Node;
  /** Its uses in functions that lie inside its scope. */
  readonly captures: ts.Identifier[];
  /** The first of those that assigns it. */
  assignment?: ts.Identifier;
}

const scopes = new WeakMap<ts.Node, ReadonlyMap<string, Binding>>();

/** The binding that a reference means, or `undefined` for a global. */
export function bindingOf(reference: ts.Identifier): Binding | undefined {
  for (let node: ts.Node = reference; node.parent; node = node.parent) {
    // A computed key is evaluated outside the method that it names.
    const binding = ts.isComputedPropertyName(node) ? undefined : bindingsOf(node.parent).get(reference.text);
    if (binding) return binding;
  }
  return undefined;
}

const NO_BINDINGS = new Map<string, Binding>();

/** The variables that a scope itself declares. */
export function bindingsOf(scope: ts.Node): ReadonlyMap<string, Binding> {
  let bindings = scopes.get(scope);
  if (bindings) return bindings;
  const names = declaredIn(scope);
  if (!names) return NO_BINDINGS;
  bindings = new Map(names.map((name) => [name.text, { name, scope, captures: [] }]));
  scopes.set(scope, bindings);
  return bindings;
}

function declaredIn(node: ts.Node): ts.Identifier[] | undefined {
  if (ts.isSourceFile(node) || ts.isBlock(node)) return declaredInBlock(node);
  if (ts.isModuleBlock(node)) return [...exportsOfNamespace(node.parent), ...declaredInBlock(node)];
  if (ts.isCaseBlock(node)) return node.clauses.flatMap((clause) => clause.statements.flatMap(declaredBy));
  if (ts.isClassLike(node)) return node.name && [node.name];
  if (ts.isCatchClause(node)) return node.variableDeclaration && namesIn(node.variableDeclaration.name);
  if (ts.isEnumDeclaration(node)) return node.members.map(({ name }) => name).filter(ts.isIdentifier);
  if (ts.isFunctionLike(node)) {
    const self = ts.isFunctionExpression(node) && node.name ? [node.name] : [];
    return [...self, ...node.parameters.flatMap(({ name }) => namesIn(name))];
  }
  const isLoop = ts.isForStatement(node) || ts.isForInStatement(node) || ts.isForOfStatement(node);
  const list = isLoop ? node.initializer : undefined;
  return list && ts.isVariableDeclarationList(list) && !isVar(list) ? namesInList(list) : undefined;
}

const isVar = (list: ts.VariableDeclarationList): boolean => !(list.flags & ts.NodeFlags.BlockScoped);
const namesInList = (list: ts.VariableDeclarationList): ts.Identifier[] =>
  list.declarations.flatMap(({ name }) => namesIn(name));

function declaredInBlock(block: ts.SourceFile | ts.Block | ts.ModuleBlock): ts.Identifier[] {
  const names = block.statements.flatMap(declaredBy);
  const holdsVars =
    !ts.isBlock(block) || ts.isFunctionLike(block.parent) || ts.isClassStaticBlockDeclaration(block.parent);
  if (!holdsVars) return names;
  // A `var` with the name of a parameter is that parameter.
  const parameters = ts.isBlock(block) && ts.isFunctionLike(block.parent) ? block.parent.parameters : [];
  const taken = parameters.flatMap(({ name }) => namesIn(name)).map(({ text }) => text);
  walk(block, (node) => {
    if (ts.isVariableDeclarationList(node) && isVar(node))
      names.push(...namesInList(node).filter(({ text }) => !taken.includes(text)));
    const isOtherScope = ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isModuleDeclaration(node);
    return !isOtherScope && !ts.isExpression(node) && !isErased(node);
  });
  return names;
}

function declaredBy(statement: ts.Statement): ts.Identifier[] {
  if (isErased(statement)) return [];
  if (ts.isVariableStatement(statement)) {
    return isVar(statement.declarationList) ? [] : namesInList(statement.declarationList);
  }
  if (ts.isImportDeclaration(statement)) {
    const { name, namedBindings: named } = statement.importClause ?? {};
    const items = !named ? [] : ts.isNamespaceImport(named) ? [named] : named.elements;
    const names = [...(name ? [name] : []), ...items.map((item) => item.name)];
    return names.filter((each) => !ts.isTypeOnlyImportDeclaration(each.parent));
  }
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name] : [];
}

/** Blocks of one namespace see each other's exports. */
function exportsOfNamespace(namespace: ts.ModuleDeclaration): ts.Identifier[] {
  const { statements = [] } = namespace.parent as { statements?: readonly ts.Statement[] };
  return statements
    .filter(ts.isModuleDeclaration)
    .flatMap(({ name, body }) =>
      name.text === namespace.name.text && body && ts.isModuleBlock(body) ? body.statements : [],
    )
    .filter((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword))
    .flatMap(declaredBy);
}

/** Stands for the whole of a module, in place of an export's name. */
export const NAMESPACE = "*";

/** The specifier and the export's name behind a binding that is an import. */
export function importBehind({ name: { parent } }: Binding): { specifier: string; name: string } | undefined {
  const declaration = ts.findAncestor(parent, ts.isImportDeclaration);
  if (!declaration) return undefined;
  const specifier = (declaration.moduleSpecifier as ts.StringLiteral).text;
  if (ts.isImportSpecifier(parent)) return { specifier, name: (parent.propertyName ?? parent.name).text };
  return { specifier, name: ts.isNamespaceImport(parent) ? NAMESPACE : "default" };
}

const hasExportKeyword = ({ name }: Binding): boolean =>
  (ts.getCombinedModifierFlags(name.parent as ts.Declaration) & ts.ModifierFlags.Export) !== 0;

/** Whether a module or a namespace exports its variable. */
export const isExported = (binding: Binding): boolean =>
  hasExportKeyword(binding) || [...exportedBindings(binding.name.getSourceFile()).values()].includes(binding);

/** The name of the namespace that exports a `let` or a `var`, which is then a property of it. */
export function namespaceOf(binding: Binding): string | undefined {
  const { name, scope } = binding;
  if (!ts.isModuleBlock(scope) || !hasExportKeyword(binding)) return undefined;
  const isVariable = ts.isVariableDeclaration(name.parent) || ts.isBindingElement(name.parent);
  const isConstant = ts.getCombinedNodeFlags(name.parent) & ts.NodeFlags.Const;
  return isVariable && !isConstant ? scope.parent.name.text : undefined;
}

/** A module's own variables, by the names that it exports them under. */
export const exportedBindings = memoised((source: ts.SourceFile): Map<string, Binding | undefined> => {
  const listed = source.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause: list, moduleSpecifier }) =>
      list && !moduleSpecifier && ts.isNamedExports(list) ? list.elements : [],
    )
    .map(({ name, propertyName = name }) => [name.text, bindingsOf(source).get(propertyName.text)] as const);
  return new Map([...[...bindingsOf(source)].filter(([, binding]) => hasExportKeyword(binding)), ...listed]);
});

/** Whether `name`, written at `node`, would mean something that `outer` declares. */
export function isBoundWithin(name: string, node: ts.Node, outer: ts.Node): boolean {
  return bindingsOf(node).has(name) || (node !== outer && isBoundWithin(name, node.parent, outer));
}

/** Every reference to a variable. */
export const mentionsOf = memoised((binding: Binding): readonly ts.Identifier[] => {
  const found: ts.Identifier[] = [];
  walk(binding.scope, (node) => {
    if (isReference(node) && node.text === binding.name.text && bindingOf(node) === binding) found.push(node);
    return !isType(node);
  });
  return found;
});

/** The name of a global, or of a member of one such as `Object.keys`, if that is what an expression is. */
export function globalNameOf(node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) return bindingOf(node) ? undefined : node.text;
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  return globalNameOf(node.expression) && `${node.expression.text}.${node.name.text}`;
}

/** The function that an expression spells out, or names in its own file by a variable that is never assigned. */
export function functionNamedBy(node: ts.Node): ts.SignatureDeclaration | undefined {
  if (ts.isFunctionLike(node)) return node;
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  const declaration = binding?.name.parent;
  const fn = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  return fn && ts.isFunctionLike(fn) && !mentionsOf(binding!).some(isWritten) ? fn : undefined;
}
