// The steps that compile(), the command line and the plugins share.
import { dirname, resolve } from "node:path";
import { isCompiledParser } from "../src/core/operand.js";
import { prepareProgram } from "./bindings/program.js";
import { BuildError, startOf, warningAt, type Diagnostic } from "./diagnostics.js";
import { MissingPackages } from "./emit/missing-packages.js";
import { emitModule, type EmittedModule, type ModuleOptions } from "./emit/module.js";
import { exportEntries } from "./load/heap.js";
import { loadGrammar, type LoadedGrammar } from "./load/index.js";
import { realFolder } from "./paths.js";
import { findWarnings } from "./warnings/find-warnings.js";

/** What came of some work on a grammar. */
export interface GrammarResult<T> {
  /** Missing if there is an error among the diagnostics. */
  readonly result?: T;
  readonly diagnostics: readonly Diagnostic[];
  /** The files that were read, the grammar among them. */
  readonly dependencies: readonly string[];
}

/** Loads a grammar and works on it. A fault of the grammar's becomes a diagnostic, and any other is thrown. */
export async function withGrammar<T>(
  file: string,
  work: (grammar: LoadedGrammar, warnings: Diagnostic[]) => T | Promise<T>,
  libraries: readonly string[] = [],
): Promise<GrammarResult<T>> {
  let grammar: LoadedGrammar | undefined;
  try {
    grammar = await loadGrammar(file, libraries);
    if (grammar.roots.size === 0) {
      const reason = exportEntries(grammar.exports).some(([, value]) => isCompiledParser(value))
        ? "This module's parsers are already compiled. Give the grammar's source instead."
        : "This module exports no parser. Export each one to compile: export const name = …";
      throw new BuildError(reason, startOf(grammar.file));
    }
    const diagnostics: Diagnostic[] = [];
    return { result: await work(grammar, diagnostics), diagnostics, dependencies: grammar.dependencies };
  } catch (thrown) {
    const error = thrown instanceof BuildError ? thrown : grammar?.explain(thrown);
    if (!error) throw thrown;
    const { diagnostic } = error;
    const read = grammar?.dependencies ?? [resolve(file), ...error.dependencies];
    return { diagnostics: [diagnostic], dependencies: [...new Set([...read, diagnostic.place.file])] };
  }
}

/** The module of all that a grammar exports, or of some `roots`, with every warning about it. */
export function emitGrammar(
  grammar: LoadedGrammar,
  options: ModuleOptions,
  roots = grammar.roots,
): EmittedModule {
  const { file } = grammar;
  const missing = new MissingPackages(grammar, realFolder(dirname(resolve(options.output))));
  let module: EmittedModule;
  try {
    module = emitModule(grammar, roots, options);
  } catch (thrown) {
    throw thrown instanceof BuildError ? missing.explain(thrown) : thrown;
  }
  const advice = findWarnings(prepareProgram(roots).values()).map(({ reason, site }) =>
    warningAt(grammar.locate(site) ?? startOf(file), reason),
  );
  const imported = [...module.imports.values()].filter((each) => each !== undefined);
  return { ...module, warnings: [...advice, ...module.warnings, ...missing.warnings(imported)] };
}
