// A private thing is copied, and the original lives on in its module. This finds when both could be seen.
import type { ts } from "ts-morph";
import { termBehind } from "../../../src/core/defunc.js";
import type { Diagnostic } from "../../diagnostics.js";
import { globalPath } from "../../load/globals.js";
import { contentsOf, everyReached, isObject } from "../../load/heap.js";
import { parserNode, type Recorder } from "../../load/recorder.js";
import { memoised } from "../../memoised.js";
import { mayChange, splitIdentity } from "../messages.js";
import type { Origin } from "../values/copies.js";
import { capturesOf, faultOf } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import type { Exposure } from "./exposure.js";
import { showsIdentity, type Escape } from "./flow.js";
import { hasIdentity, isPlainCode } from "./identity.js";
import { reach } from "./reach.js";

/** What one generated module has taken from the grammar. */
interface ModuleContents {
  readonly copied: readonly [unknown, Origin][];
  /** What its own code does with values. */
  readonly exposure: Exposure;
  readonly imported: ReadonlyMap<unknown, string>;
  readonly quoted: ReadonlySet<ts.Node>;
}

/** What the program can do without the generated module. */
const exposureOfExports = memoised((index: ExportIndex): Exposure => reach(index.exports(), index));

/** Throws if a module would have a copy that the rest of the program can tell from the original. Warns if in doubt. */
export function checkCopies(
  { copied, exposure: here, imported, quoted }: ModuleContents,
  index: ExportIndex,
): Diagnostic[] {
  const { recorder } = index.grammar;
  const firstSplit = (there: Exposure): Error | undefined => {
    for (const [value, origin] of copied) {
      const witness = witnessOf(value, here, there, recorder);
      if (witness !== undefined) return splitIdentity(value, origin, witness, recorder);
    }
    return undefined;
  };
  // The first look is shared by every module, and the second is more exact.
  const byExport =
    firstSplit(exposureOfExports(index)) && firstSplit(reach(index.exports(), index, { compiled: quoted }));
  // What the module imports may run parsers too, and those are not compiled.
  const split = byExport ?? firstSplit(reach(imported, index, { entersParsers: true }));
  if (split) throw split;

  const there = exposureOfExports(index);
  const doubtOf = (value: unknown): string | undefined =>
    there.lent.get(value) ?? (here.lent.has(value) ? there.seen.get(value) : undefined);
  const [value, origin] = copied.find(([each]) => doubtOf(each) !== undefined) ?? [];
  return origin ? [mayChange(origin, doubtOf(value)!)] : [];
}

/**
 * Whether a value is imported even by code that only calls it or matches with it. The grammar's own functions
 * and patterns are copied if that does the same, so that the module can stand alone.
 */
export function isImported(value: unknown, index: ExportIndex): boolean {
  const home = index.find(value)?.module.file;
  return home !== undefined && !(home === index.grammar.file && canCopy(value, index));
}

/** Whether a copy of some exported code would do all that the code does. */
function canCopy(code: unknown, index: ExportIndex): boolean {
  const { recorder } = index.grammar;
  const { held } = exposureOfExports(index);
  const isPrivate = (value: unknown): boolean => !index.find(value) && !index.isLibrarys(value);
  const isHarmless = (escape: Escape): boolean =>
    escape.values.every((each) =>
      hasIdentity(each, recorder) ? escape.how === "searched" : !(showsIdentity(escape) && isPrivate(each)),
    );
  return everyReached(code, (value) => {
    const closure = recorder.closures.get(value as object);
    if (hasIdentity(value, recorder) && held.has(value) && !(closure && value === code)) return false;
    if (!isObject(value) || globalPath(value) || parserNode(value) || termBehind(value)) return [];
    if (typeof value !== "function") return contentsOf(value, recorder).filter(isPrivate);
    if (!closure || faultOf(closure, index)) return false;
    const copied = capturesOf(closure, index).filter(
      (each) => !each.imported && isPrivate(each.variable ?? each.value),
    );
    if (!copied.every(({ escapes }) => escapes.every(isHarmless))) return false;
    return copied.flatMap((each) => [each.variable, each.value]).filter(isPrivate);
  });
}

/** The export that could tell a value from its copy. */
function witnessOf(value: unknown, here: Exposure, there: Exposure, recorder: Recorder): string | undefined {
  if (isPlainCode(value, recorder)) return here.shown.has(value) ? there.shown.get(value) : undefined;
  if (!hasIdentity(value, recorder)) return undefined;
  return there.held.get(value) ?? (here.held.has(value) ? there.seen.get(value) : undefined);
}
