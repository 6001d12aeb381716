// What a user's tsconfig.json and package.json say about the modules in a folder.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ts } from "ts-morph";
import { BuildError, placeAt, startOf } from "./diagnostics.js";

/** A parsed tsconfig, with all that it extends. */
export interface TsConfig {
  readonly file: string;
  /** Whether the nearest tsconfig.json only refers to this one. */
  readonly isReferenced: boolean;
  readonly options: ts.CompilerOptions;
  /** Each file that was read to find it and parse it. */
  readonly dependencies: readonly string[];
}

/** The nearest file of this name, in a folder or above it. */
function findUp(folder: string, name: string): string | undefined {
  const file = ts.findConfigFile(folder, existsSync, name);
  return file && resolve(file);
}

/** The tsconfig for a folder. Where the nearest refers to others, as Vite's does, the one that has `member`. */
export function findTsConfig(folder: string, member: string): TsConfig | undefined {
  const file = findUp(folder, "tsconfig.json");
  if (!file) return undefined;
  const dependencies: string[] = [];
  const readFile = (path: string): string | undefined => {
    dependencies.push(resolve(path));
    return ts.sys.readFile(path);
  };
  const host = { ...ts.sys, readFile };
  const { options, projectReferences = [] } = parseTsConfig(file, { ...host, readDirectory: () => [] });
  for (const referenced of projectReferences.map(ts.resolveProjectReferencePath).filter(existsSync)) {
    const { options, fileNames } = parseTsConfig(referenced, host);
    if (fileNames.some((name) => resolve(name) === member))
      return { file: resolve(referenced), isReferenced: true, options, dependencies };
  }
  return { file, isReferenced: false, options, dependencies };
}

function parseTsConfig(file: string, host: ts.ParseConfigHost): ts.ParsedCommandLine {
  const { config, error } = ts.readConfigFile(file, host.readFile);
  if (error) {
    const place = error.file ? { ...placeAt(error.file, error.start ?? 0), file } : startOf(file);
    throw new BuildError(ts.flattenDiagnosticMessageText(error.messageText, " "), place);
  }
  // Other faults are for tsc to report: an option that this version does not know is none.
  return ts.parseJsonConfigFileContent(config, host, dirname(file), {}, file);
}

/** The options that change what a project's TypeScript does when it runs. */
export function semanticsOf(config: TsConfig | undefined): ts.CompilerOptions {
  const { target = ts.ScriptTarget.ES2022, ...options } = config?.options ?? {};
  const { useDefineForClassFields = target >= ts.ScriptTarget.ES2022 } = options;
  const { experimentalDecorators = false, verbatimModuleSyntax = false } = options;
  return { useDefineForClassFields, experimentalDecorators, verbatimModuleSyntax };
}

/** Whether a file is named as JavaScript is. */
export const isJavaScript = (file: string): boolean => /\.[cm]?js$/.test(file);

const targetsBundler = ({ module = ts.ModuleKind.ESNext }: ts.CompilerOptions): boolean =>
  module === ts.ModuleKind.Preserve || (module >= ts.ModuleKind.ES2015 && module <= ts.ModuleKind.ESNext);

/** Whether a JavaScript file at this path has to be a CommonJS module. */
export function isCommonJs(file: string, config: TsConfig | undefined): boolean {
  if (!file.endsWith(".js")) return file.endsWith(".cjs");
  const manifest = findUp(dirname(file), "package.json");
  if (!manifest) return false;
  const { type } = ts.readConfigFile(manifest, ts.sys.readFile).config ?? {};
  return type ? type !== "module" : !(config && targetsBundler(config.options));
}

/** Turns the relative path of a source file into the specifier that imports it. */
export type Spelling = (path: string) => string;

/** The spelling that Node needs, and that every tsconfig accepts. */
export const withJsExtension: Spelling = (path) => path.replace(/\.([cm]?)tsx?$/, ".$1js");

const asItIs: Spelling = (path) => path;
const withoutExtension: Spelling = (path) => withJsExtension(path.replace(/\.tsx?$/, ""));

/** How `output` must spell its imports. `specifiers` are the grammar's own, which settle what tsconfig leaves open. */
export function spellingFor(output: string, config: TsConfig | undefined, specifiers: string[]): Spelling {
  const spells = (extension: RegExp): boolean =>
    specifiers.some((each) => each.startsWith(".") && extension.test(each));
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions, module } = config?.options ?? {};
  if (rewriteRelativeImportExtensions) return isJavaScript(output) ? withJsExtension : asItIs;
  // Node and Deno run TypeScript as it is, and need no tsconfig to do so.
  if (allowImportingTsExtensions || spells(/\.[cm]?tsx?$/)) return asItIs;
  if (!config) return withJsExtension;
  const mayOmit =
    !isJavaScript(output) && (targetsBundler(config.options) || module === ts.ModuleKind.CommonJS);
  return mayOmit && !spells(/\.js$/) ? withoutExtension : withJsExtension;
}
