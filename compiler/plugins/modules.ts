// The two modules that a bundler gets for one grammar file: its twin, and with `?source` the file itself.
import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { ts } from "ts-morph";
import { Parser } from "../../src/combinators/parser.js";
import { emitGrammar, withGrammar, type Outcome } from "../build.js";
import { BuildError } from "../diagnostics.js";
import { eraseTypes, toJavaScript } from "../emit/javascript.js";
import { readMarks } from "../quote/functions/marks.js";
import { isIdentifier, stringLiteral } from "../string-literal.js";
import { encodeMap, type SourceMap } from "../emit/source-map.js";
import { bundle } from "../load/bundle.js";
import { entriesOf } from "../load/heap.js";
import { walk } from "../load/syntax.js";
import { GRAMMAR_FILE, importPath, SOURCE_QUERY } from "../paths.js";
import { findTsConfig, semanticsOf, type Spelling } from "../project.js";
import { applyEdits, replace, type Edit } from "../quote/functions/edits.js";

/** JavaScript, so that it needs no other loader. */
export interface BundlerModule {
  readonly code: string;
  readonly map: SourceMap;
}

/** Every bundler finds a file by its real name. What generated code takes from a grammar is in its source. */
const spelling: Spelling = (path) => (GRAMMAR_FILE.test(path) ? path + SOURCE_QUERY : path);

const optionsFor = (file: string): ts.CompilerOptions => semanticsOf(findTsConfig(dirname(file), file));

const GUARD = "chervil$guard";
/** Lets a bundler drop a twin that nothing imports, and its machine with it. */
const PURE = "/* @__PURE__ */";

/** The twins of a grammar's parsers, and its other exports as they are. */
export function twinModule(file: string): Promise<Outcome<BundlerModule>> {
  return withGrammar(file, (grammar, warnings) => {
    const wrapTwin = (twin: string): string => `${PURE} ${GUARD}(${PURE} ${twin})`;
    const emitted = emitGrammar(grammar, { output: grammar.file, spelling, isMarked: true, wrapTwin });
    warnings.push(...emitted.warnings);
    const typed = readMarks(emitted.code, grammar.files);
    const { code, mappings } = eraseTypes(typed, optionsFor(grammar.file));
    const { roots, exports } = grammar;
    const others = entriesOf(exports).flatMap(([name]) => (roots.has(name) ? [] : [exportName(name)]));
    const name = basename(grammar.file);
    const rest =
      others.length > 0
        ? `export { ${others.join(", ")} } from ${stringLiteral(spelling(`./${name}`))};\n`
        : "";
    return { code: code + guardText(name) + rest, map: encodeMap(mappings, grammar.files) };
  });
}

const exportName = (name: string): string => (isIdentifier(name) ? name : stringLiteral(name));

/** To the type checker a twin is still a `Parser`, so each method that it lacks says why. */
function guardText(file: string): string {
  const shared = Object.getPrototypeOf(Parser.prototype);
  const methods = Object.getOwnPropertyNames(Parser.prototype).filter((name) => !(name in shared));
  const advice =
    `() is a combinator, and this parser is compiled. Combine it in a *.grammar.ts file, ` +
    `or import its source: "./${file}${SOURCE_QUERY}".`;
  return `function ${GUARD}(twin) {
  for (const name of ${stringLiteral(methods.join(" "))}.split(" "))
    twin[name] ??= () => { throw new TypeError(name + ${stringLiteral(advice)}); };
  return twin;
}
`;
}

/** A grammar file as it is written, but that the grammars it imports are sources too. */
export async function sourceModule(path: string): Promise<Outcome<BundlerModule>> {
  const file = realpathSync(path);
  try {
    const { files, imports } = await bundle(file);
    const { source } = files.find((each) => each.file === file)!;
    const edits: Edit[] = [];
    walk(source, (node) => {
      const target = isSpecifier(node) && imports.get(file)!.get(node.text);
      if (target && GRAMMAR_FILE.test(target))
        edits.push(replace(node, stringLiteral(spelling(importPath(dirname(file), target)))));
    });
    const text = applyEdits(source.text, 0, source.text.length, edits);
    const { code, mappings } = toJavaScript(text, optionsFor(file), (line, column) => ({
      file,
      line,
      column: column + 1,
    }));
    return { result: { code, map: encodeMap(mappings, files) }, diagnostics: [], dependencies: [file] };
  } catch (thrown) {
    if (!(thrown instanceof BuildError)) throw thrown;
    return { diagnostics: [thrown.diagnostic], dependencies: [file, ...thrown.dependencies] };
  }
}

function isSpecifier(node: ts.Node): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  const isDynamic = ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isDynamic || ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent);
}
