// The declarations of src/runtime, which generated modules copy with their types.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ts } from "ts-morph";
import { postorder } from "../../src/analysis/graph.js";
import { PACKAGE_FOLDER } from "../load/library.js";
import { bindingOf } from "../load/scopes.js";
import { findNodes, isReference, namesIn, parse } from "../load/syntax.js";
import { memoised } from "../memoised.js";

/** One statement of the runtime. */
interface Declaration {
  readonly file: string;
  readonly names: readonly string[];
  readonly text: string;
  /** The top-level and global names in it. */
  readonly uses: readonly string[];
}

const FOLDER = join(PACKAGE_FOLDER, "src", "runtime");
let declarations: readonly Declaration[] | undefined;

/** Each file comes after those that it imports, so that constants and classes are ready in time. */
export function runtimeDeclarations(): readonly Declaration[] {
  if (declarations) return declarations;
  const files = readdirSync(FOLDER).filter((name) => name.endsWith(".ts"));
  const sources = new Map(files.map((name) => [name, parse(name, readFileSync(join(FOLDER, name), "utf8"))]));
  const ordered = postorder(files.sort(), (name) => valueImportsOf(sources.get(name)!));
  const statements = ordered.flatMap((name) => sources.get(name)!.statements);
  return (declarations = statements.filter((each) => !ts.isImportDeclaration(each)).map(toDeclaration));
}

const indexByName = memoised((all: readonly Declaration[]) => {
  const found = new Map<string, Declaration[]>();
  for (const each of all) for (const name of each.names) found.set(name, [...(found.get(name) ?? []), each]);
  return found;
});

/** A name can have several: a type and a value, or overloads. */
const declaring = (name: string): Declaration[] => indexByName(runtimeDeclarations()).get(name) ?? [];

/** Whether the runtime declares a name. */
export const isHelper = (name: string): boolean => declaring(name).length > 0;

/** The source of these helpers and of all that they need. */
export function helperSources(names: Iterable<string>): string[] {
  const needed = postorder([...names].flatMap(declaring), ({ uses }) => uses.flatMap(declaring));
  return runtimeDeclarations().flatMap((each) => (needed.includes(each) ? [each.text] : []));
}

function valueImportsOf(source: ts.SourceFile): string[] {
  return source.statements
    .filter(ts.isImportDeclaration)
    .filter(({ importClause }) => importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword)
    .map(({ moduleSpecifier }) => `${basename((moduleSpecifier as ts.StringLiteral).text, ".js")}.ts`);
}

function toDeclaration(statement: ts.Statement): Declaration {
  const source = statement.getSourceFile();
  const names = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(({ name }) => namesIn(name))
    : [(statement as ts.DeclarationStatement).name!];
  const uses = findNodes(statement, isReference).filter(
    (each) => (bindingOf(each)?.scope ?? source) === source,
  );
  return {
    file: source.fileName,
    names: names.map(({ text }) => text),
    text: statement.getText().replace(/^export /, ""),
    uses: [...new Set(uses.map(({ text }) => text))],
  };
}
