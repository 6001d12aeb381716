// What each variable of a closure stands for, and whether it can be carried into another file.
import { types } from "node:util";
import { ts } from "ts-morph";
import { BuildError } from "../../diagnostics.js";
import { isObject } from "../../load/heap.js";
import { libraryPath } from "../../load/library.js";
import type { Use } from "../../load/literals.js";
import { parserNode, UNINITIALISED, type Closure } from "../../load/recorder.js";
import { exportedBindings, importBehind, isExported, namespaceOf } from "../../load/scopes.js";
import { accessOf, findNode, isCalled, isWritten, placeOf } from "../../load/syntax.js";
import type { SharedVariable } from "../../load/variables.js";
import { memoised } from "../../memoised.js";
import { isStaticSetup } from "../functions/source.js";
import { isHelper } from "../runtime.js";
import type { Escape } from "./escape.js";
import type { Export, ExportIndex } from "./exports.js";
import { escapesOf } from "./flow.js";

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

export const PARSE_METHODS: ReadonlySet<unknown> = new Set(["parse", "parsePrefix", "parseOrThrow"]);

/** Whether a capture is a parser that is only run, so that its compiled form will do. */
export function isRunOnly({ node, value }: Capture): boolean {
  const access = parserNode(value) && accessOf(node);
  return access ? PARSE_METHODS.has(access.key) && isCalled(access.node) : false;
}

/** What a copy of a closure would take from around it. */
export const capturesOf = (closure: Closure, index: ExportIndex): Capture[] => capturesIn(index)(closure);

const capturesIn = memoised((index: ExportIndex) => memoised((each: Closure) => findCaptures(each, index)));

function findCaptures(closure: Closure, index: ExportIndex): Capture[] {
  const [values, variables] = [closure.read(), closure.sharedVariables()];
  const isLeftOut = (node: ts.Node): boolean => node.parent === closure.literal.node && isStaticSetup(node);
  const uses = closure.literal.uses.filter((use) => !ts.findAncestor(use.node, isLeftOut));
  return uses.map((use) => {
    const whole = { node: use.node, name: use.name, value: values.get(use.name) };
    const assigned = variables.get(use.name);
    const mayChange = assigned !== undefined || use.binding?.captures.some(writesThrough);
    const { node, name, value } = mayChange ? whole : narrow(whole, index);
    const imported = node === use.node ? importOf(use, closure.file, value, index) : undefined;
    const variable = assigned && !isExported(assigned.binding) ? assigned : undefined;
    const escapes = index.isFromLibrary(value) ? [] : escapesOf(node, value, index.recorder);
    if (variable && isWritten(node)) escapes.push({ how: "changed", node, values: [variable] });
    return { use, node, name, value, imported, variable, escapes };
  });
}

function writesThrough(node: ts.Node): boolean {
  const access = accessOf(node);
  return access ? isWritten(access.node) || writesThrough(access.node) : false;
}

type Path = Pick<Capture, "node" | "name" | "value">;

/** Follows a path to a parser, an enum or a function of the library, so that what holds it is left behind. */
function narrow(whole: Path, index: ExportIndex): Path {
  const { recorder } = index;
  const isLibraryCode = (fn: unknown): boolean => recorder.closureOf(fn)?.isUsers === false;
  let best = whole;
  let { node, value: owner } = whole;
  while (isObject(owner) && !types.isProxy(owner) && !parserNode(owner) && !index.findInLibrary(owner)) {
    const { node: access, key } = accessOf(node) ?? {};
    const property = key === undefined ? undefined : Object.getOwnPropertyDescriptor(owner, key);
    const isModule = recorder.namespaces.has(owner);
    if (!access || !property || (property.get && !isModule && !isLibraryCode(property.get))) break;
    const value: unknown = Reflect.get(owner, key!);
    if (isCalled(access) && recorder.closureOf(value)?.literal.usesReceiver) break;
    const standsAlone = isLibraryCode(value) || parserNode(value) || recorder.enums.has(value as object);
    if (standsAlone || (isModule && !index.find(owner))) best = { node: access, name: key!, value };
    [node, owner] = [access, value];
  }
  return best;
}

