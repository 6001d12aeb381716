// Values that were read from the clock or the environment as the grammar loaded, and that the module keeps.
import { ts } from "ts-morph";
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import { showPlace } from "../../src/core/site.js";
import { warningAt, type Diagnostic } from "../diagnostics.js";
import { isObject } from "../load/heap.js";
import type { LoadedGrammar } from "../load/index.js";
import { libraryPath } from "../load/library.js";
import { parserNode } from "../load/recorder.js";
import { bindingOf, bindingsOf, functionNamedBy, globalNameOf, importBehind } from "../load/scopes.js";
import {
  accessOf,
  findNode,
  isErased,
  isReference,
  isType,
  placeOf,
  walk,
  withoutWrappers,
} from "../load/syntax.js";
import { memoised } from "../memoised.js";
import { isInstalled } from "../paths.js";

/** Calls whose answer differs from one run, or one machine, to the next. */
const CHANGING_CALLS = new Set<string | undefined>(
  "Date Date.now Math.random performance.now crypto.randomUUID process.cwd".split(" "),
);
const CHANGING_DATA = new Set<string | undefined>(["process.env", "process.argv", "process.platform"]);

function isChanging(node: ts.Node): boolean {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return CHANGING_DATA.has(globalNameOf(node));
  return CHANGING_CALLS.has(globalNameOf(node.expression)) && !node.arguments?.length;
}

const readsChanging = memoised(
  (source: ts.SourceFile): boolean => findNode(source, isChanging) !== undefined,
);

/**
 * A warning for each such read that went into a rule, or into one of `copied`: the variables whose values
 * callbacks carry with them. It follows initial values and calls by name, so it is a hint and not a proof.
 */
export function warnOfFrozen(
  grammar: LoadedGrammar,
  copied: readonly ts.Node[],
  roots: Iterable<Node>,
): Diagnostic[] {
  const sources = grammar.files
    .filter(({ file }) => !libraryPath(file) && !isInstalled(file))
    .map(({ source }) => source);
  if (!sources.some(readsChanging)) return [];
  const namings = postorder(roots, childrenOf).flatMap((node) => grammar.recorder.ruleNames.get(node) ?? []);
  const rulePlaces = new Set(namings.map((naming) => showPlace(naming.place())));
  const starts = copied.filter((node) => sources.includes(node.getSourceFile()));
  for (const source of sources) {
    walk(source, (node) => {
      const isRule = ts.isVariableDeclaration(node) && rulePlaces.has(showPlace(placeOf(node.name)));
      const isDefault =
        ts.isExportAssignment(node) && source.fileName === grammar.file && grammar.roots.has("default");
      const value = isRule ? node.initializer : isDefault ? node.expression : undefined;
      if (value) starts.push(value);
    });
  }
  const reads = postorder(starts, (node) => inputsOf(node, grammar)).filter(isChanging);
  return reads
    .filter((node) => sources.includes(node.getSourceFile()))
    .map((node) => {
      const reason =
        `${node.getText()} is read at build time here, and the generated module keeps that value. To read it at run ` +
        "time, do so inside a callback, or export it from another module and use the import in a callback.";
      return warningAt(placeOf(node), reason);
    });
}

/** The syntax that was evaluated to give a node its value. A function that is only made runs nothing. */
function inputsOf(node: ts.Node, grammar: LoadedGrammar): ts.Node[] {
  if (isChanging(node) || isType(node) || isErased(node) || ts.isFunctionLike(node) || ts.isClassLike(node))
    return [];
  if (isReference(node)) return definitionOf(node, grammar);
  const inputs: ts.Node[] = [];
  ts.forEachChild(node, (child) => void inputs.push(child));
  const called = ts.isCallExpression(node) ? functionNamedBy(withoutWrappers(node.expression)) : undefined;
  const body = (called as ts.FunctionLikeDeclaration | undefined)?.body;
  return body ? [...inputs, body] : inputs;
}

/** The initial value of a variable, unless the generated module imports that value and so does not keep it. */
function definitionOf(reference: ts.Identifier, grammar: LoadedGrammar): ts.Node[] {
  let { fileName: file } = reference.getSourceFile();
  let binding = bindingOf(reference);
  const imported = binding && importBehind(binding);
  if (imported) {
    file = grammar.imports.get(file)?.get(imported.specifier) ?? "";
    const source = grammar.sourceOf(file);
    binding = source && bindingsOf(source).get(imported.name);
  }
  if (!binding) return [];
  const exported = ts.isSourceFile(binding.scope) && grammar.modules.get(file)?.exports[binding.name.text];
  const isPassedWhole = isObject(exported) && !parserNode(exported) && !accessOf(reference);
  const declaration = ts.findAncestor(binding.name.parent, (each) => !isPattern(each));
  return !isPassedWhole && declaration && ts.isVariableDeclaration(declaration) && declaration.initializer
    ? [declaration.initializer]
    : [];
}

const isPattern = (node: ts.Node): boolean =>
  ts.isBindingElement(node) || ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
