// The types of the standard library. ts-morph holds them in memory, so they are the same for every program.
import { Project, ts } from "ts-morph";
import { parse } from "../../load/syntax.js";

const FOLDER = "/node_modules/typescript/lib";

let texts: ts.ModuleResolutionHost | undefined;
const parsed = new Map<string, ts.SourceFile | undefined>();

/** A compiler host that has those types, and takes any other file from `getSourceFile`. */
export function hostWithStandardTypes(
  options: ts.CompilerOptions,
  getSourceFile: ts.CompilerHost["getSourceFile"],
): ts.CompilerHost {
  return {
    ...ts.createCompilerHost(options),
    getDefaultLibLocation: () => FOLDER,
    getDefaultLibFileName: () => `${FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getSourceFile: (file, format) =>
      file.startsWith(FOLDER) ? standardFile(file) : getSourceFile(file, format),
  };
}

function standardFile(file: string): ts.SourceFile | undefined {
  if (!parsed.has(file)) {
    texts ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
    parsed.set(file, texts.fileExists(file) ? parse(file, texts.readFile(file)!) : undefined);
  }
  return parsed.get(file);
}
