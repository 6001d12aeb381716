import { emitGrammar } from "../build.js";
import { emitModule } from "../emit/module.js";
import type { LoadedGrammar } from "../load/index.js";
import { defaultOutput } from "../paths.js";
import { summariseModule } from "../summary/summary.js";
import { chooseRoots, useGrammar, type ExportFlag } from "./grammar.js";
import { EXIT, reportDiagnostics, type ExitCode } from "./terminal.js";

/** The options of `chervil inspect`. */
export interface InspectFlags extends ExportFlag {
  readonly all?: boolean;
  readonly stages?: boolean;
  readonly passes?: boolean;
}

/** `chervil inspect`. */
export function inspectCommand(argument: string, flags: InspectFlags): Promise<ExitCode> {
  return useGrammar(argument, (grammar) => {
    const roots = chooseRoots(grammar, flags.export);
    if (flags.stages || flags.passes) {
      console.log(showPasses(grammar, roots, flags));
      return EXIT.ok;
    }
    // Beside the grammar, so that imports are shown as it would write them.
    const module = emitGrammar(grammar, { output: grammar.file, spelling: (path) => path }, roots);
    console.log(summariseModule(grammar, roots, module, flags.all ?? false));
    reportDiagnostics(module.warnings);
    return EXIT.ok;
  });
}

function showPasses(grammar: LoadedGrammar, roots: LoadedGrammar["roots"], flags: InspectFlags): string {
  let passes: { name: string; text: string }[] = [];
  const onPass = (name: string, show: () => string): void => {
    // The passes start again if callbacks turn out to run parsers of their own.
    if (name === passes[0]?.name) passes = [];
    passes.push({ name, text: show() });
  };
  emitModule(grammar, roots, { output: defaultOutput(grammar.file), onPass });
  const stages = flags.passes
    ? passes.map(({ name, text }) => [`After the pass ${name}`, text])
    : [
        ["Let-bindings", passes[0]!.text],
        ["Optimised AST", passes[passes.findIndex(({ name }) => name === "lower") - 1]!.text],
        ["Machine", passes.at(-1)!.text],
      ];
  return stages.map(([title, text]) => `== ${title}\n\n${text}`).join("\n\n");
}
