// What the rest of a program can do with a grammar's values, starting from some of its exports.
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { termBehind } from "../../../src/core/defunc.js";
import { contentsOf, isOpaque } from "../../load/heap.js";
import { parserNode, type Closure } from "../../load/recorder.js";
import { piecesOf, valuesAt } from "../values/syntax-data.js";
import { buildsParsers, capturesOfBuilder } from "./builders.js";
import { capturesOf, type Capture } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import { Exposure } from "./exposure.js";

interface ReachOptions {
  /** Whether to go into parsers, which are otherwise replaced by their compiled twins. */
  readonly entersParsers?: boolean;
  /** Whether to go into the closures that the library makes, and so to the callbacks that they wrap. */
  readonly entersLibrary?: boolean;
  /** The functions that have gone into the twins. What a callback does is not charged to the function that adds it. */
  readonly compiled?: ReadonlySet<unknown>;
}

/** `roots` are values, each with the name that it is exported by. */
export function reach(
  roots: Iterable<[unknown, string]>,
  index: ExportIndex,
  options: ReachOptions = {},
): Exposure {
  const { entersParsers, entersLibrary, compiled = new Set() } = options;
  const { recorder } = index.grammar;
  const exposure = new Exposure(index);
  const [seen, seenSyntax] = [new Set<unknown>(), new Set<object>()];

  function enterParser(syntax: object, by: string): unknown[] {
    const values = piecesOf(syntax, seenSyntax).flatMap(valuesAt);
    exposure.add({ how: "run", values }, by);
    return values;
  }

  /** The captures of a function, less those of the compiled callbacks that it spells out or names. */
  function ownCaptures(closure: Closure): Capture[] {
    const isInCallback = (node: ts.Node): boolean | "quit" =>
      node === closure.literal.node ? "quit" : compiled.has(node) && ts.isCallExpression(node.parent);
    const namesCallback = ({ node, value }: Capture): boolean =>
      recorder.isGivenToParser(node) && compiled.has(recorder.closures.get(value as object)?.literal.node);
    return capturesOf(closure, index).filter(
      (capture) => !ts.findAncestor(capture.node, isInCallback) && !namesCallback(capture),
    );
  }

  function enterClosure(closure: Closure, by: string): unknown[] {
    const isBuilder = !entersParsers && buildsParsers(closure, index);
    const captures = isBuilder ? capturesOfBuilder(closure, ownCaptures, recorder) : ownCaptures(closure);
    const escapes = captures.flatMap((each) => each.escapes);
    for (const escape of escapes) exposure.add(escape, by);
    // A builder exposes only what escapes from it, and the variables whose latest value it can read.
    const values = isBuilder ? escapes.flatMap((each) => each.values) : captures.map((each) => each.value);
    return [...values, ...captures.map((each) => each.variable)];
  }

  function enter(value: unknown, by: string): unknown[] {
    if (index.isLibrarys(value)) return [];
    exposure.seen.set(value, by);
    const syntax = parserNode(value) ?? termBehind(value);
    if (syntax) return entersParsers ? enterParser(syntax, by) : [];
    const closure = recorder.closures.get(value as object);
    if (isOpaque(value, recorder) && !(closure && entersLibrary)) return [];
    return [...contentsOf(value as object, recorder), ...(closure ? enterClosure(closure, by) : [])];
  }

  for (const [root, by] of roots) {
    exposure.add({ how: "passed", values: [root] }, by);
    postorder([root], (value) => enter(value, by), seen);
  }
  return exposure;
}
