// Writes types as source for another module, with the imports and declarations that they need there.
import { ts } from "ts-morph";
import { hasModifier, walk } from "../../load/syntax.js";
import { applyEdits, replace, type Edit } from "../../quote/functions/edits.js";
import { Names } from "../../quote/names.js";
import { isIdentifier, nameOrLiteral, stringLiteral } from "../../string-literal.js";
import { firstDeclarationOf, type TypeExport, type TypeExports } from "./type-exports.js";
import { containerOf, derivesFromValue, mentionIn, type Mention } from "./mentions.js";

const { NodeBuilderFlags, SymbolFlags, SyntaxKind } = ts;

/** Why a type cannot be written out, and what to do about it. */
export class Unwritable extends Error {}

/** An object type that is longer than this gets a line for each property. */
const LINE_LENGTH = 80;
/** A type with no name is written out at each use, which can double its size at each level. */
const LONGEST = 50_000;

const NO_FILE = ts.createSourceFile("", "", ts.ScriptTarget.Latest);

/**
 * A named type is imported from its module if that does without Chervil, and otherwise declared again. Those
 * that the grammar exports are exported likewise. The rest go in one namespace, where a user's own
 * declarations can name them, and where they cannot clash with those of another generated module.
 */
export class TypeWriter {
  /** Whether the checker gave `any` or `unknown` somewhere, as it does after an error. */
  isVague = false;
  private readonly typeExports: TypeExports;
  private readonly checker: ts.TypeChecker;
  private readonly claimInModule: (hint: string) => string;
  private readonly namespace: string;
  /** Keeps what is in the namespace from hiding what is outside it. */
  private readonly distinct = new Names(new Set());
  private readonly names = new Map<ts.Declaration, string>();
  private readonly imported = new Map<string, string[]>();
  private readonly exported: string[] = [];
  private readonly inNamespace: string[] = [];

  constructor(typeExports: TypeExports, claim: (hint: string) => string, namespace: string) {
    this.typeExports = typeExports;
    this.checker = typeExports.checker;
    this.claimInModule = claim;
    this.namespace = claim(namespace);
  }

  /** The imports that the types written so far need. */
  imports(): string[] {
    return [...this.imported].map(
      ([specifier, names]) => `import type { ${names.join(", ")} } from ${stringLiteral(specifier)};`,
    );
  }

  /** The declarations that they need. */
  declarations(): string[] {
    const members = this.inNamespace.join("\n").replace(/^/gm, "  ");
    const namespace = `export declare namespace ${this.namespace} {\n${members}\n}`;
    return [...this.exported, ...(this.inNamespace.length > 0 ? [namespace] : [])];
  }

  /** The source of a type. One that has an alias is written by that name, unless `spellsOutAlias`. */
  write(type: ts.Type, spellsOutAlias = false): string {
    const flags = NodeBuilderFlags.NoTruncation | (spellsOutAlias ? NodeBuilderFlags.InTypeAlias : 0);
    const { length } = this.checker.typeToString(type, undefined, flags);
    if (length > LONGEST)
      throw new Unwritable("it is too large. Give its parts names, with interface or type.");
    const layout = length > LINE_LENGTH ? NodeBuilderFlags.MultilineObjectLiterals : 0;
    const made = this.checker.typeToTypeNode(
      type,
      undefined,
      flags | layout | NodeBuilderFlags.IgnoreErrors,
    )!;
    const renamed = new Map<ts.Node, ts.Node>();
    walk(made, (node) => {
      if (node.kind === SyntaxKind.AnyKeyword && ts.getSyntheticLeadingComments(node))
        throw new Unwritable("it holds itself, but has no name. Give it one, with interface or type.");
      this.isVague ||= node.kind === SyntaxKind.AnyKeyword || node.kind === SyntaxKind.UnknownKeyword;
      const mention = mentionIn(node, this.checker);
      const name = mention && this.rename(mention);
      if (!name) return;
      // The checker writes `import("…").Name` to tell two types of one name apart.
      if (!ts.isImportTypeNode(node)) renamed.set(mention.name, ts.factory.createIdentifier(name));
      else if (node.isTypeOf)
        renamed.set(node, ts.factory.createTypeQueryNode(ts.factory.createIdentifier(name)));
      else renamed.set(node, ts.factory.createTypeReferenceNode(name, node.typeArguments));
    });
    const printer = ts.createPrinter(
      { newLine: ts.NewLineKind.LineFeed },
      { substituteNode: (_, node) => renamed.get(node) ?? node },
    );
    return printer.printNode(ts.EmitHint.Unspecified, made, NO_FILE).replace(/^( +)\1/gm, "$1");
  }

