// The GRAMMAR argument and the --export option, which most commands take.
import { BuildError } from "../diagnostics.js";
import type { LoadedGrammar } from "../load/index.js";
import { bundledGrammars, resolveOwn } from "../load/library.js";
import { statOf, stemOf } from "../paths.js";
import { EXIT, FileError, reportDiagnostics, UsageError, type ExitCode } from "./terminal.js";

/** The option that picks one of a grammar's parsers. */
export interface ExportFlag {
  readonly export?: string;
}

/** Whether the argument names a bundled grammar. Anything that could be a path does not. */
export function namesBundledGrammar(argument: string): boolean {
  if (!/^[\w-]+$/.test(argument) || statOf(argument)?.isFile()) return false;
  const names = bundledGrammars();
  if (names.includes(argument)) return true;
  throw new UsageError(`${argument} is neither a file nor a bundled grammar (${names.join(", ")}).`);
}

/** The file that the argument names. */
export const grammarFile = (argument: string): string =>
  namesBundledGrammar(argument) ? resolveOwn(`chervil/grammars/${argument}`)! : argument;

/** Loads a grammar for a command, and reports its faults. */
export async function useGrammar(
  argument: string,
  command: (grammar: LoadedGrammar) => ExitCode | Promise<ExitCode>,
): Promise<ExitCode> {
  const { withGrammar } = await import("../build.js");
  const { result = EXIT.fault, diagnostics } = await withGrammar(grammarFile(argument), command);
  reportDiagnostics(diagnostics);
  return result;
}

/** The parser that was asked for; or else the only one, the default export, or the one named as the file is. */
export function chooseExport(names: readonly string[], file: string, wanted: string | undefined): string {
  const likely = names.length === 1 ? names : ["default", stemOf(file).replace(/\.grammar$/, "")];
  const name = (wanted === undefined ? likely : [wanted]).find((each) => names.includes(each));
  if (name !== undefined) return name;
  const fault = wanted === undefined ? "several parsers" : `no parser named ${wanted}`;
  throw new UsageError(`The grammar exports ${fault}. Choose with --export: ${names.join(", ")}.`);
}

/** The parser that was asked for, or else all of them. */
export function chooseRoots(
  { roots, file }: LoadedGrammar,
  wanted: string | undefined,
): LoadedGrammar["roots"] {
  if (wanted === undefined) return roots;
  return new Map([[wanted, roots.get(chooseExport([...roots.keys()], file, wanted))!]]);
}

/** Runs a grammar's parser. What a callback throws is a fault of the grammar, at that callback's line. */
export async function blamingCallbacks<T>(grammar: LoadedGrammar, run: () => T | Promise<T>): Promise<T> {
  try {
    return await run();
  } catch (thrown) {
    if (thrown instanceof Error && (thrown.name === "GrammarError" || thrown instanceof FileError))
      throw thrown;
    throw new BuildError(`The grammar threw while parsing: ${String(thrown)}`, grammar.placeOfThrow(thrown));
  }
}
