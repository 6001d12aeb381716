// A grammar as the type checker sees it.
import { ts } from "ts-morph";
import { OWN_SPECIFIER, resolveOwn } from "../../load/library.js";
import { parse } from "../../load/syntax.js";
import type { TsConfig } from "../../project.js";
import { hostWithStandardTypes } from "./standard-types.js";

/**
 * The latest version of each file, so that a second compile parses only what has changed. A tree also holds what
 * the options made of it, such as whether it is a module, so it serves only for the same ones.
 */
const parsed = new Map<string, { source: ts.SourceFile; settings: string }>();

/** These accept every way to spell an import, and report only what could spoil a type. */
const OVERRIDES: ts.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  allowJs: true,
  checkJs: false,
  erasableSyntaxOnly: false,
  noEmit: true,
  noUnusedLocals: false,
  noUnusedParameters: false,
  resolveJsonModule: true,
  verbatimModuleSyntax: false,
};

/** Whether a specifier names Chervil, or one of its entry points. */
export const isChervil = (specifier: string): boolean => OWN_SPECIFIER.test(specifier);

/** Makes a program of some modules that are not on disk, each by its path, and all that they import. */
export type ProgramMaker = (texts: ReadonlyMap<string, string>) => ts.Program;

/** A maker for one build. Its programs share what they have read and resolved, so it misses later edits. */
export function programMaker(config: TsConfig | undefined): ProgramMaker {
  const options: ts.CompilerOptions = {
    types: ["*"],
    ...config?.options,
    ...OVERRIDES,
    ...(config && { configFilePath: config.file }),
    customConditions: ["node", ...(config?.options.customConditions ?? [])],
  };
  const settings = ts.createDocumentRegistry().getKeyForCompilationSettings(options);
  const read = new Map<string, ts.SourceFile | undefined>();
  const readOnce: ts.CompilerHost["getSourceFile"] = (file, format) => {
    if (!read.has(file)) read.set(file, parseIfChanged(file, ts.sys.readFile(file), format, settings));
    return read.get(file);
  };
  const resolutions = ts.createModuleResolutionCache(process.cwd(), (file) => file, options);
  const globals = config ? globalDeclarations(config) : [];

  return (texts) => {
    const host = hostWithStandardTypes(options, (file, format) => {
      const text = texts.get(ts.sys.resolvePath(file));
      return text === undefined ? readOnce(file, format) : parseIfChanged(file, text, format, settings);
    });
    host.getModuleResolutionCache = () => resolutions;
    host.resolveModuleNameLiterals = (specifiers, importer) =>
      specifiers.map(
        ({ text }) =>
          resolveChervil(text) ?? ts.resolveModuleName(text, importer, options, host, resolutions),
      );
    return ts.createProgram([...texts.keys(), ...globals], options, host);
  };
}

function parseIfChanged(
  file: string,
  text: string | undefined,
  format: ts.ScriptTarget | ts.CreateSourceFileOptions,
  settings: string,
): ts.SourceFile | undefined {
  if (text === undefined) return undefined;
  const known = parsed.get(file);
  if (known?.source.text === text && known.settings === settings) return known.source;
  const source = ts.createSourceFile(file, text, format, true);
  parsed.set(file, { source, settings });
  return source;
}

/** The files of a project that nothing imports, but whose types any file may use. */
function globalDeclarations({ file }: TsConfig): string[] {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const { fileNames = [] } = ts.getParsedCommandLineOfConfigFile(file, {}, host) ?? {};
  return fileNames.filter((name) => {
    if (!/\.d\.[cm]?ts$/.test(name)) return false;
    const source = parse(name, ts.sys.readFile(name) ?? "");
    return !ts.isExternalModule(source) || source.statements.some(ts.isModuleDeclaration);
  });
}

/** The grammar ran on this copy of the library, whichever one its folder would find. */
function resolveChervil(specifier: string): ts.ResolvedModuleWithFailedLookupLocations | undefined {
  const file = isChervil(specifier) ? resolveOwn(specifier) : undefined;
  if (!file) return undefined;
  const extension = file.endsWith(".js") ? ts.Extension.Dts : ts.Extension.Ts;
  const resolvedFileName = file.replace(/\.[jt]s$/, extension);
  return { resolvedModule: { resolvedFileName, extension, isExternalLibraryImport: true } };
}

/** The files of a program that are neither a package's nor the standard library's. */
export function usersFiles(program: ts.Program): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter(
      (file) => !program.isSourceFileFromExternalLibrary(file) && !program.isSourceFileDefaultLibrary(file),
    );
}

/** The first error in some files. */
export function firstError(program: ts.Program, files: readonly ts.SourceFile[]): ts.Diagnostic | undefined {
  return files.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ])[0];
}
