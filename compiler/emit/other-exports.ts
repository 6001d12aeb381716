// The exports of a grammar that are not parsers, and so are not compiled.
import { ts } from "ts-morph";
import { warningAt, type Diagnostic } from "../diagnostics.js";
import { contentsOf, exportEntries, everyReached, isObject, isOpaque, ownProperties } from "../load/heap.js";
import type { LoadedGrammar } from "../load/index.js";
import { libraryPath } from "../load/library.js";
import { parserNode, type Recorder } from "../load/recorder.js";
import { PARSE_METHODS } from "../quote/escape/captures.js";

/** The names of those exports. */
export const otherExports = ({ exports }: LoadedGrammar): string[] =>
  exportEntries(exports).flatMap(([name, value]) => (parserNode(value) ? [] : [name]));

/** For a generated file, which lacks them: a warning for each that runs a parser. */
export function warnOfDropped(grammar: LoadedGrammar): Diagnostic[] {
  return otherExports(grammar)
    .filter((name) => leadsToRun(grammar.exports[name], grammar.recorder))
    .map((name) => {
      const reason =
        `${name} is not a parser, so the output leaves it out, and here it runs on the interpreter. ` +
        "Move it to a module that imports the output.";
      return warningAt(grammar.placeOfExport(name), reason);
    });
}

/** For a plugin, which takes them from the grammar's source: one warning, if there are any. */
export function warnOfSource(grammar: LoadedGrammar): Diagnostic[] {
  const names = otherExports(grammar);
  if (names.length === 0) return [];
  const runner = names.find((name) => leadsToRun(grammar.exports[name], grammar.recorder));
  const reason =
    `This file exports more than parsers (${names.join(", ")}), so its source and the interpreter are bundled too. ` +
    (runner
      ? `${runner} runs on that interpreter: move it to a module that imports this one.`
      : "Export those from a module of their own.");
  return [warningAt(grammar.placeOfExport(runner ?? names[0]!), reason)];
}

/** Whether a value is, holds or calls a function of the user's that runs a parser. */
function leadsToRun(root: unknown, recorder: Recorder): boolean {
  return !everyReached(root, (value) => {
    if (!isObject(value) || isOpaque(value, recorder)) return [];
    const variables = recorder.closureOf(value)?.read().values() ?? [];
    return !runsParser(value, recorder) && [...contentsOf(value, recorder), ...variables];
  });
}

function runsParser(fn: object, recorder: Recorder): boolean {
  const [method, receiver] = recorder.bound.get(fn) ?? [];
  if (parserNode(receiver)) return PARSE_METHODS.has((method as () => void).name);
  const closure = recorder.closureOf(fn);
  if (!closure) return false;
  const variables = closure.read();
  const streams = [...variables.values()].some((value) => {
    const home = recorder.closureOf(value)?.file;
    return home !== undefined && /^(stream|kafka)\//.test(libraryPath(home) ?? "");
  });
  const runs = (node: ts.Node, value: unknown): boolean => {
    const { parent } = node;
    const key = ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
    if (parserNode(value)) return key === undefined ? streams : PARSE_METHODS.has(key);
    if (key === undefined || !isObject(value)) return false;
    // The members of a module are getters, but run none of the user's code.
    const own = new Map(ownProperties(value)).get(key);
    return runs(parent, recorder.namespaces.has(value) ? own?.get?.() : own?.value);
  };
  return closure.literal.uses.some(({ node, name }) => runs(node, variables.get(name)));
}
