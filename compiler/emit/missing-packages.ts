// Packages that the grammar loaded through another package, and that the generated module cannot import by name.
// pnpm and workspaces make these: each package sees only the dependencies that it declares.
import { dirname } from "node:path";
import { ts } from "ts-morph";
import { postorder } from "../../src/analysis/graph.js";
import { showPlace, type Place } from "../../src/core/site.js";
import { BuildError, startOf, warningAt, type Diagnostic } from "../diagnostics.js";
import type { LoadedGrammar } from "../load/index.js";
import { pathWithin } from "../load/library.js";
import { bindingOf } from "../load/scopes.js";
import { findNode, isReference, placeOf } from "../load/syntax.js";
import { findPackage, packageNameOf } from "../paths.js";

/** Such a package, and the import that loaded it. */
interface MissingPackage {
  readonly name: string;
  readonly home: string;
  readonly importer: string;
  readonly specifier: string;
}

/** Says which dependency to add, where a module in `folder` is the worse for the lack of one. */
export class MissingPackages {
  private readonly packages: MissingPackage[];

  constructor(
    private readonly grammar: LoadedGrammar,
    folder: string,
  ) {
    this.packages = [...grammar.imports].flatMap(([importer, imports]) =>
      [...imports].flatMap(([specifier, file]) => {
        const name = packageNameOf(specifier);
        const home = name && name !== "chervil" ? findPackage(dirname(importer), name) : undefined;
        if (!name || !home || !pathWithin(home, file) || pathWithin(home, grammar.file)) return [];
        return findPackage(folder, name) === home ? [] : [{ name, home, importer, specifier }];
      }),
    );
  }

  /** An error in copying from such a package as one that names it, and any other error as it is. */
  explain(error: BuildError): BuildError {
    const { reason, place, related } = error.diagnostic;
    const inside = this.holding(place.file) ?? this.namedAt(place);
    if (inside) {
      const fault = `A callback uses ${inside.name}, which the generated module can neither copy nor import.`;
      return new BuildError(`${fault} ${adviceOn(inside)}`, this.placeOfImport(inside), [place]);
    }
    const used = this.packages.find(({ importer }) => importer === place.file);
    if (!used) return error;
    const hint = `It may come from ${used.name}, which the generated module cannot import.`;
    return new BuildError(`${reason} ${hint} ${adviceOn(used)}`, place, related);
  }

  /** A warning for each such package among the files that the module imports by their paths. */
  warnings(imported: readonly string[]): Diagnostic[] {
    return [...new Set(imported.flatMap((file) => this.holding(file) ?? []))].map((each) => {
      const reason = `The generated module imports ${each.name} by a path that leaves your package. ${adviceOn(each)}`;
      return warningAt(this.placeOfImport(each), reason);
    });
  }

  /** The package of a file or, if another missing one loaded that, the first on the way from the grammar. */
  private holding(file: string): MissingPackage | undefined {
    const owners = (path: string): MissingPackage[] =>
      this.packages.filter(({ home }) => pathWithin(home, path));
    const chain = postorder(owners(file), ({ importer }) => owners(importer));
    return chain.find(({ importer }) => owners(importer).length === 0);
  }

  /** The package that the name at a place was imported from. */
  private namedAt(place: Place): MissingPackage | undefined {
    const source = this.grammar.sourceOf(place.file);
    const name =
      source &&
      findNode(source, (node) => isReference(node) && showPlace(placeOf(node)) === showPlace(place));
    const statement = name && ts.findAncestor(bindingOf(name as ts.Identifier)?.name, ts.isImportDeclaration);
    const specifier = (statement?.moduleSpecifier as ts.StringLiteral | undefined)?.text;
    return this.packages.find((each) => each.importer === place.file && each.specifier === specifier);
  }

  private placeOfImport({ importer, specifier }: MissingPackage): Place {
    const source = this.grammar.sourceOf(importer);
    const literal =
      source && findNode(source, (node) => ts.isStringLiteralLike(node) && node.text === specifier);
    return literal ? placeOf(literal) : startOf(importer);
  }
}

const adviceOn = ({ name }: MissingPackage): string =>
  `Add ${name} to the dependencies of the package that holds the output, at the version that this file loads.`;
