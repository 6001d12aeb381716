import { StructureKind, type ImportDeclarationStructure } from "ts-morph";
import { NAMESPACE } from "../../load/scopes.js";
import type { IsHidden, Names } from "../names.js";

interface Import {
  readonly specifier: string;
  readonly name: string;
  readonly local: string;
}

/** What one module imports at run time. */
export class Imports {
  private readonly imports: Import[] = [];
  private readonly effects = new Set<string>();

  constructor(private readonly names: Names) {}

  /** A local name for an export, which `isHidden` does not rule out. */
  add(specifier: string, name: string, hint: string, isHidden?: IsHidden): string {
    const known = this.imports.find(
      (each) => each.specifier === specifier && each.name === name && !isHidden?.(each.local),
    );
    if (!known) this.imports.push({ specifier, name, local: this.names.claim(hint, isHidden) });
    return (known ?? this.imports.at(-1)!).local;
  }

  addForEffect(specifier: string): void {
    this.effects.add(specifier);
  }

  structures(): ImportDeclarationStructure[] {
    const kind = StructureKind.ImportDeclaration;
    const { imports } = this;
    const specifiers = new Set([...this.effects, ...imports.map(({ specifier }) => specifier)]);
    return [...specifiers].sort().flatMap((moduleSpecifier): ImportDeclarationStructure[] => {
      const own = imports.filter(({ specifier }) => specifier === moduleSpecifier);
      const wholes = own.filter(({ name }) => name === NAMESPACE);
      const namedImports = own
        .filter(({ name }) => name !== NAMESPACE)
        .map(({ name, local }) => (name === local ? { name } : { name, alias: local }));
      return [
        ...(this.effects.has(moduleSpecifier) ? [{ kind, moduleSpecifier } as const] : []),
        ...wholes.map(({ local }) => ({ kind, moduleSpecifier, namespaceImport: local }) as const),
        ...(namedImports.length > 0 ? [{ kind, moduleSpecifier, namedImports } as const] : []),
      ];
    });
  }
}
