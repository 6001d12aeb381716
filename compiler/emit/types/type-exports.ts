// Where a generated module can import each of the types that its grammar mentions.
import { resolve } from "node:path";
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { walk } from "../../load/syntax.js";
import { packageNameOf } from "../../paths.js";
import { isChervil, usersFiles } from "./program.js";

/** An export of a module. */
export interface TypeExport {
  readonly specifier: string;
  readonly name: string;
  /** Whether the module's own declarations may need Chervil. */
  readonly needsChervil: boolean;
}

/** The symbol behind an import or a re-export. */
export const targetOf = (symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** One thing can have several symbols, such as a local one and an exported one, but they share declarations. */
export const firstDeclarationOf = (symbol: ts.Symbol): ts.Declaration | undefined => symbol.declarations?.[0];

/** The exports of the user's modules, and of the packages that those import. */
export class TypeExports {
  readonly checker: ts.TypeChecker;
  private readonly typeExports = new Map<ts.Declaration, TypeExport>();
  private readonly grammarExports = new Map<ts.Declaration, string>();

  /** `specifierOf` gives the name by which the generated module imports a file of the user's. */
  constructor(program: ts.Program, grammar: string, specifierOf: (file: string) => string) {
    this.checker = program.getTypeChecker();
    const files = usersFiles(program);
    const importsOf = new Map(files.map((file) => [file, this.importsIn(file)]));
    const fileOf = (module: ts.Symbol | undefined): ts.SourceFile[] =>
      files.filter((file) => module?.declarations?.includes(file));
    const needsChervil = (file: ts.SourceFile): boolean =>
      postorder([file], (each) => [...importsOf.get(each)!.values()].flatMap(fileOf)).some((each) =>
        [...importsOf.get(each)!.keys()].some(isChervil),
      );

    for (const [specifier, module] of [...importsOf.values()].flatMap((each) => [...each])) {
      const isPackage = packageNameOf(specifier) && !isChervil(specifier) && fileOf(module).length === 0;
      if (module && isPackage) this.add(module, specifier, false);
    }
    // A file comes after those that it imports, so a declaration is found before any re-export of it.
    for (const file of files) {
      const module = this.checker.getSymbolAtLocation(file);
      if (!module) continue;
      if (resolve(file.fileName) === grammar)
        for (const [key, name] of this.exportsOf(module)) this.grammarExports.set(key, name);
      // The user's tsc may not read JavaScript.
      else if (/\.[cm]?tsx?$/.test(file.fileName))
        this.add(module, specifierOf(resolve(file.fileName)), needsChervil(file));
    }
  }

  find(symbol: ts.Symbol): TypeExport | undefined {
    return this.typeExports.get(firstDeclarationOf(symbol)!);
  }

  /** The name under which the grammar's own file exports a symbol. */
  nameInGrammar(symbol: ts.Symbol): string | undefined {
    return this.grammarExports.get(firstDeclarationOf(symbol)!);
  }

  private add(module: ts.Symbol, specifier: string, needsChervil: boolean): void {
    for (const [key, name] of this.exportsOf(module))
      if (!this.typeExports.has(key)) this.typeExports.set(key, { specifier, name, needsChervil });
  }

  private exportsOf(module: ts.Symbol): [ts.Declaration, string][] {
    const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
    return [...this.checker.getExportsOfModule(module), ...(whole ? [whole] : [])].flatMap((symbol) => {
      const key = firstDeclarationOf(targetOf(symbol, this.checker));
      return key ? [[key, symbol === whole ? "default" : symbol.name] as const] : [];
    });
  }

  /** The module behind each specifier in a file. */
  private importsIn(file: ts.SourceFile): Map<string, ts.Symbol | undefined> {
    const specifiers = new Set(ts.preProcessFile(file.text, true, true).importedFiles.map(({ pos }) => pos));
    const modules = new Map<string, ts.Symbol | undefined>();
    walk(file, (node) => {
      if (ts.isStringLiteralLike(node) && specifiers.has(node.getStart()))
        modules.set(node.text, this.checker.getSymbolAtLocation(node));
    });
    return modules;
  }
}
