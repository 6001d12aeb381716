// Puts a generated module together: the machine, the callbacks, the runtime and the exports.
import { dirname, resolve } from "node:path";
import type { Node } from "../../src/core/node.js";
import type { Diagnostic } from "../diagnostics.js";
import { HOST_GLOBALS, STANDARD_GLOBALS } from "../load/globals.js";
import type { LoadedGrammar } from "../load/index.js";
import { generate, type GenerateOptions } from "../passes.js";
import { importPath, realFolder } from "../paths.js";
import { LEGEND } from "../print/print-machine.js";
import type { Spelling } from "../project.js";
import { ExportIndex } from "../quote/escape/exports.js";
import { callbackReader } from "../quote/link/open.js";
import { GrammarLinker, type Fate } from "../quote/link/linker.js";
import { Names } from "../quote/names.js";
import { HEADER } from "./header.js";
import { printModule } from "./module-text.js";
import { nameOrLiteral, stringLiteral } from "../string-literal.js";
import { helperSources, runtimeDeclarations } from "../quote/runtime.js";
import type { CheckedTypes } from "./types/check.js";
import { writeTypes } from "./types/index.js";

/** What kind of module to make, and for where. */
export interface ModuleOptions extends Pick<GenerateOptions, "without" | "striding" | "onPass"> {
  /** The file that the module is for. Its imports are relative to this. */
  readonly output: string;
  readonly spelling?: Spelling;
  /** Whether callbacks carry the marks that a source map is made from. */
  readonly isMarked?: boolean;
  /** The types to write out. Any other comes from the grammar, through an `import type`. */
  readonly types?: CheckedTypes | undefined;
  /** Changes the expression that makes each compiled parser. */
  readonly wrapParser?: (code: string) => string;
}

/** A module's TypeScript, and what quoting it warned of. */
export interface EmittedModule {
  readonly code: string;
  readonly warnings: readonly Diagnostic[];
  /** The functions that parse, each with the rule that it is for and its length. */
  readonly routines: readonly { name: string; rule: string; lines: number }[];
  /** The specifier of each module that it imports at run time, with the file of any that is not Chervil. */
  readonly imports: ReadonlyMap<string, string | undefined>;
  fateOf(callback: object): Fate;
}

/** What holds for every module made from one loaded grammar, for one folder. */
interface OutputContext {
  readonly spelling: Spelling | undefined;
  readonly index: ExportIndex;
  readonly reserved: ReadonlySet<string>;
}

const contexts = new WeakMap<LoadedGrammar, Map<string, OutputContext>>();

