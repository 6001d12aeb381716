// What the rest of a program can do with a grammar's values, starting from some of its exports.
//
//   const KEYWORDS = new Set(["if"]), log = [];
//   export function check(word) { log.push(word); return KEYWORDS.has(word); }
//
// From `check`, both collections are reached. Only `log` escapes, as flow.ts finds in the function's source.
import { postorder } from "../../../src/analysis/graph.js";
import { termBehind } from "../../../src/core/defunc.js";
import { contentsOf, isOpaque, visibleContentsOf } from "../../load/heap.js";
import { parserNode, type Closure } from "../../load/recorder.js";
import { piecesOf, valuesAt } from "../values/syntax-data.js";
import { buildsParsers, capturesOfBuilder, ownCaptures, type CompiledCallbacks } from "./builders.js";
import type { ExportIndex } from "./exports.js";
import { showsIdentity, type Escape } from "./flow.js";
import { hasIdentity } from "./identity.js";

/** What some code can do with the grammar's values. Each value comes with the name of an export that does it. */
export class Exposure {
  /** What it can get at, if only to read it. */
  readonly reached = new Map<unknown, string>();
  /** The things with identity that it may change, hand on or test against. */
  readonly escaped = new Map<unknown, string>();
  /** What it hands on or compares, as opposed to calling it or matching with it. */
  readonly identified = new Map<unknown, string>();
  /** What it is unlikely to change, but lends to code that cannot be followed. */
  readonly lent = new Map<unknown, string>();

  constructor(private readonly index: ExportIndex) {}

  add(how: Escape["how"], values: readonly unknown[], by = ""): void {
    const things = values.filter((each) => hasIdentity(each, this.index.recorder));
    // A search can only find what some other use has handed out.
    if (how !== "searched") this.mark(how === "lent" ? this.lent : this.escaped, things, by);
    if (showsIdentity(how)) this.mark(this.identified, values, by);
  }

  /** What can be done with a value can be done with all that is in it. */
  private mark(marks: Map<unknown, string>, values: readonly unknown[], by: string): void {
    const isNew = (value: unknown): boolean => !marks.has(value) && !this.index.isFromLibrary(value);
    const inside = (value: unknown): unknown[] => visibleContentsOf(value, this.index.recorder).filter(isNew);
    for (const value of postorder(values.filter(isNew), inside)) marks.set(value, by);
  }
}

interface ReachOptions {
  /** Whether to go into parsers. Otherwise the program is taken to use their compiled forms. */
  readonly entersParsers?: boolean;
  /** Whether to go into the closures that the library makes, and so to the callbacks that they wrap. */
  readonly entersLibrary?: boolean;
  readonly compiled?: CompiledCallbacks;
}

/** `roots` are values, each with the name that it is exported by. */
export function reach(
  roots: Iterable<[unknown, string]>,
  index: ExportIndex,
  options: ReachOptions = {},
): Exposure {
  const { entersParsers, entersLibrary, compiled } = options;
  const { recorder } = index;
  const exposure = new Exposure(index);
  const [seen, seenPieces] = [new Set<unknown>(), new Set<object>()];

  // Each of these three notes what can be done with a thing, and gives the values that it leads to.
  function visit(value: unknown, by: string): unknown[] {
    if (index.isFromLibrary(value)) return [];
    exposure.reached.set(value, by);
    const parserOrTerm = parserNode(value) ?? termBehind(value);
    if (parserOrTerm) return entersParsers ? visitParser(parserOrTerm, by) : [];
    const closure = recorder.closureOf(value);
    if (isOpaque(value, recorder) && !(closure && entersLibrary)) return [];
    return [...contentsOf(value as object, recorder), ...(closure ? visitClosure(closure, by) : [])];
  }

  function visitParser(root: object, by: string): unknown[] {
    const values = piecesOf(root, seenPieces).flatMap(valuesAt);
    exposure.add("run", values, by);
    return values;
  }

  function visitClosure(closure: Closure, by: string): unknown[] {
    const isBuilder = !entersParsers && buildsParsers(closure, index);
    const captures = (isBuilder ? capturesOfBuilder : ownCaptures)(closure, index, compiled);
    const escapes = captures.flatMap((each) => each.escapes);
    for (const { how, values } of escapes) exposure.add(how, values, by);
    // A builder leads only to what escapes from it, and to the variables whose latest value it can read.
    const values = isBuilder ? escapes.flatMap((each) => each.values) : captures.map((each) => each.value);
    return [...values, ...captures.map((each) => each.variable)];
  }

  for (const [root, by] of roots) {
    exposure.add("passed", [root], by);
    postorder([root], (value) => visit(value, by), seen);
  }
  return exposure;
}
