// A private thing is copied, and the original lives on in its module. This finds when both could be seen.
import { termBehind } from "../../../src/core/defunc.js";
import { BuildError, warningAt, type Diagnostic } from "../../diagnostics.js";
import { globalPath } from "../../load/globals.js";
import { contentsOf, everyReached, isObject } from "../../load/heap.js";
import { parserNode } from "../../load/recorder.js";
import { placeOf } from "../../load/syntax.js";
import { SharedVariable } from "../../load/variables.js";
import { memoised } from "../../memoised.js";
import type { Copy } from "../values/copies.js";
import type { CompiledCallbacks } from "./builders.js";
import { capturesOf, faultOf } from "./captures.js";
import { showsIdentity, type Escape } from "./escape.js";
import type { ExportIndex } from "./exports.js";
import type { Exposure } from "./exposure.js";
import { hasIdentity, isPlainCode } from "./identity.js";
import { reachFromExports, reachFromImports } from "./reach.js";

/** What one generated module has taken from the grammar. */
interface ModuleContents {
  readonly copies: readonly Copy[];
  /** What its own code does with values. The rest of the program is `there`. */
  readonly here: Exposure;
  /** The user's values that it imports, with their names. */
  readonly imported: ReadonlyMap<unknown, string>;
  readonly compiled: CompiledCallbacks;
}

/** What the program can do without the generated module. */
const exposureOfExports = memoised((index: ExportIndex): Exposure => reachFromExports(index));

/** Throws if a module would have a copy that the rest of the program can tell from the original. Warns if in doubt. */
export function checkCopies(
  { copies, here, imported, compiled }: ModuleContents,
  index: ExportIndex,
): Diagnostic[] {
  const { recorder } = index;
  /** The export that could tell a value from its copy. */
  const witness = (value: unknown, there: Exposure): string | undefined => {
    if (isPlainCode(value, recorder))
      return here.identified.has(value) ? there.identified.get(value) : undefined;
    return hasIdentity(value, recorder) ? sharer(value, "escaped", there) : undefined;
  };
  /** The export that uses a value, if either side does this to it. */
  const sharer = (value: unknown, what: "escaped" | "lent", there: Exposure): string | undefined =>
    there[what].get(value) ?? (here[what].has(value) ? there.reached.get(value) : undefined);
  const firstFault = (there: Exposure): BuildError | undefined => {
    const copy = copies.find(({ value }) => witness(value, there) !== undefined);
    return copy && sharingError(copy, witness(copy.value, there)!, index);
  };

  const exports = exposureOfExports(index);
  // The first look serves every module. The second, which is more exact, is needed only if that finds a fault.
  const byExport = firstFault(exports) && firstFault(reachFromExports(index, compiled));
  const fault = byExport ?? firstFault(reachFromImports(imported, index));
  if (fault) throw fault;

  const lent = copies.find(({ value }) => sharer(value, "lent", exports) !== undefined);
  if (!lent) return [];
  const { name, place } = lent.origin;
  const reason =
    `${name} is private, so the generated module gets a copy, while the export ${sharer(lent.value, "lent", exports)} ` +
    `keeps using the original. The two will differ if the code that it is handed to changes it. Export ${name}, so that both use the same one.`;
  return [warningAt(place(), reason)];
}

function sharingError({ value, origin }: Copy, exported: string, { recorder }: ExportIndex): BuildError {
  const naming = recorder.topLevelNames.get(value);
  const name = naming?.name ?? origin.name;
  const isVariable = value instanceof SharedVariable;
  const declared = isVariable ? [placeOf(value.binding.name)] : naming?.isUsers ? [naming.place()] : [];
  const fix = isVariable ? `Make ${name} a property of an exported object` : `Export ${name}`;
  const reason =
    `${name} is private, so the generated module would get a copy, while the export ${exported} keeps using the ` +
    `original. ${fix}, so that both use the same one.`;
  return new BuildError(reason, origin.place(), declared);
}

/**
 * Whether a value is imported even by code that only calls it or matches with it. The grammar's own functions
 * and patterns are copied if that does the same, so that the module can stand alone.
 */
export function mustImport(value: unknown, index: ExportIndex): boolean {
  const home = index.find(value)?.module.file;
  return home !== undefined && !(home === index.grammar.file && canCopy(value, index));
}

/** Whether a copy of some exported code would do all that the code does. */
function canCopy(code: unknown, index: ExportIndex): boolean {
  const { recorder } = index;
  const { escaped } = exposureOfExports(index);
  const isPrivate = (value: unknown): boolean => !index.find(value) && !index.isFromLibrary(value);
  const isHarmless = ({ how, values }: Escape): boolean =>
    values.every((each) =>
      hasIdentity(each, recorder) ? how === "searched" : !(showsIdentity(how) && isPrivate(each)),
    );
  return everyReached(code, (value) => {
    const closure = recorder.closureOf(value);
    if (hasIdentity(value, recorder) && escaped.has(value) && !(closure && value === code)) return false;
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
