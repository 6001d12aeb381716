// These use the TypeScript in ts-morph, which the compiler has already loaded and warmed.
import { join } from "node:path";
import { ts } from "ts-morph";

/**
 * What `tsc -p FOLDER` says of the files that the project includes. It leaves out the library's own source, which
 * they import, and which `npm run typecheck` checks.
 */
export function typeCheck(folder: string): { files: string[]; errors: string[] } {
  const configHost = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const config = ts.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), {}, configHost)!;
  const host = ts.createCompilerHost(config.options);
  host.getDefaultLibLocation = () => join(import.meta.dirname, "../../node_modules/typescript/lib");
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createProgram(config.fileNames, config.options, host);
  const diagnostics = config.fileNames.flatMap((file) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(file)),
  );
  const errors = [...config.errors, ...diagnostics].map((each) => ts.formatDiagnostic(each, host));
  return { files: config.fileNames, errors };
}

/** A program for looking at names. It loads no package, since their declarations take seconds to parse. */
export function programWithoutPackages(files: string[], options: ts.CompilerOptions = {}): ts.Program {
  const all = { module: ts.ModuleKind.NodeNext, noLib: true, types: [], ...options };
  const host = ts.createCompilerHost(all);
  const { fileExists } = host;
  host.fileExists = (file) => !file.includes("/node_modules/") && fileExists(file);
  return ts.createProgram(files, all, host);
}