function importOf({ binding }: Use, file: string, value: unknown, index: ExportIndex): Export | undefined {
  const { grammar, recorder } = index;
  const imported = binding && importBehind(binding);
  const isCopied = parserNode(value) || recorder.enums.has(value as object) || index.isFromLibrary(value);
  if (!imported || isCopied) return undefined;
  const home = grammar.imports.get(file)?.get(imported.specifier);
  const module = index.modules.find((each) => each.file === home && home !== grammar.file);
  return module && { module, name: imported.name };
}

/** Where a function assigns the variable behind a capture, or the export that it reads. */
function assignmentOf({ use, node, name }: Capture, index: ExportIndex): ts.Node | undefined {
  const exported = node === use.node ? use.binding && importBehind(use.binding)?.name : name;
  if (exported === undefined) return use.binding?.assignment;
  // Re-exports are not followed: any module that assigns an export of this name counts.
  const bindings = index.grammar.files.map(({ source }) => exportedBindings(source).get(exported));
  return bindings.find((binding) => binding?.assignment)?.assignment;
}

/** Where a function assigns a namespace's variable as a property of that namespace, as in `Options.strict = true`. */
function assignmentThrough(namespace: string, name: string, index: ExportIndex): ts.Node | undefined {
  const assigns = (node: ts.Node): boolean => {
    const access = ts.isIdentifier(node) && node.text === namespace && accessOf(pathEndingIn(node));
    return (
      !!access && access.key === name && isWritten(access.node) && !!ts.findAncestor(node, ts.isFunctionLike)
    );
  };
  const files = index.grammar.files.filter(({ file }) => !libraryPath(file));
  return files.map(({ source }) => findNode(source, assigns)).find((node) => node !== undefined);
}

const pathEndingIn = (name: ts.Identifier): ts.Node =>
  ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;

/** Why a closure cannot be copied, if its own text or variables are the reason. */
export function faultOf(closure: Closure, index: ExportIndex): BuildError | undefined {
  const { obstacle, globals } = closure.literal;
  if (obstacle) {
    const reason = `A callback that uses ${describeObstacle(obstacle)} cannot be moved into the generated module. Put what it needs in a const outside it, or export the function from another module.`;
    return new BuildError(reason, placeOf(obstacle));
  }
  const hidden = globals.find(({ text }) => isHelper(text));
  if (hidden) {
    const reason = `The generated module has its own ${hidden.text}, which would hide this global. Write globalThis.${hidden.text}.`;
    return new BuildError(reason, placeOf(hidden));
  }
  for (const capture of capturesOf(closure, index).filter((each) => !each.imported && !each.variable)) {
    const { name, node, value } = capture;
    if (value === UNINITIALISED)
      return new BuildError(
        `${name} has no value: its declaration never ran. Declare it earlier.`,
        placeOf(node),
      );
    const namespace = capture.use.binding && namespaceOf(capture.use.binding);
    const outside = namespace && assignmentThrough(namespace, capture.use.name, index);
    if (outside) {
      const path = `${namespace}.${capture.use.name}`;
      const reason = `A function assigns ${path}, which a copy of ${capture.use.name} would not show. Write ${path} here too.`;
      return new BuildError(reason, placeOf(node), [placeOf(outside)]);
    }
    const assignment = assignmentOf(capture, index);
    if (!assignment) continue;
    const reason = `${name} is assigned by a function and exported, so the generated module cannot have a copy of it. Keep it private, or import it from a module that the generated one can import too.`;
    return new BuildError(reason, placeOf(node), assignment === node ? [] : [placeOf(assignment)]);
  }
  return undefined;
}

function describeObstacle(node: ts.Node): string {
  if (ts.isCallExpression(node)) return "import()";
  if (ts.isMetaProperty(node) || ts.isMemberName(node)) return node.getText();
  return ts.tokenToString(node.kind) ?? "JSX or a decorator";
}
