// The commands and their options. Each is loaded when it is called: the compiler takes a while, and --help need not wait.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundledGrammars, PACKAGE_FOLDER } from "../load/library.js";
import { complain, EXIT, FileError, UsageError, type ExitCode } from "./terminal.js";

/** Runs the command line, and returns the exit code. */
export async function main(args: readonly string[]): Promise<ExitCode> {
  let exitCode: ExitCode = EXIT.ok;
  try {
    await defineProgram((code) => void (exitCode = code)).parseAsync(args, { from: "user" });
    return exitCode;
  } catch (thrown) {
    // Commander has said what was wrong itself.
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.ok : EXIT.usage;
    if (!(thrown instanceof UsageError || thrown instanceof FileError)) throw thrown;
    complain(thrown.message);
    return thrown instanceof UsageError ? EXIT.usage : EXIT.fault;
  }
}

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

function checkEncoding(label: string): string {
  try {
    if (label !== "binary") new TextDecoder(label);
    return label;
  } catch {
    throw new InvalidArgumentError("Use a TextDecoder label, such as utf-16le or shift_jis, or binary.");
  }
}

function defineProgram(finish: (code: ExitCode) => void): Command {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8"));
  const program = new Command("chervil")
    .description("A staged parser compiler for TypeScript.")
    .version(version)
    .exitOverride()
    .addHelpText(
      "after",
      examples("chervil compile grammar.ts", "chervil parse toml Cargo.toml", "chervil help compile"),
    )
    .addHelpText(
      "after",
      "\nThe exit code is 0, 1 for a fault in the grammar or input, or 2 for a wrong call.",
    );
  const grammarCommand = (name: string, description: string, byDefault: string): Command =>
    program
      .command(name)
      .description(description)
      .argument("<grammar>", `a file, or one of: ${bundledGrammars().join(", ")}`)
      .option("--export <name>", `which parser (default: ${byDefault})`);
  const theObviousOne = "the only one, the default export, or the one named as the file is";
  const encoding = new Option(
    "--encoding <label>",
    "of the input (default: UTF-8, or UTF-16 after its mark)",
  ).argParser(checkEncoding);

  program
    .command("compile")
    .description("turn each grammar's parsers into a standalone module")
    .argument("<files...>", "the grammars, or patterns that match them")
    .option("-o, --output <path>", "a folder, or a .ts or .js file (default: generated/)")
    .addOption(
      new Option("--extension <ext>", "of the files in a folder (default: ts)").choices([
        "ts",
        "mts",
        "cts",
        "js",
        "mjs",
        "cjs",
      ]),
    )
    .addOption(
      new Option("--check", "write nothing, and exit 1 if an output is out of date").conflicts("watch"),
    )
    .option("--watch", "compile again whenever a grammar or one of its imports changes")
    .option("--source-map", "write a map from each callback to its place in the grammar")
    .addHelpText(
      "after",
      examples(
        "chervil compile grammar.ts                    # writes generated/grammar.ts",
        "chervil compile grammar.ts -o lib/parser.js   # JavaScript, and lib/parser.d.ts",
        "chervil compile grammars/*.ts -o src/parsers --check",
        'chervil compile "src/**/*.grammar.ts" -o lib --extension js',
      ),
    )
    .action(async (files, flags) =>
      finish(await (await import("./compile.js")).compileCommand(files, flags)),
    );

  grammarCommand("parse", "parse an input, and print its value as JSON or its errors", theObviousOne)
    .argument("[input]", "a file, or - for standard input", "-")
    .addOption(encoding)
    .option("--separator <char>", "for csv: what parts the cells, with \\t for a tab (default: detected)")
    .option("--stream", "apply the parser again and again, and print a line of JSON for each record")
    .option("--trace", "show each named rule's entry and exit on standard error")
    .addHelpText(
      "after",
      examples(
        "chervil parse toml Cargo.toml",
        "printf '1+2' | chervil parse grammar.ts --export sum --trace",
        "chervil parse csv big.csv --stream",
      ),
    )
    .action(async (grammar, input, flags) =>
      finish(await (await import("./parse.js")).parseCommand(grammar, input, flags)),
    );

  grammarCommand("inspect", "show each rule's size and backtracking, and what became of each callback", "all")
    .addOption(new Option("--all", "leave nothing out of a long list").conflicts(["stages", "passes"]))
    .addOption(
      new Option("--stages", "show the let-bindings, the optimised AST and the machine instead").conflicts(
        "passes",
      ),
    )
    .option("--passes", "show the result of every pass instead")
    .addHelpText("after", examples("chervil inspect grammar.ts", "chervil inspect ip --export ipv4 --passes"))
    .action(async (grammar, flags) =>
      finish(await (await import("./inspect.js")).inspectCommand(grammar, flags)),
    );

  grammarCommand("bench", "time the compiled parser against the interpreter", theObviousOne)
    .argument("<input>", "a file, or - for standard input")
    .addOption(encoding)
    .addHelpText("after", examples("chervil bench grammar.ts sample.txt"))
    .action(async (grammar, input, flags) =>
      finish(await (await import("./bench.js")).benchCommand(grammar, input, flags)),
    );

  grammarCommand("diagram", "write an HTML page of railroad diagrams", "all")
    .option("-o, --output <path>", "a folder, or a file (default: NAME.html)")
    .addHelpText("after", examples("chervil diagram grammar.ts -o docs/syntax.html"))
    .action(async (grammar, flags) =>
      finish(await (await import("./diagram.js")).diagramCommand(grammar, flags)),
    );

  grammarCommand("play", "write an HTML page with an editor for the grammar's language", theObviousOne)
    .argument("[input]", "a file to start the editor with, or - for standard input")
    .addOption(encoding)
    .option("-o, --output <path>", "a folder, or a file (default: NAME.play.html)")
    .option("--watch", "write it again whenever the grammar, one of its imports or the input changes")
    .addHelpText("after", examples("chervil play grammar.ts sample.txt --watch", "chervil play script"))
    .action(async (grammar, input, flags) =>
      finish(await (await import("./play.js")).playCommand(grammar, input, flags)),
    );

  return program;
}
