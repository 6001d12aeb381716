import { join } from "node:path";
import { drawPage, PAGE_SIGNATURE } from "../diagram/page.js";
import { trackRules } from "../diagram/tracks.js";
import { namesFolder, stemOf } from "../paths.js";
import { writeOutputs } from "./files.js";
import { chooseRoots, useGrammar, type ExportFlag } from "./grammar.js";
import { EXIT, type ExitCode } from "./terminal.js";

/** The options of `chervil diagram`. */
export interface DiagramFlags extends ExportFlag {
  readonly output?: string;
}

/** `chervil diagram`. */
export function diagramCommand(argument: string, flags: DiagramFlags): Promise<ExitCode> {
  return useGrammar(argument, (grammar) => {
    const title = stemOf(grammar.file);
    const { output = "./" } = flags;
    const file = namesFolder(output) ? join(output, `${title}.html`) : output;
    const rules = trackRules(chooseRoots(grammar, flags.export), grammar.recorder);
    writeOutputs([{ file, text: drawPage(title, rules), signature: PAGE_SIGNATURE }]);
    console.error(`Wrote ${file}.`);
    return EXIT.ok;
  });
}
