import { extname, join, relative, resolve, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { shortPath } from "../diagnostics.js";
import { HEADER, isGenerated } from "../emit/header.js";
import { compile, type CompileResult } from "../index.js";
import { defaultOutput, isInstalled, isModuleName, namesFolder, statOf } from "../paths.js";
import { staleAmong, writeOutputs, type Output } from "./files.js";
import { complain, EXIT, FileError, reportDiagnostics, UsageError, type ExitCode } from "./terminal.js";
import { watch, type BuildResult } from "./watch.js";

/** The options of `chervil compile`. */
export interface CompileFlags {
  readonly output?: string;
  readonly extension?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly sourceMap?: boolean;
}

/** JSON has no comments, so a map is signed in its first field. */
const MAP_SIGNATURE = '{"x_generator":"Chervil",';

/** `chervil compile`. One grammar's fault does not keep the others from being built. */
export async function compileCommand(files: readonly string[], flags: CompileFlags): Promise<ExitCode> {
  const targets = [...planOutputs(files.flatMap(expand), flags)].map(([output, file]) => ({
    name: shortPath(output),
    build: () => buildOutput(file, output, flags),
  }));
  if (flags.watch) return watch(targets);
  let exitCode: ExitCode = EXIT.ok;
  for (const target of targets) if (!(await target.build()).ok) exitCode = EXIT.fault;
  return exitCode;
}

/** The grammars that a pattern matches, where the shell has left that to us, as those of Windows do. */
function expand(argument: string): string[] {
  const pattern = argument.split(sep).join("/");
  if (statOf(argument) || !isDynamicPattern(pattern)) return [argument];
  const isGrammar = (file: string): boolean =>
    isModuleName(file) && !isInstalled(relative(".", file)) && !isGenerated(file);
  const files = globSync(pattern, { ignore: "**/node_modules/**", absolute: true, expandDirectories: false });
  const grammars = files.filter(isGrammar).sort();
  if (grammars.length === 0) throw new FileError(argument, "No grammar matches this pattern.");
  return grammars.map((file) => shortPath(resolve(file)));
}

/** The grammar for each output. */
function planOutputs(files: readonly string[], flags: CompileFlags): Map<string, string> {
  const { output: target = "generated/", extension } = flags;
  const isFolder = namesFolder(target) || extname(target) === "";
  if (!isFolder && !isModuleName(target)) {
    throw new UsageError(
      `-o takes a .ts, .mts, .cts, .js, .mjs or .cjs file, or a folder. If ${target} is to be a folder, end it with /.`,
    );
  }
  if (!isFolder && extension !== undefined && extname(target) !== `.${extension}`)
    throw new UsageError(`--extension ${extension} is for a folder, and -o names the file ${target}.`);
  const plan = new Map<string, string>();
  for (const file of files) {
    if (statOf(file)?.isDirectory())
      throw new UsageError(`${file} is a folder. Name the grammars in it, as in ${join(file, "*.ts")}.`);
    const output = isFolder ? defaultOutput(file, target, extension) : resolve(target);
    const rival = plan.get(output);
    if (rival !== undefined && resolve(rival) !== resolve(file)) {
      const advice = isFolder ? "Compile them one at a time, each with its own -o." : "Give -o a folder.";
      throw new UsageError(`${rival} and ${file} would both be written to ${shortPath(output)}. ${advice}`);
    }
    plan.set(output, file);
  }
  return plan;
}

async function buildOutput(
  file: string,
  output: string,
  { check, sourceMap }: CompileFlags,
): Promise<BuildResult> {
  const result = await compile(file, { output, sourceMap });
  const { code, diagnostics, dependencies } = result;
  reportDiagnostics(diagnostics);
  if (code === undefined) return { ok: false, dependencies };
  try {
    const outputs = [...companions(output, result), { file: output, text: code, signature: HEADER }];
    if (!check) writeOutputs(outputs);
    const stale = check ? staleAmong(outputs) : [];
    for (const each of stale) {
      const reason =
        each.old === undefined
          ? `This file is missing. Compile ${file} again.`
          : `This file is out of date. Compile ${file} again and, if a formatter changed it, add it to .prettierignore or the like.`;
      complain(`${shortPath(each.file)}: error: ${reason}`);
    }
    return { ok: stale.length === 0, dependencies };
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    complain(thrown.message);
    return { ok: false, dependencies };
  }
}

/** The files that stand beside a module. They are written first, so whoever sees it change finds them ready. */
function companions(output: string, { declarations, map }: CompileResult): Output[] {
  const outputs: Output[] = [];
  if (declarations)
    outputs.push({ file: output.replace(/\.([cm]?)js$/, ".d.$1ts"), text: declarations, signature: HEADER });
  if (map) {
    // So that the map is the same whichever line ends the grammar was checked out with.
    const sourcesContent = map.sourcesContent.map((text) => text.replaceAll("\r\n", "\n"));
    const text = `${MAP_SIGNATURE}${JSON.stringify({ ...map, sourcesContent }).slice(1)}\n`;
    outputs.push({ file: `${output}.map`, text, signature: MAP_SIGNATURE });
  }
  return outputs;
}