/** The text of a module that exports each root, compiled, and not yet type-checked. Throws a fault in the grammar. */
export function emitModule(
  grammar: LoadedGrammar,
  roots: ReadonlyMap<string, Node>,
  options: ModuleOptions,
): EmittedModule {
  const folder = realFolder(dirname(resolve(options.output)));
  const { index, reserved } = contextFor(grammar, folder, options.spelling);
  const specifier = index.specifierOf(grammar.file)!;
  // Only quoting shows which private parsers the callbacks run, and each of those is one more root.
  for (let privateRoots = new Map<Node, string>(); ;) {
    const linker = new GrammarLinker(index, new Names(reserved), options.isMarked);
    for (const [name, node] of roots) linker.parser(node, name === "default" ? "parser" : name);
    for (const [node, name] of privateRoots) linker.parser(node, name);
    const parsers = new Map([...linker.parsers].map(([node, name]) => [name, node]));
    const { functions, rules, engines } = generate(parsers, linker, {
      ...options,
      names: (node) => grammar.recorder.ruleNameOf(node)?.name,
      callbacks: callbackReader(linker.callees),
    });
    const { hoisted, ordered, warnings } = linker.finish();
    if (linker.parsers.size > parsers.size) {
      privateRoots = new Map(linker.parsers);
      continue;
    }

    const own = grammar.roots;
    // A parser that is exported under several names has the type of the first.
    const typed = [...new Set(roots.values())].flatMap(
      (node) => [...roots.keys()].find((name) => roots.get(name) === node && own.get(name) === node) ?? [],
    );
    const types = writeTypes(grammar, specifier, typed, linker, options.types);
    const { exported, unexported } = declareParsers(roots, engines, linker, types.values, options.wrapParser);

    const imports = linker.imports.structures();
    const code = printModule([
      `${HEADER} from ${stringLiteral(importPath(folder, grammar.file)).slice(1, -1)}. Do not edit: change the grammar, and compile it again.`,
      "/* eslint-disable */",
      ...types.imports,
      ...imports,
      `\n${LEGEND}`,
      ...functions,
      sections({
        Callbacks: hoisted,
        Runtime: helperSources(linker.helpers),
        Types: types.declarations,
        Parsers: [...unexported, ...exported],
        Constants: ordered,
      }),
    ]);
    const routines = functions.flatMap(({ name, statements }) => {
      const lines = `{\n${statements}\n}`.split("\n").length;
      return rules.has(name!) ? [{ name: name!, rule: rules.get(name!)!, lines }] : [];
    });
    const fileOf = (specifier: string): string | undefined =>
      index.modules.find(({ file }) => index.specifierOf(file) === specifier)?.file;
    const files = new Map(imports.map(({ moduleSpecifier }) => [moduleSpecifier, fileOf(moduleSpecifier)]));
    return { code, warnings, routines, imports: files, fateOf: (callback) => linker.fateOf(callback) };
  }
}

function contextFor(grammar: LoadedGrammar, folder: string, spelling: Spelling | undefined): OutputContext {
  const byFolder = contexts.get(grammar) ?? new Map<string, OutputContext>();
  contexts.set(grammar, byFolder);
  if (!byFolder.has(folder) || byFolder.get(folder)!.spelling !== spelling) {
    const globals = grammar.files.flatMap(({ literals }) =>
      literals.flatMap((each) => each.globals.map(({ text }) => text)),
    );
    const runtime = runtimeDeclarations().flatMap(({ names, uses }) => [...names, ...uses]);
    const reserved = new Set([...STANDARD_GLOBALS, ...HOST_GLOBALS, ...globals, ...runtime]);
    byFolder.set(folder, { spelling, index: new ExportIndex(grammar, folder, spelling), reserved });
  }
  return byFolder.get(folder)!;
}

function declareParsers(
  roots: ReadonlyMap<string, Node>,
  engines: ReadonlyMap<string, string>,
  linker: GrammarLinker,
  types: ReadonlyMap<string, string>,
  wrap = (code: string) => code,
): { exported: string[]; unexported: string[] } {
  const exported: string[] = [];
  const unexported: string[] = [];
  for (const [node, local] of linker.parsers) {
    const names = [...roots].flatMap(([name, root]) => (root === node ? [name] : []));
    const [value = "unknown"] = names.flatMap((name) => types.get(name) ?? []);
    const type = `${linker.helper("Runner")}<${value}>`;
    const parser = `new ${linker.helper("BaseRunner")}(${engines.get(local)})`;
    const text = `const ${local}: ${type} = ${wrap(parser)};`;
    if (names.includes(local)) exported.push(`export ${text}`);
    else unexported.push(text);
    for (const name of names.filter((each) => each !== local)) {
      exported.push(`export { ${local} as ${nameOrLiteral(name)} };`);
    }
  }
  return { exported, unexported };
}

/** Declarations under headings, with blank lines around those of several lines. */
function sections(byTitle: Record<string, readonly string[]>): string {
  const spaced = (texts: readonly string[]): string[] =>
    texts.map((text, i) => (i > 0 && (text + texts[i - 1]).includes("\n") ? `\n${text}` : text));
  return Object.entries(byTitle)
    .flatMap(([title, texts]) => (texts.length > 0 ? [`// ${title}\n\n${spaced(texts).join("\n")}`] : []))
    .join("\n\n");
}
