import { basename, dirname, join, resolve } from "node:path";
import { emitGrammar, withGrammar } from "./build.js";
import { BuildError, startOf, type Diagnostic } from "./diagnostics.js";
import { eraseTypes, toDeclarations } from "./emit/javascript.js";
import { warnOfDropped } from "./emit/other-exports.js";
import { encodeMap, readMarks, type MappedCode, type SourceMap } from "./emit/source-map.js";
import { suppressTypeErrors } from "./emit/suppress.js";
import { checkTypes } from "./emit/types/check.js";
import type { LoadedGrammar } from "./load/index.js";
import { specifiersIn } from "./load/resolve.js";
import type { Optimisation } from "./optimise/switches.js";
import { defaultOutput, importPath, isModuleName, realFolder } from "./paths.js";
import {
  findTsConfig,
  isCommonJs,
  isJavaScript,
  semanticsOf,
  spellingFor,
  withJsExtension,
} from "./project.js";

export { formatDiagnostic, type Diagnostic } from "./diagnostics.js";
export type { SourceMap };

/** What `compile` is to make. */
export interface CompileOptions {
  /**
   * The file that the code is for; the default is `generated/NAME.ts`. Imports are relative to it, and
   * spelled as its tsconfig.json wants. If it is named `.js`, `.mjs` or `.cjs`, the code is JavaScript.
   */
  readonly output?: string | undefined;
  /** Also make a source map. The code then ends with a comment that names it: the output, plus `.map`. */
  readonly sourceMap?: boolean | undefined;
  /** With `false`, the code runs the same and is made sooner, but takes its types from the grammar and may not pass `tsc`. */
  readonly typeCheck?: boolean | undefined;
  /** @internal Optimisations to switch off, for Chervil's own tests and benchmarks. Their names may change. */
  readonly without?: readonly Optimisation[] | undefined;
}

/** What `compile` made, and what it has to say. */
export interface CompileResult {
  /** The generated module, or `undefined` if there is an error among the diagnostics. */
  readonly code: string | undefined;
  /** With the option `sourceMap`: where in the grammar each callback in the code came from. */
  readonly map: SourceMap | undefined;
  /** For JavaScript: the text of its `.d.ts`. */
  readonly declarations: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The files that were read, the grammar among them. */
  readonly dependencies: readonly string[];
}

/** Runs a grammar module, and makes a module of its parsers, compiled. It writes nothing. */
export async function compile(file: string, options: CompileOptions = {}): Promise<CompileResult> {
  const { sourceMap = false, typeCheck = true, without = [] } = options;
  const output = resolve(options.output ?? defaultOutput(file));
  if (!isModuleName(output))
    throw new TypeError(`output must end in .ts, .mts, .cts, .js, .mjs or .cjs, unlike ${output}`);

  const alsoRead: string[] = [];
  const { result, diagnostics, dependencies } = await withGrammar(file, (grammar, warnings) => {
    refuseShadowing(output, grammar);
    const config = findTsConfig(dirname(output), grammar.file);
    const spelling = spellingFor(output, config, specifiersIn(grammar.sourceOf(grammar.file)!.text));
    const types = typeCheck ? checkTypes(grammar, output, spelling) : undefined;
    alsoRead.push(...(config?.dependencies ?? []), ...(types?.dependencies ?? []));
    const emitted = emitGrammar(grammar, { output, spelling, types, isMarked: sourceMap, without });
    warnings.push(...emitted.warnings, ...warnOfDropped(grammar), ...(types?.warnings ?? []));
    const isScript = isJavaScript(output);
    const checked = typeCheck && !isScript ? suppressTypeErrors(emitted.code, config?.options) : emitted.code;
    const typed = readMarks(checked, grammar.files);
    const module = isScript ? eraseTypes(typed, semanticsOf(config), isCommonJs(output, config)) : typed;
    return {
      ...(sourceMap ? linkMap(module, output, grammar) : { code: module.code, map: undefined }),
      declarations: isScript ? toDeclarations(typed.code) : undefined,
    };
  });
  const { code, map, declarations } = result ?? {};
  return { code, map, declarations, diagnostics, dependencies: [...new Set([...dependencies, ...alsoRead])] };
}

/** `grammar.js` and `grammar.ts` are imported by one name, so an output may not stand beside its namesake. */
function refuseShadowing(output: string, { dependencies }: LoadedGrammar): void {
  const path = join(realFolder(dirname(output)), basename(output));
  const hidden = dependencies.find(
    (file) => file !== path && withJsExtension(file) === withJsExtension(path),
  );
  if (!hidden) return;
  const reason = `An output named ${basename(output)} would hide this file from imports. Give it another name or folder.`;
  throw new BuildError(reason, startOf(hidden));
}

/** The map as a file beside the module has it: its sources are URLs, relative to that. */
function linkMap(
  module: MappedCode,
  output: string,
  grammar: LoadedGrammar,
): { code: string; map: SourceMap } {
  const map = encodeMap(module.mappings, grammar.files);
  const folder = realFolder(dirname(output));
  const sources = map.sources.map((file) => importPath(folder, file).replace(/[%#?]/g, encodeURIComponent));
  const link = `//# sourceMappingURL=${encodeURIComponent(basename(output))}.map\n`;
  return { code: module.code + link, map: { ...map, sources } };
}
