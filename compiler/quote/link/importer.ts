import { basename } from "node:path";
import { postorder } from "../../../src/analysis/graph.js";
import type { Place } from "../../../src/core/site.js";
import { startOf, type Diagnostic } from "../../diagnostics.js";
import type { Imports } from "./imports.js";
import type { Literal } from "../../load/literals.js";
import { contentsOf, isObject, isOpaque } from "../../load/heap.js";
import { placeOf } from "../../load/syntax.js";
import { NAMESPACE, type Export, type ExportIndex } from "../escape/exports.js";
import { changedWhileLoading } from "../messages.js";
import { findPatchUse } from "./patched.js";

/** Imports the values of a grammar's modules, in the state that loading the grammar left them in. */
export class Importer {
  /** The name of each value that is imported from the user's code. */
  readonly values = new Map<unknown, string>();
  readonly warnings: Diagnostic[] = [];
  private readonly index: ExportIndex;
  private readonly imports: Imports;

  constructor(index: ExportIndex, imports: Imports) {
    this.index = index;
    this.imports = imports;
  }

  /** As `any`, so that the real types cannot object to what loosened code does with it. */
  import(exported: Export, value: unknown, hint: string, isHidden?: (name: string) => boolean): string {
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
    postorder([imported], (value) => {
      if (!isObject(value) || isOpaque(value, recorder)) return [];
      const closure = recorder.closures.get(value);
      if (closure) this.checkPatches(closure.literal);
      return [...contentsOf(value, recorder), ...(closure?.read().values() ?? [])];
    });
  }

  /** What the grammar did to shared state while it loaded can only be done again by loading it. */
  private loadGrammarFirst(changed: string, place?: Place): void {
    if (this.warnings.length > 0) return;
    const { file } = this.index.grammar;
    this.imports.addForEffect(this.index.specifierOf(file)!);
    this.warnings.push(changedWhileLoading(changed, place ?? startOf(file)));
  }
}