  /** What a mention becomes in the generated module, unless the type itself binds it. */
  private rename({ symbol, isValue }: Mention): string | undefined {
    const key = symbol && firstDeclarationOf(symbol);
    if (symbol && symbol.flags & SymbolFlags.TypeParameter) return undefined;
    if (!key || ts.isSourceFile(key))
      throw new Unwritable(`${symbol?.name ?? "a name in it"} is not a type that the compiler can find.`);
    if (ts.isParameter(key)) return undefined;
    const name =
      this.refer(symbol, (exported) => !exported.needsChervil) ??
      (isValue ? undefined : this.declare(symbol)) ??
      this.refer(symbol, () => true);
    if (name) return name;
    const own = symbolName(
      symbol.flags & SymbolFlags.EnumMember ? containerOf(symbol, this.checker)! : symbol,
    );
    throw new Unwritable(`a copy of ${own} would be another type. Export ${own} from a module of its own.`);
  }

  /** A name for the symbol itself: a global, an import, or a member of one. */
  private refer(symbol: ts.Symbol, mayImport: (exported: TypeExport) => boolean): string | undefined {
    const global = this.checker.resolveName(symbol.name, undefined, symbol.flags, false);
    if (global && firstDeclarationOf(global) === firstDeclarationOf(symbol)) {
      return this.once(symbol, () => (this.claim(symbol.name), symbol.name));
    }
    const exported = this.typeExports.find(symbol);
    if (exported && mayImport(exported))
      return this.once(symbol, () => this.import(exported, symbolName(symbol)));
    const container = containerOf(symbol, this.checker);
    const outer = container && this.refer(container, mayImport);
    return outer && `${outer}.${symbol.name}`;
  }

  private once(symbol: ts.Symbol, name: () => string): string {
    const key = firstDeclarationOf(symbol)!;
    if (!this.names.has(key)) this.names.set(key, name());
    return this.names.get(key)!;
  }

  private claim(hint: string): string {
    return this.claimInModule(this.distinct.claim(hint));
  }

  private import({ specifier, name }: TypeExport, hint: string): string {
    const local = this.claim(hint);
    const clause = name === local ? name : `${nameOrLiteral(name)} as ${local}`;
    this.imported.set(specifier, [...(this.imported.get(specifier) ?? []), clause]);
    return local;
  }

  /** The name of a copy of the symbol's declaration, if a copy is the same type. */
  private declare(symbol: ts.Symbol): string | undefined {
    if (symbol.flags & SymbolFlags.EnumMember) {
      const owner = this.declare(containerOf(symbol, this.checker)!);
      return owner && `${owner}.${symbol.name}`;
    }
    const key = firstDeclarationOf(symbol)!;
    if (this.names.has(key)) return this.names.get(key);
    if (this.isNominal(symbol)) return undefined;
    const exportedAs = this.typeExports.nameInGrammar(symbol);
    if (exportedAs === undefined || exportedAs === "default" || !isIdentifier(exportedAs)) {
      const name = this.distinct.claim(symbolName(symbol));
      this.names.set(key, `${this.namespace}.${name}`);
      this.inNamespace.push(...this.copy(symbol, name, ""));
    } else {
      const name = this.claim(exportedAs);
      this.names.set(key, name);
      if (name === exportedAs) this.exported.push(...this.copy(symbol, name, "export "));
      else this.exported.push(...this.copy(symbol, name, ""), `export type { ${name} as ${exportedAs} };`);
    }
    return this.names.get(key);
  }

  /** Whether code elsewhere could tell a type from its copy. */
  private isNominal(symbol: ts.Symbol): boolean {
    if (symbol.flags & SymbolFlags.Enum)
      return Boolean(this.typeExports.find(symbol) ?? this.typeExports.nameInGrammar(symbol));
    if (!(symbol.flags & SymbolFlags.Class)) return false;
    return this.propertiesOf(symbol).some(({ name, valueDeclaration }) => {
      const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
      return name.startsWith("#") || flags & ts.ModifierFlags.NonPublicAccessibilityModifier;
    });
  }

