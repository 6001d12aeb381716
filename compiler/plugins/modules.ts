// The two modules that a bundler gets for one grammar file: its compiled form, and with `?source` the file itself.
import { realpathSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { ts } from "ts-morph";
import { Parser } from "../../src/combinators/parser.js";
import { emitGrammar, withGrammar, type GrammarResult } from "../build.js";
import { BuildError } from "../diagnostics.js";
import { eraseTypes, toJavaScript } from "../emit/javascript.js";
import { otherExports, warnOfSource } from "../emit/other-exports.js";
import { encodeMap, readMarks, type SourceMap } from "../emit/source-map.js";
import { bundle } from "../load/bundle.js";
import { findNodes } from "../load/syntax.js";
import { importPath, SOURCE_QUERY } from "../paths.js";
import { findTsConfig, semanticsOf, type Spelling } from "../project.js";
import { applyEdits, replace } from "../quote/functions/edits.js";
import { nameOrLiteral, stringLiteral } from "../string-literal.js";
import { isGrammarFile } from "./grammar-files.js";
import { mapEveryLine } from "./map-lines.js";

/** JavaScript, so that it needs no other loader. */
export interface BundlerModule {
  readonly code: string;
  readonly map: SourceMap;
}

/** Every bundler finds a file by its real name. What generated code takes from a grammar is in its source. */
const spellingIn =
  (folder: string): Spelling =>
  (path) =>
    isGrammarFile(resolve(folder, path)) ? path + SOURCE_QUERY : path;

const optionsFor = (file: string): ts.CompilerOptions => semanticsOf(findTsConfig(dirname(file), file));

const GUARD = "chervil$guard";
/** Lets a bundler drop a compiled parser that nothing imports, and its machine with it. */
const PURE = "/* @__PURE__ */";

/** The module for a file, or nothing if it is no grammar. Throws no fault of the user's. */
export async function loadModule(
  file: string,
  isSource: boolean,
): Promise<GrammarResult<BundlerModule> | undefined> {
  try {
    return await (isSource ? sourceModule(file) : isGrammarFile(file) ? compiledModule(file) : undefined);
  } catch (thrown) {
    if (!(thrown instanceof BuildError)) throw thrown;
    const { diagnostic, dependencies } = thrown;
    return { diagnostics: [diagnostic], dependencies: [file, diagnostic.place.file, ...dependencies] };
  }
}

/** A grammar's parsers compiled, and its other exports as they are. */
function compiledModule(file: string): Promise<GrammarResult<BundlerModule>> {
  return withGrammar(file, (grammar, warnings) => {
    const wrapParser = (parser: string): string => `${PURE} ${GUARD}(${PURE} ${parser})`;
    const spelling = spellingIn(dirname(grammar.file));
    const emitted = emitGrammar(grammar, { output: grammar.file, spelling, isMarked: true, wrapParser });
    warnings.push(...emitted.warnings, ...warnOfSource(grammar));
    const typed = readMarks(emitted.code, grammar.files);
    const { code, mappings } = eraseTypes(typed, optionsFor(grammar.file));
    const others = otherExports(grammar).map(nameOrLiteral);
    const name = basename(grammar.file);
    const rest =
      others.length > 0
        ? `export { ${others.join(", ")} } from ${stringLiteral(spelling(`./${name}`))};\n`
        : "";
    const whole = code + guardText(name) + rest;
    return {
      code: whole,
      map: encodeMap(mapEveryLine({ code: whole, mappings }, emitted, grammar), grammar.files),
    };
  });
}

/** To the type checker a compiled parser is still a `Parser`, so each method that it lacks says why. */
function guardText(file: string): string {
  const shared = Object.getPrototypeOf(Parser.prototype);
  const methods = Object.getOwnPropertyNames(Parser.prototype).filter((name) => !(name in shared));
  const advice =
    `() is a combinator, and this parser is compiled. Combine it in a *.grammar.ts file, ` +
    `or import its source: "./${file}${SOURCE_QUERY}".`;
  return `function ${GUARD}(parser) {
  for (const name of ${stringLiteral(methods.join(" "))}.split(" "))
    parser[name] ??= () => { throw new TypeError(name + ${stringLiteral(advice)}); };
  return parser;
}
`;
}

/** A grammar file as it is written, but that the grammars it imports are sources too. */
async function sourceModule(path: string): Promise<GrammarResult<BundlerModule>> {
  const file = realpathSync(path);
  const { files, imports, configFiles } = await bundle(file);
  const { source } = files.find((each) => each.file === file)!;
  const edits = findNodes(source, isSpecifier).flatMap((node) => {
    const target = imports.get(file)!.get(node.text);
    if (!target || !isGrammarFile(target)) return [];
    return [replace(node, stringLiteral(importPath(dirname(file), target) + SOURCE_QUERY))];
  });
  const text = applyEdits(source.text, 0, source.text.length, edits);
  const { code, mappings } = toJavaScript(text, optionsFor(file), (line, column) => ({
    file,
    line,
    column: column + 1,
  }));
  return {
    result: { code, map: encodeMap(mappings, files) },
    diagnostics: [],
    dependencies: [file, ...configFiles],
  };
}

function isSpecifier(node: ts.Node): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  const isDynamic = ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isDynamic || ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent);
}
