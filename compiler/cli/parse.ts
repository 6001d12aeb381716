import { pathToFileURL } from "node:url";
import type { Runner } from "../../src/runtime/result.js";
import { resolveOwn } from "../load/library.js";
import { withParseFlags } from "./advice.js";
import { withExactNumbers } from "./exact-numbers.js";
import { readInput } from "./files.js";
import {
  blamingCallbacks,
  chooseExport,
  namesBundledGrammar,
  useGrammar,
  type ExportFlag,
} from "./grammar.js";
import { toJson } from "./json.js";
import { printRecords } from "./stream.js";
import { complain, EXIT, reportParseErrors, UsageError, type ExitCode } from "./terminal.js";
import { traced } from "./trace.js";

/** The options of `chervil parse`. */
export interface ParseFlags extends ExportFlag {
  readonly encoding?: string;
  readonly separator?: string;
  readonly trace?: boolean;
  readonly stream?: boolean;
}

/** `chervil parse`. */
export async function parseCommand(argument: string, input: string, flags: ParseFlags): Promise<ExitCode> {
  if (flags.separator !== undefined) return printParse(await csvSplitAt(argument, flags), input, flags);
  // A bundled grammar is compiled already, so the compiler need not even be loaded.
  const generated =
    !flags.trace && namesBundledGrammar(argument) && resolveOwn(`chervil/generated/${argument}`);
  if (generated) {
    const runners: Record<string, Runner<unknown>> = await import(pathToFileURL(generated).href);
    const name = chooseExport(Object.keys(runners), argument, flags.export);
    if (name === "csv" && flags.stream) {
      const { csvRows } = await import("../../src/stream/csv.js");
      return printRecords(csvRows, input, flags.encoding);
    }
    return printParse(argument === "json" ? withExactNumbers(runners[name]!) : runners[name]!, input, flags);
  }
  return useGrammar(argument, (grammar) => {
    const name = chooseExport([...grammar.roots.keys()], grammar.file, flags.export);
    const runner = flags.trace ? traced(grammar, name) : (grammar.exports[name] as Runner<unknown>);
    grammar.recorder.stop();
    return blamingCallbacks(grammar, () => printParse(runner, input, flags));
  });
}

/** The parser for `--separator`. A tab is hard to type, so `\t` stands for one. */
async function csvSplitAt(argument: string, flags: ParseFlags): Promise<Runner<unknown>> {
  if (argument !== "csv" || !namesBundledGrammar(argument) || flags.export !== undefined || flags.trace)
    throw new UsageError("--separator is for the bundled grammar csv, without --export or --trace.");
  const separator = flags.separator === "\\t" ? "\t" : flags.separator!;
  if (!/^[^"\r\n]$/u.test(separator))
    throw new UsageError(
      "--separator takes one character other than a quote or a line end, or \\t for a tab.",
    );
  const { csvRowWith, csvWith } = await import("../../grammars/csv.js");
  return flags.stream ? csvRowWith(separator) : csvWith(separator);
}

async function printParse(
  runner: Runner<unknown>,
  input: string,
  { encoding, stream }: ParseFlags,
): Promise<ExitCode> {
  if (stream) return printRecords(runner, input, encoding);
  const { source, bytes } = await readInput(input);
  const result = runner.parse(bytes, { source, encoding });
  if (!result.ok) {
    reportParseErrors(result.errors, withParseFlags);
    return EXIT.fault;
  }
  try {
    console.log(toJson(result.value, 2));
    return EXIT.ok;
  } catch (error) {
    complain(`${source}: error: It parses, but its value cannot be written as JSON. ${String(error)}`);
    return EXIT.fault;
  }
}