  private propertiesOf(symbol: ts.Symbol): ts.Symbol[] {
    return this.checker.getDeclaredTypeOfSymbol(symbol).getProperties();
  }

  private copy(symbol: ts.Symbol, name: string, modifier: string): string[] {
    const declarations = symbol.declarations!;
    const opening = (node: ts.Declaration, keyword: string): string => {
      const parameters = ts.getEffectiveTypeParameterDeclarations(node as ts.DeclarationWithTypeParameters);
      const list = parameters.length > 0 ? `<${parameters.map((each) => this.source(each)).join(", ")}>` : "";
      return `${docOf(node)}${modifier}${keyword} ${name}${list}`;
    };
    const asClass = declarations.find(ts.isClassLike);
    if (asClass) {
      const members = this.propertiesOf(symbol).map(
        (each) => `${this.property(each, asClass).replace(/^/gm, "  ")}\n`,
      );
      return [`${opening(asClass, "interface")} {\n${members.join("")}}`];
    }
    return declarations.flatMap((node) => {
      if (ts.isInterfaceDeclaration(node)) {
        const bodyStart = node.heritageClauses?.pos ?? node.members.pos - "{".length;
        return `${opening(node, "interface")} ${this.source(node, bodyStart).trimStart()}`;
      }
      if (ts.isTypeAliasDeclaration(node))
        return `${opening(node, "type")} =${this.source(node.type, node.type.pos)};`;
      if (ts.isJSDocTypedefTag(node))
        return `${opening(node, "type")} = ${this.write(this.checker.getDeclaredTypeOfSymbol(symbol), true)};`;
      if (!ts.isEnumDeclaration(node)) return [];
      const members = node.members.map((each) => {
        const value = this.checker.getConstantValue(each);
        return `${each.name.getText()} = ${typeof value === "string" ? stringLiteral(value) : value}`;
      });
      return `${opening(node, "enum")} { ${members.join(", ")} }`;
    });
  }

  /** A member of a class, as an interface has it. */
  private property(symbol: ts.Symbol, owner: ts.Node): string {
    const node = symbol.valueDeclaration!;
    const key = ts.getNameOfDeclaration(node)!;
    const isGetterOnly = (symbol.flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor;
    const readonly = isGetterOnly || hasModifier(node, SyntaxKind.ReadonlyKeyword) ? "readonly " : "";
    const optional = symbol.flags & SymbolFlags.Optional ? "?" : "";
    // An inherited member may have other type arguments here than where it is written.
    const written = ts.isPropertyDeclaration(node) && node.parent === owner ? node.type : undefined;
    const type = written ? this.source(written) : this.write(this.checker.getTypeOfSymbol(symbol));
    return `${docOf(node)}${readonly}${this.source(key)}${optional}: ${type};`;
  }

  /** The text of some syntax in a file, from `start` on, with its names changed for the generated module. */
  private source(root: ts.Node, start = root.getStart()): string {
    const edits: Edit[] = [];
    walk(root, (node) => {
      if (derivesFromValue(node)) {
        const text = this.write(
          this.checker.getTypeFromTypeNode(node),
          ts.isTypeAliasDeclaration(node.parent),
        );
        const isOperand = !("type" in node.parent && node.parent.type === node) && /[ |&]/.test(text);
        edits.push(replace(node, isOperand ? `(${text})` : text));
        return false;
      }
      const mention = mentionIn(node, this.checker);
      const name = mention && this.rename(mention);
      // The name may have an `import("…").` before it, which goes too.
      const from = ts.isImportTypeNode(node) ? node : mention?.name;
      if (name) edits.push({ start: from!.getStart(), end: mention.name.end, text: name });
      return true;
    });
    return applyEdits(root.getSourceFile().text, start, root.end, edits).replaceAll("\r\n", "\n");
  }
}

/** The name that a symbol was declared with, where it may be exported as `default`. */
function symbolName(symbol: ts.Symbol): string {
  const name = ts.getNameOfDeclaration(firstDeclarationOf(symbol));
  return name && ts.isIdentifier(name) ? name.text : symbol.name;
}

/** The doc comment of a declaration, with a line end after it. */
function docOf(node: ts.Node): string {
  const doc = ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc);
  return doc && !ts.isJSDocTypedefTag(node) ? `${doc.getText().replace(/\r?\n[ \t]*/g, "\n ")}\n` : "";
}
