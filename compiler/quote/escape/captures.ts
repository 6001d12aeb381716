// What each variable of a closure stands for, and whether it can be carried into another file.
import { types } from "node:util";
import { ts } from "ts-morph";
import { BuildError } from "../../diagnostics.js";
import { Runtime } from "../runtime.js";
import { isObject } from "../../load/heap.js";
import { libraryPath } from "../../load/library.js";
import type { Use } from "../../load/literals.js";
import { parserNode, UNINITIALISED, type Closure } from "../../load/recorder.js";
import { bindingOf, bindingsOf, type Binding } from "../../load/scopes.js";
import { isCalled, isWritten, placeOf, withWrappers } from "../../load/syntax.js";
import { NAMESPACE, type Export, type ExportIndex } from "./exports.js";
import { isStaticSetup } from "../functions/source.js";

/** One use of an outer variable by a closure, with its value. */
export interface Capture {
  readonly use: Use;
  /** The variable, or a path from it whose value is fixed, such as `lexer.lexeme.integer`. */
  readonly node: ts.Node;
  readonly name: string;
  readonly value: unknown;
  /** Set if the variable is an import that generated code can make too. */
  readonly imported: Export | undefined;
}

/** The property access that an expression is the object of. `key` is missing if it is computed. */
export function accessOf(expression: ts.Node): { node: ts.Node; key: string | undefined } | undefined {
  const wrapped = withWrappers(expression);
  const { parent: node } = wrapped;
  if (ts.isPropertyAccessExpression(node)) return { node, key: node.name.text };
  if (!ts.isElementAccessExpression(node) || node.expression !== wrapped) return undefined;
  const { argumentExpression: key } = node;
  return { node, key: ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) ? key.text : undefined };
}

/** What a copy of a closure would take from around it. */
export function capturesOf(closure: Closure, index: ExportIndex): Capture[] {
  const values = closure.read();
  const { node, uses } = closure.literal;
  const isCopied = (use: Use): boolean =>
    !ts.isClassLike(node) ||
    !ts.findAncestor(use.node, (each) => each.parent === node && isStaticSetup(each));
  return uses.filter(isCopied).map((use) => {
    const value = values.get(use.name);
    const whole = {
      use,
      node: use.node,
      name: use.name,
      value,
      imported: importOf(use.binding, closure.file, value, index),
    };
    return use.binding?.captures.some(writesThrough) ? whole : narrow(whole, index);
  });
}

function writesThrough(node: ts.Node): boolean {
  const access = accessOf(node);
  return access ? isWritten(access.node) || writesThrough(access.node) : false;
}

/** Follows a path to a parser, an enum or a function of the library, so that what holds it is left behind. */
function narrow(whole: Capture, index: ExportIndex): Capture {
  const { closures, enums, namespaces } = index.grammar.recorder;
  const isLibrarys = (fn: unknown): boolean =>
    closures.has(fn as object) && libraryPath(closures.get(fn as object)!.file) !== undefined;
  let best = whole;
  let { node, value: owner } = whole;
  while (isObject(owner) && !types.isProxy(owner) && !parserNode(owner) && !index.findInLibrary(owner)) {
    const { node: access, key } = accessOf(node) ?? {};
    const property = key === undefined ? undefined : Object.getOwnPropertyDescriptor(owner, key);
    if (!access || !property || (property.get && !namespaces.has(owner) && !isLibrarys(property.get))) break;
    const value: unknown = Reflect.get(owner, key!);
    if (isCalled(access) && closures.get(value as object)?.literal.usesReceiver) break;
    const isHidden = namespaces.has(owner) && !index.find(owner);
    if (isHidden || isLibrarys(value) || parserNode(value) || enums.has(value as object)) {
      best = { use: whole.use, node: access, name: key!, value, imported: undefined };
    }
    [node, owner] = [access, value];
  }
  return best;
}

function importedName({ name: { parent } }: Binding): string | undefined {
  if (ts.isImportSpecifier(parent)) return (parent.propertyName ?? parent.name).text;
  return ts.isImportClause(parent) ? "default" : ts.isNamespaceImport(parent) ? NAMESPACE : undefined;
}

function importOf(
  binding: Binding | undefined,
  file: string,
  value: unknown,
  index: ExportIndex,
): Export | undefined {
  const name = binding && importedName(binding);
  if (name === undefined) return undefined;
  const { grammar } = index;
  if (parserNode(value) || grammar.recorder.enums.has(value as object) || index.isLibrarys(value))
    return undefined;
  const specifier = ts.findAncestor(binding!.name, ts.isImportDeclaration)!
    .moduleSpecifier as ts.StringLiteral;
  const module = grammar.modules.get(grammar.imports.get(file)?.get(specifier.text) ?? "");
  return module && module.file !== grammar.file && index.modules.includes(module)
    ? { module, name }
    : undefined;
}

/** Where a function assigns the variable behind a capture, or the export that it reads. */
export function assignmentOf({ use, node, name }: Capture, index: ExportIndex): ts.Node | undefined {
  const exported = node === use.node ? use.binding && importedName(use.binding) : name;
  if (exported === undefined) return use.binding?.captures.find(isWritten);
  // Re-exports are not followed: any module that assigns an export of this name counts.
  const bindings = index.grammar.files.flatMap(({ source }) => exportedBinding(source, exported) ?? []);
  return [use.binding, ...bindings].flatMap((binding) => binding?.captures ?? []).find(isWritten);
}

function exportedBinding(source: ts.SourceFile, name: string): Binding | undefined {
  for (const statement of source.statements) {
    const clause = ts.isExportDeclaration(statement) && !statement.moduleSpecifier && statement.exportClause;
    const found =
      clause && ts.isNamedExports(clause) && clause.elements.find((each) => each.name.text === name);
    if (found) return bindingOf((found.propertyName ?? found.name) as ts.Identifier);
  }
  const binding = bindingsOf(source).get(name);
  const flags = binding ? ts.getCombinedModifierFlags(binding.name.parent as ts.Declaration) : 0;
  return flags & ts.ModifierFlags.Export ? binding : undefined;
}

/** Why a closure cannot be copied, if its own text or variables are the reason. */
export function faultOf(
  closure: Closure,
  captures: readonly Capture[],
  index: ExportIndex,
): BuildError | undefined {
  const { obstacle, globals } = closure.literal;
  if (obstacle) {
    const what = ts.isCallExpression(obstacle)
      ? "import()"
      : /^[<@]/.test(obstacle.getText())
        ? "JSX or a decorator"
        : obstacle.getText();
    return new BuildError(
      `A callback that uses ${what} cannot be moved into the generated module. Put what it needs in a const outside it, or export the function from another module.`,
      placeOf(obstacle),
    );
  }
  const hidden = globals.find(({ text }) => Runtime.get().has(text));
  if (hidden) {
    return new BuildError(
      `The generated module has its own ${hidden.text}, which would hide this global. Write globalThis.${hidden.text}.`,
      placeOf(hidden),
    );
  }
  for (const capture of captures.filter(({ imported }) => !imported)) {
    const { name, node, value } = capture;
    if (value === UNINITIALISED)
      return new BuildError(
        `${name} has no value: its declaration never ran. Declare it earlier.`,
        placeOf(node),
      );
    const assignment = assignmentOf(capture, index);
    if (!assignment) continue;
    return new BuildError(
      `${name} is assigned by a function, so a compiled callback cannot share it. For state during a parse use a register (newRegister); otherwise make it a const, or import it from another module.`,
      placeOf(node),
      assignment === node ? [] : [placeOf(assignment)],
    );
  }
  return undefined;
}
