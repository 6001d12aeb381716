// What each variable of a closure stands for, and whether it can be carried into another file.
import { types } from "node:util";
import { ts } from "ts-morph";
import { BuildError } from "../../diagnostics.js";
import { memoised } from "../../memoised.js";
import { Runtime } from "../runtime.js";
import { isObject } from "../../load/heap.js";
import { libraryPath } from "../../load/library.js";
import type { Use } from "../../load/literals.js";
import { parserNode, UNINITIALISED, type Closure } from "../../load/recorder.js";
import { bindingsOf, importBehind, type Binding } from "../../load/scopes.js";
import { accessOf, isCalled, isWritten, placeOf } from "../../load/syntax.js";
import type { SharedVariable } from "../../load/variables.js";
import { escapesOf, type Escape } from "./flow.js";
import type { Export, ExportIndex } from "./exports.js";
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
  /** Set if a function assigns the variable, and its module keeps it private. */
  readonly variable: SharedVariable | undefined;
  /** Where the value, a part of it or the variable escapes from this use. */
  readonly escapes: readonly Escape[];
}

type Mention = Omit<Capture, "escapes">;

export const PARSE_METHODS: ReadonlySet<unknown> = new Set(["parse", "parsePrefix", "parseOrThrow"]);

/** Whether a capture is a parser that is only run, so that its twin will do. */
export function isRunOnly({ node, value }: Capture): boolean {
  const access = parserNode(value) && accessOf(node);
  return access ? PARSE_METHODS.has(access.key) && isCalled(access.node) : false;
}

/** What a copy of a closure would take from around it. */
export const capturesOf = (closure: Closure, index: ExportIndex): Capture[] => capturesIn(index)(closure);

const capturesIn = memoised((index: ExportIndex) =>
  memoised((closure: Closure) => mentionsIn(closure, index).map((each) => withEscapes(each, index))),
);

function withEscapes(mention: Mention, index: ExportIndex): Capture {
  const { node, value, variable } = mention;
  const escapes = index.isLibrarys(value) ? [] : escapesOf(node, value, index.grammar.recorder);
  if (variable && isWritten(node)) escapes.push({ how: "changed", node, values: [variable] });
  return { ...mention, escapes };
}

function mentionsIn(closure: Closure, index: ExportIndex): Mention[] {
  const [values, variables] = [closure.read(), closure.sharedVariables()];
  const { node, uses } = closure.literal;
  const isCopied = (use: Use): boolean =>
    !ts.isClassLike(node) ||
    !ts.findAncestor(use.node, (each) => each.parent === node && isStaticSetup(each));
  return uses.filter(isCopied).map((use) => {
    const value = values.get(use.name);
    const variable = variables.get(use.name);
    const whole = {
      use,
      node: use.node,
      name: use.name,
      value,
      imported: importOf(use, closure.file, value, index),
      variable: variable && !isExported(variable.binding) ? variable : undefined,
    };
    return variable || use.binding?.captures.some(writesThrough) ? whole : narrow(whole, index);
  });
}

function writesThrough(node: ts.Node): boolean {
  const access = accessOf(node);
  return access ? isWritten(access.node) || writesThrough(access.node) : false;
}

/** Follows a path to a parser, an enum or a function of the library, so that what holds it is left behind. */
function narrow(whole: Mention, index: ExportIndex): Mention {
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
      best = { ...whole, node: access, name: key!, value, imported: undefined };
    }
    [node, owner] = [access, value];
  }
  return best;
}

function importOf({ binding }: Use, file: string, value: unknown, index: ExportIndex): Export | undefined {
  const { grammar } = index;
  const imported = binding && importBehind(binding);
  if (
    !imported ||
    parserNode(value) ||
    grammar.recorder.enums.has(value as object) ||
    index.isLibrarys(value)
  )
    return undefined;
  const module = grammar.modules.get(grammar.imports.get(file)?.get(imported.specifier) ?? "");
  const isImportable = module && module.file !== grammar.file && index.modules.includes(module);
  return isImportable ? { module, name: imported.name } : undefined;
}

/** Where a function assigns the variable behind a capture, or the export that it reads. */
function assignmentOf({ use, node, name }: Capture, index: ExportIndex): ts.Node | undefined {
  const exported = node === use.node ? use.binding && importBehind(use.binding)?.name : name;
  if (exported === undefined) return use.binding?.assignment;
  // Re-exports are not followed: any module that assigns an export of this name counts.
  const bindings = index.grammar.files.map(({ source }) => exportedBindings(source).get(exported));
  return bindings.find((binding) => binding?.assignment)?.assignment;
}

const hasExportKeyword = ({ name }: Binding): boolean =>
  (ts.getCombinedModifierFlags(name.parent as ts.Declaration) & ts.ModifierFlags.Export) !== 0;

const isExported = (binding: Binding): boolean =>
  hasExportKeyword(binding) || [...exportedBindings(binding.name.getSourceFile()).values()].includes(binding);

/** A module's own variables, by the names that it exports them under. */
const exportedBindings = memoised((source: ts.SourceFile): Map<string, Binding | undefined> => {
  const listed = source.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause: list, moduleSpecifier }) =>
      list && !moduleSpecifier && ts.isNamedExports(list) ? list.elements : [],
    )
    .map(({ name, propertyName = name }) => [name.text, bindingsOf(source).get(propertyName.text)] as const);
  return new Map([...[...bindingsOf(source)].filter(([, binding]) => hasExportKeyword(binding)), ...listed]);
});

/** Why a closure cannot be copied, if its own text or variables are the reason. */
export function faultOf(closure: Closure, index: ExportIndex): BuildError | undefined {
  const { obstacle, globals } = closure.literal;
  if (obstacle) {
    const what = describeObstacle(obstacle);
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
  for (const capture of capturesOf(closure, index)) {
    const { name, node, value, imported, variable } = capture;
    if (imported || variable) continue;
    if (value === UNINITIALISED)
      return new BuildError(
        `${name} has no value: its declaration never ran. Declare it earlier.`,
        placeOf(node),
      );
    const assignment = assignmentOf(capture, index);
    if (!assignment) continue;
    return new BuildError(
      `${name} is assigned by a function and exported, so the generated module cannot have a copy of it. Keep it private, or import it from a module that the generated one can import too.`,
      placeOf(node),
      assignment === node ? [] : [placeOf(assignment)],
    );
  }
  return undefined;
}

function describeObstacle(node: ts.Node): string {
  if (ts.isCallExpression(node)) return "import()";
  if (ts.isMetaProperty(node)) return `${ts.tokenToString(node.keywordToken)}.${node.name.text}`;
  if (ts.isMemberName(node)) return node.text;
  return ts.tokenToString(node.kind) ?? "JSX or a decorator";
}
