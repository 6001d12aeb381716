// The declarations of src/runtime, which generated modules copy with their types.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { postorder } from "../../src/analysis/graph.js";
import { PACKAGE_FOLDER } from "../load/library.js";
import { bindingOf } from "../load/scopes.js";
import { isReference, namesIn, parse, walk } from "../load/syntax.js";

/** The file of the types that a twin shows to its users. */
const PUBLIC_TYPES = "result.ts";

interface Declaration {
  readonly name: string;
  readonly text: string;
  /** The top-level and global names in it. */
  readonly uses: readonly string[];
}

/** The runtime's declarations, read once. */
export class Runtime {
  private static instance: Runtime | undefined;
  /** Each file after those that it imports, so that constants and classes are ready in time. */
  private readonly declarations: readonly Declaration[];
  /** A type and a value may share a name. */
  private readonly byName = new Map<string, Declaration[]>();

  static get(): Runtime {
    return (Runtime.instance ??= new Runtime(join(PACKAGE_FOLDER, "src", "runtime")));
  }

  private constructor(folder: string) {
    const names = readdirSync(folder).filter((name) => name.endsWith(".ts"));
    const sources = new Map(
      names.sort().map((name) => [name, parse(name, readFileSync(join(folder, name), "utf8"))]),
    );
    const files = postorder(names, (name) => valueImportsOf(sources.get(name)!));
    this.declarations = files.flatMap((file) => {
      const declarations = sources.get(file)!.statements.flatMap(toDeclarations);
      const clash = declarations.find(({ name }) => this.byName.has(name));
      if (clash) throw new Error(`Runtime files share one scope once copied, but two declare ${clash.name}.`);
      for (const each of declarations)
        this.byName.set(each.name, [...(this.byName.get(each.name) ?? []), each]);
      return declarations;
    });
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  /** The names that it declares, and the globals that it counts on. */
  names(): string[] {
    return this.declarations.flatMap(({ name, uses }) => [name, ...uses]);
  }

  /** The source of these declarations and all that they need. */
  copy(names: Iterable<string>): string[] {
    const needed = new Set(
      postorder(names, (name) => this.byName.get(name)?.flatMap(({ uses }) => uses) ?? []),
    );
    return [...new Set(this.declarations.filter(({ name }) => needed.has(name)).map(({ text }) => text))];
  }
}

function valueImportsOf(source: ts.SourceFile): string[] {
  return source.statements
    .filter(ts.isImportDeclaration)
    .filter(({ importClause }) => importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword)
    .map(({ moduleSpecifier }) =>
      (moduleSpecifier as ts.StringLiteral).text.replace(/^\.\/(.*)\.js$/, "$1.ts"),
    );
}

/** A statement as it is written, but for its `export`. */
function textOf(statement: ts.Statement): string {
  const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
  const keyword = modifiers?.find(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
  return statement
    .getSourceFile()
    .text.slice(keyword?.end ?? statement.getStart(), statement.end)
    .trimStart();
}

/**
 * An interface as a type alias. A user's declarations spell out an alias that its module does not export,
 * where such an interface is an error: `export const parse = (text) => twin.parse(text)` needs this.
 */
function aliasText(statement: ts.InterfaceDeclaration): string {
  const { text } = statement.getSourceFile();
  const bodyStart = statement.members.pos - "{".length;
  const head = text.slice(statement.name.getStart(), statement.heritageClauses?.pos ?? bodyStart).trim();
  const bases = statement.heritageClauses?.[0]?.types.map((base) => base.getText()) ?? [];
  return `type ${head} = ${[...bases, text.slice(bodyStart, statement.end)].join(" & ")};`;
}

function toDeclarations(statement: ts.Statement): Declaration[] {
  if (ts.isImportDeclaration(statement)) return [];
  const isPublic = statement.getSourceFile().fileName === PUBLIC_TYPES;
  const text = isPublic && ts.isInterfaceDeclaration(statement) ? aliasText(statement) : textOf(statement);
  const uses = new Set<string>();
  walk(statement, (node) => {
    if (isReference(node) && ts.isSourceFile(bindingOf(node)?.scope ?? statement.parent)) uses.add(node.text);
  });
  const names = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(({ name }) => namesIn(name))
    : [(statement as ts.DeclarationStatement).name!];
  return names.map((name) => ({ name: name.text, text, uses: [...uses] }));
}
