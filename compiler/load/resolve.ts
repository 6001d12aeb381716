// Where an import leads, without running or bundling anything.
import { resolve } from "node:path";
import { ts } from "ts-morph";
import type { TsConfig } from "../project.js";

/** The specifier of every import and `require` in some source, those of types included. */
export const specifiersIn = (source: string): string[] =>
  ts.preProcessFile(source, true, true).importedFiles.map(({ fileName }) => fileName);

/** The file that an import finds, and those that it looked for in vain on the way. */
export function resolveImport(
  specifier: string,
  importer: string,
  config: TsConfig | undefined,
): { found: string | undefined; missing: string[] } {
  const options = {
    ...config?.options,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    resolveJsonModule: true,
  };
  const missing: string[] = [];
  const fileExists = (file: string): boolean => {
    // Only what runs counts.
    if (/\.d\.([^./]+\.)?[cm]?ts$/.test(file)) return false;
    const exists = ts.sys.fileExists(file);
    if (!exists && !file.endsWith("/package.json")) missing.push(resolve(file));
    return exists;
  };
  const host = { fileExists, readFile: ts.sys.readFile };
  const found = ts.resolveModuleName(specifier, importer, options, host).resolvedModule?.resolvedFileName;
  return { found: found && resolve(found), missing };
}
