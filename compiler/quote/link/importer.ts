import { basename } from "node:path";
import type { Place } from "../../../src/core/site.js";
import { startOf, type Diagnostic } from "../../diagnostics.js";
import type { Imports } from "./imports.js";
import type { Literal } from "../../load/literals.js";
import { isObject, isOpaque } from "../../load/heap.js";
import { NAMESPACE } from "../../load/scopes.js";
import { placeOf } from "../../load/syntax.js";
import type { Export, ExportIndex } from "../escape/exports.js";
import { changedWhileLoading } from "../messages.js";
import type { IsHidden } from "../names.js";
import { findPatchUse } from "../escape/patched.js";
import { reach } from "../escape/reach.js";

/** Imports the values of a grammar's modules, in the state that loading the grammar left them in. */
export class Importer {
  /** The name of each value that is imported from the user's code. */
  readonly values = new Map<unknown, string>();
  readonly warnings: Diagnostic[] = [];

  constructor(
    private readonly index: ExportIndex,
    private readonly imports: Imports,
  ) {}

  /** As `any`, so that the real types cannot object to what loosened code does with it. */
  import(exported: Export, value: unknown, hint: string, isHidden?: IsHidden): string {
    const { module, name } = exported;
    if (!this.values.has(value) || !isObject(value)) this.checkState(exported, value);
    if (!module.file.startsWith("node:")) this.values.set(value, name);
    const local = name === "default" || name === NAMESPACE ? hint : name;
    return `(${this.imports.add(this.index.specifierOf(module.file)!, name, local, isHidden)} as any)`;
  }

  /** `value` is the export, or lies under it. */
  checkState({ module, name }: Export, value: unknown): void {
    this.checkPatchesUnder(value);
    if (!module.snapshot?.hasChanged(name, module.exports[name], value)) return;
    this.loadGrammarFirst(`${name === NAMESPACE ? "an export" : name} of ${basename(module.file)}`);
  }

  /** For a function of the user's that the generated module will run. */
  checkPatches(literal: Literal): void {
    const use = findPatchUse(literal, this.index.grammar.patches);
    if (use) this.loadGrammarFirst(use.changed, placeOf(use.node));
  }

  private checkPatchesUnder(imported: unknown): void {
    const { patches, recorder, file } = this.index.grammar;
    if (patches.length === 0 || this.index.find(imported)?.module.file === file) return;
    for (const value of reach([[imported, ""]], this.index, { entersParsers: true }).seen.keys()) {
      const closure = recorder.closures.get(value as object);
      if (closure && !isOpaque(value, recorder)) this.checkPatches(closure.literal);
    }
  }

  /** What the grammar did to shared state while it loaded can only be done again by loading it. */
  private loadGrammarFirst(changed: string, place?: Place): void {
    if (this.warnings.length > 0) return;
    const { file } = this.index.grammar;
    this.imports.addForEffect(this.index.specifierOf(file)!);
    this.warnings.push(changedWhileLoading(changed, place ?? startOf(file)));
  }
}
