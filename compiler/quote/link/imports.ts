import { basename } from "node:path";
import { StructureKind, type ImportDeclarationStructure, type ImportSpecifierStructure } from "ts-morph";
import { startOf, warningAt, type Diagnostic } from "../../diagnostics.js";
import { isObject } from "../../load/heap.js";
import type { FunctionLiteral } from "../../load/literals.js";
import { findPatchUse } from "../../load/patches.js";
import { NAMESPACE } from "../../load/scopes.js";
import { placeOf } from "../../load/syntax.js";
import { nameOrLiteral } from "../../string-literal.js";
import type { Export, ExportIndex } from "../escape/exports.js";
import { reachFromImports } from "../escape/reach.js";
import type { IsHidden, Names } from "../names.js";

type ImportStatement = ImportDeclarationStructure & {
  namedImports: Omit<ImportSpecifierStructure, "kind">[];
};

/** What one module imports at run time, in the state that loading the grammar left it in. */
export class Imports {
  /** The name of each value that is imported from the user's code. */
  readonly values = new Map<unknown, string>();
  readonly warnings: Diagnostic[] = [];
  private readonly statements = new Map<string, ImportStatement>();

  constructor(
    private readonly index: ExportIndex,
    private readonly names: Names,
  ) {}

  /** A local name for an export. */
  add(specifier: string, name: string, hint = name, isHidden?: IsHidden): string {
    const declare = (local: string): void => {
      const clause = name === local ? { name } : { name: nameOrLiteral(name), alias: local };
      if (name === NAMESPACE) this.statement(specifier, `* as ${local}`).namespaceImport = local;
      else this.statement(specifier, "{}").namedImports.push(clause);
    };
    return this.names.share(`import ${name} from ${specifier}`, hint, declare, isHidden);
  }

  /** Code for an export of the user's. It is `any`, so that its real type cannot object to loosened code. */
  addValue(exported: Export, value: unknown, hint: string, isHidden?: IsHidden): string {
    const { module, name } = exported;
    if (!this.values.has(value) || !isObject(value)) this.checkState(exported, value);
    if (!module.file.startsWith("node:")) this.values.set(value, name);
    const local = name === "default" || name === NAMESPACE ? hint : name;
    return `(${this.add(this.index.specifierOf(module.file)!, name, local, isHidden)} as any)`;
  }

  /** The import statements, in the order of their specifiers. */
  structures(): ImportDeclarationStructure[] {
    return [...this.statements.keys()].sort().map((key) => this.statements.get(key)!);
  }

  /** Checks for changes to an export, or to a `value` under it, and for patches that its functions use. */
  checkState({ module, name }: Export, value: unknown): void {
    const { index } = this;
    if (index.grammar.patches.length > 0 && index.find(value)?.module.file !== index.grammar.file) {
      const { reached } = reachFromImports([[value, name]], index);
      for (const closure of [...reached.keys()].map((each) => index.recorder.closureOf(each)))
        if (closure?.isUsers) this.checkPatches(closure.literal);
    }
    if (module.snapshot?.hasChanged(name, module.exports[name], value))
      this.loadGrammarFirst(`${name === NAMESPACE ? "an export" : name} of ${basename(module.file)}`);
  }

  /** For a function of the user's that the generated module will run. */
  checkPatches(literal: FunctionLiteral): void {
    const use = findPatchUse(literal, this.index.grammar.patches);
    if (use) this.loadGrammarFirst(use.changed, placeOf(use.node));
  }

  /** What the grammar did to shared state while it loaded can only be done again by loading it. */
  private loadGrammarFirst(changed: string, place = startOf(this.index.grammar.file)): void {
    if (this.warnings.length > 0) return;
    this.statement(this.index.specifierOf(this.index.grammar.file)!, "");
    const reason = `Loading this grammar changes ${changed}, which a callback uses, so the generated module imports the grammar too. To keep it standalone, finish that state in the module that owns it.`;
    this.warnings.push(warningAt(place, reason));
  }

  /** The one statement of this form for a module. */
  private statement(moduleSpecifier: string, form: string): ImportStatement {
    const key = `${moduleSpecifier} ${form}`;
    if (!this.statements.has(key))
      this.statements.set(key, { kind: StructureKind.ImportDeclaration, moduleSpecifier, namedImports: [] });
    return this.statements.get(key)!;
  }
}
