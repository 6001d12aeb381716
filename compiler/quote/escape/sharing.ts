// A private thing is copied, and the original lives on in its module. This finds when both could be seen.
import { termBehind } from "../../../src/core/defunc.js";
import { globalPath } from "../../load/globals.js";
import { contentsOf, everyReached, isObject } from "../../load/heap.js";
import type { Literal } from "../../load/literals.js";
import { parserNode, type Recorder } from "../../load/recorder.js";
import { splitIdentity } from "../messages.js";
import type { Origin } from "../values/copies.js";
import { capturesOf, faultOf } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import type { Exposure } from "./exposure.js";
import { showsIdentity, type Escape } from "./flow.js";
import { hasIdentity, isPlainCode } from "./identity.js";
import { reach } from "./reach.js";
import { isSteady } from "./steadiness.js";

/** What one generated module has taken from the grammar. */
export interface ModuleContents {
  readonly copied: readonly [unknown, Origin][];
  /** What its own code does with values. */
  readonly exposure: Exposure;
  readonly imported: ReadonlyMap<unknown, string>;
  readonly quoted: ReadonlySet<Literal>;
}

/** Works out which of a grammar's values can be copied without anything telling. */
export class Sharing {
  private everyExport: Exposure | undefined;

  constructor(readonly index: ExportIndex) {}

  /** Throws if a module would have a copy of something that the rest of the program can tell from it. */
  checkCopies({ copied, exposure: here, imported, quoted }: ModuleContents): void {
    const { index } = this;
    const { recorder } = index.grammar;
    const firstSplit = (there: Exposure): Error | undefined => {
      const [value, origin] =
        copied.find(([each]) => witnessOf(each, here, there, recorder) !== undefined) ?? [];
      return origin && splitIdentity(value, origin, witnessOf(value, here, there, recorder)!, recorder);
    };
    const compiled = new Set([...quoted].map(({ node }) => node));
    // The first look is shared by every module, and the second is more exact.
    const byExport =
      firstSplit(this.fromExports()) && firstSplit(reach(index.exports(), index, { compiled }));
    // What the module imports may run parsers too, and those are not compiled.
    const split = byExport ?? firstSplit(reach(imported, index, { entersParsers: true }));
    if (split) throw split;
  }

  /** Whether a function always gives the same answers and has no effect, so that it can be asked at build time. */
  isSelfContained(fn: unknown): boolean {
    return isSteady(fn, this.index, (value) => this.isImported(value));
  }

  /**
   * Whether a value is imported even by code that only calls it or matches with it. The grammar's own functions
   * and patterns are copied if that does the same, so that the module can stand alone.
   */
  isImported(value: unknown): boolean {
    const home = this.index.find(value)?.module.file;
    return home !== undefined && !(home === this.index.grammar.file && this.canCopy(value));
  }

  private fromExports(): Exposure {
    return (this.everyExport ??= reach(this.index.exports(), this.index));
  }

  /** Whether a copy of some exported code would do all that the code does. */
  private canCopy(code: unknown): boolean {
    const { index } = this;
    const { recorder } = index.grammar;
    const { held } = this.fromExports();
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
      return (
        copied.every(({ escapes }) => escapes.every(isHarmless)) &&
        copied.flatMap((each) => [each.variable, each.value]).filter(isPrivate)
      );
    });
  }
}

/** The export that could tell a value from its copy. */
function witnessOf(value: unknown, here: Exposure, there: Exposure, recorder: Recorder): string | undefined {
  if (isPlainCode(value, recorder)) return here.shown.has(value) ? there.shown.get(value) : undefined;
  if (!hasIdentity(value, recorder)) return undefined;
  return there.held.get(value) ?? (here.held.has(value) ? there.seen.get(value) : undefined);
}
