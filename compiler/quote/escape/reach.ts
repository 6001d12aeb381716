// What the rest of a program can do with a grammar's values. It can get at the exports, at what those hold, and
// at the variables of each function among them, and so on. This goes through all of that, and adds up the escapes.
//
//   const KEYWORDS = new Set(["if"]), log = [];
//   export function check(word) { log.push(word); return KEYWORDS.has(word); }
//
// From `check`, both collections are reached. Only `log` escapes, as flow.ts finds in the function's source.
import { postorder } from "../../../src/analysis/graph.js";
import { termBehind } from "../../../src/core/defunc.js";
import { contentsOf, isOpaque } from "../../load/heap.js";
import { parserNode, type Closure } from "../../load/recorder.js";
import { piecesOf, valuesAt } from "../values/syntax-data.js";
import { buildsParsers, capturesOfBuilder, ownCaptures, type CompiledCallbacks } from "./builders.js";
import type { ExportIndex } from "./exports.js";
import { Exposure } from "./exposure.js";

/** Values, each with the name that it is exported by. */
type Roots = Iterable<[value: unknown, exportName: string]>;

/**
 * What a program can do through the exports, if it runs only compiled parsers. So nothing inside a parser counts,
 * and nor do the `compiled` callbacks that an exported function puts into one.
 */
export function reachFromExports(index: ExportIndex, compiled?: CompiledCallbacks): Exposure {
  return reach(index.exports(), index, { compiled });
}

/** What a generated module's imports can do. A parser that they run is the original, callbacks and all. */
export function reachFromImports(imports: Roots, index: ExportIndex): Exposure {
  return reach(imports, index, { entersParsers: true });
}

/** What any export or callback can do, even one that a function of the library has wrapped. */
export function reachEverything(index: ExportIndex): Exposure {
  return reach(index.exports(), index, { entersParsers: true, entersLibrary: true });
}

interface Extent {
  readonly entersParsers?: true;
  /** Whether to go into the closures that the library makes. */
  readonly entersLibrary?: true;
  readonly compiled?: CompiledCallbacks | undefined;
}

function reach(
  roots: Roots,
  index: ExportIndex,
  { entersParsers, entersLibrary, compiled }: Extent,
): Exposure {
  const { recorder } = index;
  const exposure = new Exposure(index);
  const seenValues = new Set<unknown>();
  const seenPieces = new Set<object>();

  // Each of these notes what can be done with a thing, and gives the values that it leads to.
  function visit(value: unknown, exportName: string): unknown[] {
    if (index.isFromLibrary(value)) return [];
    exposure.reached.set(value, exportName);
    const parserOrTerm = parserNode(value) ?? termBehind(value);
    if (parserOrTerm) return entersParsers ? visitParser(parserOrTerm, exportName) : [];
    const closure = recorder.closureOf(value);
    if (isOpaque(value, recorder) && !(closure && entersLibrary)) return [];
    return [...contentsOf(value as object, recorder), ...(closure ? visitClosure(closure, exportName) : [])];
  }

  /** A parser calls its callbacks, and yields its constants to any code at all. */
  function visitParser(root: object, exportName: string): unknown[] {
    const values = piecesOf(root, seenPieces).flatMap(valuesAt);
    exposure.add("run", values, exportName);
    return values;
  }

  function visitClosure(closure: Closure, exportName: string): unknown[] {
    const isBuilder = !entersParsers && buildsParsers(closure, index);
    const captures = (isBuilder ? capturesOfBuilder : ownCaptures)(closure, index, compiled);
    const escapes = captures.flatMap((each) => each.escapes);
    for (const { how, values } of escapes) exposure.add(how, values, exportName);
    // A builder leads only to what escapes from it, and to the variables whose latest value it can read.
    const values = isBuilder ? escapes.flatMap((each) => each.values) : captures.map((each) => each.value);
    return [...values, ...captures.map((each) => each.variable)];
  }

  for (const [root, exportName] of roots) {
    exposure.add("passed", [root], exportName);
    postorder([root], (value) => visit(value, exportName), seenValues);
  }
  return exposure;
}
