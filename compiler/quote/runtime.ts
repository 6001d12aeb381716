// The declarations of src/runtime, which generated modules copy with their types.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { postorder } from "../../src/analysis/graph.js";
import { PACKAGE_FOLDER } from "../load/library.js";
import { bindingOf } from "../load/scopes.js";
import { isReference, namesIn, parse, walk } from "../load/syntax.js";
import { withoutComments } from "./functions/edits.js";
import { wordsOf } from "./names.js";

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

/** Every module carries these lines, so they go without what only helps someone who changes them. */
function compact(source: string): string {
  return source
    .replace(/^export /, "")
    .replace(/\b(?:private|protected|readonly) /g, "")
    .replace(
      /\(\n((?:.*,\n)+?) *\)/g,
      (_, list: string) => `(${list.trim().replace(/,\n */g, ", ").slice(0, -1)})`,
    )
    .replace(/(?<==>?)\n +|\n +(?=[?:] )/g, " ")
    .replace(/^( *[\w[].*\)): (?:void|boolean|number|string|Position|StreamStep) \{$/gm, "$1 {")
    .replace(/\n\n/g, "\n")
    .replace(/^( *if \(.*\))\n +/gm, "$1 ")
    .replace(/\n +(?=\.\w)/g, "")
    .replace(/^(?: {2})+/gm, (spaces) => "\t".repeat(spaces.length / 2));
}

function toDeclarations(statement: ts.Statement): Declaration[] {
  if (ts.isImportDeclaration(statement)) return [];
  const text = compact(withoutComments(statement));
  const words = new Set(wordsOf(text));
  const uses = new Set<string>();
  walk(statement, (node) => {
    if (isReference(node) && ts.isSourceFile(bindingOf(node)?.scope ?? statement.parent)) uses.add(node.text);
  });
  const names = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(({ name }) => namesIn(name))
    : [(statement as ts.DeclarationStatement).name!];
  return names.map((name) => ({ name: name.text, text, uses: [...uses].filter((use) => words.has(use)) }));
}
