// Compiles grammars for tests, without the type check.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { compile, formatDiagnostic, type CompileOptions } from "../../compiler/index.js";
import { project } from "./projects.js";

export { project };

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the exports of a module made at run time
export type Module = Record<string, any>;

export const importFile = (file: string): Promise<Module> => import(pathToFileURL(file).href);

/** Compiles a grammar file and imports the result. A build error is thrown. */
export async function compileFile<Compiled = Module>(file: string, options: CompileOptions = {}) {
  const output = options.output ?? join(project(), "compiled.ts");
  const { code, diagnostics } = await compile(file, { typeCheck: false, ...options, output });
  if (code === undefined) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, code);
  return { compiled: (await importFile(output)) as Compiled, code, diagnostics, output };
}

/** The same for the text of a `grammar.ts`, with any other files. `grammar` is that module itself. */
export async function compileSource(
  source: string,
  files: Record<string, string> = {},
  options: CompileOptions = {},
) {
  const folder = project({ "grammar.ts": source, ...files });
  const file = join(folder, "grammar.ts");
  const built = await compileFile(file, { output: join(folder, "generated", "grammar.ts"), ...options });
  return { ...built, grammar: await importFile(file), folder };
}

/** What the compiler says about the text of a `grammar.ts`, each as `file:line:column: severity: reason`. */
export async function diagnose(source: string, files: Record<string, string> = {}): Promise<string[]> {
  const folder = project({ "grammar.ts": source, ...files });
  const { diagnostics } = await compile(join(folder, "grammar.ts"), {
    typeCheck: false,
    output: join(folder, "out.ts"),
  });
  return diagnostics.map((each) => formatDiagnostic(each).replace(/\S*project-\w+[\\/]/g, ""));
}
