// Which of a loaded grammar's values a generated module can import, and from where.
import { dirname, relative } from "node:path";
import { types } from "node:util";
import { globalPath } from "../../load/globals.js";
import { exportEntries, isObject, ownProperties } from "../../load/heap.js";
import type { LoadedGrammar, LoadedModule } from "../../load/index.js";
import { libraryPath, librarySpecifier, pathWithin } from "../../load/library.js";
import { parserNode, type Recorder } from "../../load/recorder.js";
import { NAMESPACE } from "../../load/scopes.js";
import { findPackage, importPath, isInstalled, packageNameOf } from "../../paths.js";
import { withJsExtension } from "../../project.js";

/** One export of a module. */
export interface Export {
  readonly module: LoadedModule;
  readonly name: string;
}

/** A value that is an export, or lies under one: at `key` of `owner`, which is a Map if `isEntry`. */
export interface Exported extends Export {
  readonly step?: { readonly owner: object; readonly key: unknown; readonly isEntry: boolean };
}

/** A value of the library's that is not quoted from its source. */
type LibraryExport = { readonly name: string; readonly specifier?: string };

/** Finds the import, if any, that gives a value. */
export class ExportIndex {
  readonly recorder: Recorder;
  /** The modules that can be imported, the library aside. The grammar comes last. */
  readonly modules: readonly LoadedModule[];
  private readonly packageEntries = new Map<string, string>();
  private readonly packageFolders: string[] = [];
  private readonly library = new Map<unknown, LibraryExport | undefined>();
  private readonly values = new Map<unknown, Exported>();

  /** `folder` is where the generated module will be, with its links resolved. */
  constructor(
    readonly grammar: LoadedGrammar,
    private readonly folder: string,
    private readonly spelling = withJsExtension,
  ) {
    this.recorder = grammar.recorder;
    for (const imports of grammar.imports.values())
      for (const [specifier, file] of imports) this.addPackage(specifier, file);
    const modules = [...grammar.modules.values()];
    this.modules = modules.filter(({ file }) => this.specifierOf(file) !== undefined);
    for (const module of modules) this.addLibrary(module);
    this.addValues();
  }

  /** How generated code names a module, unless it is the library's or the inside of a package. */
  specifierOf(file: string): string | undefined {
    if (file.startsWith("node:")) return file;
    if (file !== this.grammar.file) {
      if (libraryPath(file) || !this.grammar.modules.has(file)) return undefined;
      if (this.packageEntries.has(file)) return this.packageEntries.get(file);
      const isInPackage = isInstalled(relative(dirname(this.grammar.file), file));
      if (isInPackage || this.packageFolders.some((folder) => pathWithin(folder, file))) return undefined;
    }
    return this.spelling(importPath(this.folder, file));
  }

  /** Every export of the user's modules, with its name. */
  exports(): [unknown, string][] {
    const modules = this.modules.filter(({ file }) => !file.startsWith("node:"));
    return modules.flatMap(({ exports }) => exportEntries(exports)).map(([name, value]) => [value, name]);
  }

  find(value: unknown): Exported | undefined {
    return this.values.get(value);
  }

  /** A declaration of the runtime, which has no specifier, or a combinator of a public entry. */
  findInLibrary(value: unknown): LibraryExport | undefined {
    return this.library.get(value);
  }

  /** Whether a value belongs to the library, to which identity does not matter. */
  isFromLibrary(value: unknown): boolean {
    return this.library.has(value);
  }

  /** A bare specifier is kept if it would find the same package from the generated module. */
  private addPackage(specifier: string, file: string): void {
    const name = packageNameOf(specifier);
    if (!name || libraryPath(file) || this.packageEntries.has(file)) return;
    if (name === "chervil") return void this.packageEntries.set(file, specifier);
    const home = findPackage(this.folder, name);
    if (!home || !pathWithin(home, file)) return;
    this.packageEntries.set(file, specifier);
    if (!pathWithin(home, this.grammar.file)) this.packageFolders.push(home);
  }

  private addLibrary({ file, exports }: LoadedModule): void {
    const path = libraryPath(file);
    if (!path) return;
    const specifier = librarySpecifier(path);
    for (const [name, value] of exportEntries(exports)) {
      if (!isObjectOrSymbol(value)) continue;
      const isPublic = specifier && (typeof value === "function" || parserNode(value));
      if (path.startsWith("runtime/")) this.library.set(value, { name });
      else this.library.set(value, this.library.get(value) ?? (isPublic ? { name, specifier } : undefined));
    }
  }

  /** Breadth first, so that each value gets its shortest path. */
  private addValues(): void {
    const { enums, namespaces } = this.recorder;
    const add = (value: unknown, exported: Exported): void => {
      if (!isObjectOrSymbol(value) || this.values.has(value) || this.library.has(value)) return;
      if (!globalPath(value) && !parserNode(value) && !enums.has(value as object))
        this.values.set(value, exported);
    };
    for (const module of this.modules) {
      if (namespaces.has(module.exports)) add(module.exports, { module, name: NAMESPACE });
      for (const [name, value] of exportEntries(module.exports)) add(value, { module, name });
    }
    for (const [owner, { module, name }] of this.values) {
      if (!isObject(owner)) continue;
      const addPart = (key: unknown, value: unknown, isEntry = false): void => {
        if (!isObject(key) && typeof key !== "symbol")
          add(value, { module, name, step: { owner, key, isEntry } });
      };
      if (namespaces.has(owner))
        for (const [key, value] of exportEntries(owner as never)) addPart(key, value);
      else for (const [key, { value }] of ownProperties(owner)) addPart(key, value);
      if (types.isMap(owner)) for (const [key, value] of owner) addPart(key, value, true);
    }
  }
}

const isObjectOrSymbol = (value: unknown): boolean => isObject(value) || typeof value === "symbol";
