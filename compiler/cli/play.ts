import { basename, join, resolve } from "node:path";
import { decode } from "../../src/runtime/decode.js";
import { withGrammar } from "../build.js";
import { PAGE_SIGNATURE } from "../diagram/page.js";
import { trackRules } from "../diagram/tracks.js";
import { emitModule } from "../emit/module.js";
import type { LoadedGrammar } from "../load/index.js";
import { defaultOutput, namesFolder, stemOf } from "../paths.js";
import { loadClient } from "../play/client-bundle.js";
import type { Contents } from "../play/client/contents.js";
import { keywordsOf } from "../play/names.js";
import { writePage } from "../play/page.js";
import { EDITOR_MODULE, parsersScript } from "../play/parsers.js";
import { withEncodingFlag } from "./advice.js";
import { readInput, writeOutputs } from "./files.js";
import { chooseExport, chooseRoots, grammarFile, type ExportFlag } from "./grammar.js";
import { complain, EXIT, FileError, reportDiagnostics, UsageError, type ExitCode } from "./terminal.js";
import { watch, type BuildResult } from "./watch.js";

/** The options of `chervil play`. */
export interface PlayFlags extends ExportFlag {
  readonly output?: string;
  readonly encoding?: string;
  readonly watch?: boolean;
}

type Sample = Pick<Contents, "text" | "source">;

/** `chervil play`. */
export async function playCommand(
  argument: string,
  input: string | undefined,
  flags: PlayFlags,
): Promise<ExitCode> {
  const file = grammarFile(argument);
  const { output = "./" } = flags;
  const page = namesFolder(output) ? join(output, `${stemOf(file)}.play.html`) : output;
  // Standard input can be read only once.
  const fixed =
    input === undefined ? { text: "", source: "input" } : input === "-" && (await readSample(input, flags));

  const build = async (): Promise<BuildResult> => {
    const sample = fixed || (await readSample(input!, flags));
    const write = async (grammar: LoadedGrammar): Promise<true> => {
      writeOutputs([{ file: page, text: await pageOf(grammar, sample, flags), signature: PAGE_SIGNATURE }]);
      return true;
    };
    const { result = false, diagnostics, dependencies } = await withGrammar(file, write, [EDITOR_MODULE]);
    reportDiagnostics(diagnostics);
    return { ok: result, dependencies: fixed ? dependencies : [...dependencies, resolve(input!)] };
  };

  if (flags.watch) {
    const buildOrComplain = (): Promise<BuildResult> =>
      build().catch((thrown: unknown) => {
        if (!(thrown instanceof FileError || thrown instanceof UsageError)) throw thrown;
        complain(thrown.message);
        return { ok: false, dependencies: [file, ...(fixed ? [] : [input!])].map((each) => resolve(each)) };
      });
    return watch([{ name: page, build: buildOrComplain }]);
  }
  if (!(await build()).ok) return EXIT.fault;
  console.error(`Wrote ${page}. Open it in a browser.`);
  return EXIT.ok;
}

async function readSample(input: string, { encoding }: PlayFlags): Promise<Sample> {
  const { source, bytes } = await readInput(input);
  const { text, fault } = decode(bytes, { encoding });
  if (fault !== undefined) throw new FileError(source, withEncodingFlag(fault));
  return { text, source: basename(source) };
}

async function pageOf(grammar: LoadedGrammar, sample: Sample, flags: PlayFlags): Promise<string> {
  const name = chooseExport([...grammar.roots.keys()], grammar.file, flags.export);
  const roots = chooseRoots(grammar, name);
  const { code } = emitModule(grammar, roots, { output: defaultOutput(grammar.file) });
  return writePage({
    file: basename(grammar.file),
    parser: name,
    rules: trackRules(roots, grammar.recorder),
    contents: { ...sample, code, keywords: keywordsOf(roots.get(name)!), isWatched: flags.watch ?? false },
    parsersScript: await parsersScript(grammar, name),
    client: await loadClient(),
  });
}
