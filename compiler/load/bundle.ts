// Makes one script of a grammar and all that it imports, instrumented. The library has a script of its own.
import type { BuildFailure, Plugin } from "esbuild";
import { SourceMap, type SourceMapping } from "node:module";
import { dirname, resolve } from "node:path";
import type { Place } from "../../src/core/site.js";
import { BuildError, placeAt, startOf } from "../diagnostics.js";
import { isInstalled } from "../paths.js";
import { findTsConfig, type TsConfig } from "../project.js";
import { buildScript, type ImportGraph } from "./build-script.js";
import type { InstrumentedFile } from "./instrument.js";
import { libraryScript, libraryStandIns, type LibraryScript } from "./library-script.js";
import { OWN_SPECIFIER, resolveOwn } from "./library.js";
import { resolveImport } from "./resolve.js";

/** A grammar and its imports, ready to run. */
export interface Bundle {
  /** The body of an async function of the recorder, `LIBRARY`, `LOAD_BUILTIN` and `require`. */
  readonly code: string;
  /** The part of the library that `code` uses. */
  readonly library: LibraryScript;
  /** The files of both. */
  readonly files: readonly InstrumentedFile[];
  readonly imports: ImportGraph;
  /** The tsconfig files that say how imports resolve, and what the syntax means. */
  readonly configFiles: readonly string[];
  /** The place in the sources of a line and column of `code`, both from 1. */
  sourcePlaceOf(line: number, column: number): Place | undefined;
}

/** For a file that counts on a browser, or on what a bundler adds. */
export const RUNS_IN_NODE =
  "The grammar and all that it imports run in Node at build time, without the bundler. " +
  "Move what the grammar needs to a file that does without this, or use it only inside a function.";

/** Throws a `BuildError` if a file has bad syntax, or an import cannot be found. */
export async function bundle(entry: string, libraries: readonly string[] = []): Promise<Bundle> {
  const folder = dirname(entry);
  const files = new Map<string, InstrumentedFile>();
  const config = findTsConfig(folder, entry);
  const configFiles = config?.dependencies ?? [];
  // Callbacks may need the public names of combinators, whichever files the grammar imports.
  const imports = ["chervil", ...libraries, entry].map((name) => `import ${JSON.stringify(name)};`);
  const libraryEntries = new Set<string>();
  const script = await buildScript(imports.join(" "), folder, files, {
    // esbuild finds the nearest tsconfig.json of each file itself, but follows no references.
    ...(config?.isReferenced && { tsconfig: config.file }),
    sourcemap: "external",
    plugins: [ownLibrary, libraryStandIns(libraryEntries)],
  }).catch((failure: unknown) => {
    throw Object.assign(explainFailure(failure, entry, files), {
      dependencies: [...files.keys(), ...configFiles, ...missingFiles(failure, folder, config)],
    });
  });

  const map = new SourceMap(JSON.parse(script.map!));
  const fileOf = (mapping: SourceMapping): string =>
    resolve(folder, decodeURIComponent(mapping.originalSource));
  const sourcePlaceOf = (line: number, column: number): Place | undefined => {
    const mapping = map.findEntry(line - 1, column - 1) as SourceMapping;
    if (mapping.generatedLine !== line - 1) return undefined;
    const { originalLine, originalColumn } = mapping;
    const file = fileOf(mapping);
    return (
      files.get(file)?.sourcePlaceOf(originalLine, originalColumn) ?? {
        file,
        line: originalLine + 1,
        column: originalColumn + 1,
      }
    );
  };

  // esbuild turns top-level const, let and class into var, so a use before definition would give undefined.
  // It starts a line with each, so the source map finds the keyword with no need to parse the whole bundle.
  const linesOf = new Map(
    [...files].map(([file, { code }]) => [file, code.split(/\r\n|[\r\n\u2028\u2029]/)]),
  );
  const restoreDeadZone = (line: string, index: number): string => {
    if (!line.startsWith("var ")) return line;
    const mapping = map.findEntry(index, 0) as SourceMapping;
    if (mapping.generatedLine !== index) return line;
    const original = linesOf.get(fileOf(mapping))?.[mapping.originalLine]?.slice(mapping.originalColumn);
    const wasLexical = /^(export\s+)?(default\s+)?(const(?!\s+enum\b)|let|(abstract\s+)?class)\b/.test(
      original ?? "",
    );
    return wasLexical ? `let ${line.slice("var ".length)}` : line;
  };
  const library = await libraryScript(libraryEntries);
  return {
    code: script.code.split("\n").map(restoreDeadZone).join("\n"),
    library,
    files: [...library.files, ...files.values()],
    // The library's own entries replace those of their stand-ins.
    imports: new Map([...script.imports, ...library.imports]),
    configFiles,
    sourcePlaceOf,
  };
}

/** Makes `chervil` mean the compiler's own copy of the library, wherever the grammar is. */
export const ownLibrary: Plugin = {
  name: "chervil-library",
  setup(hooks) {
    hooks.onResolve({ filter: OWN_SPECIFIER }, ({ path }) => {
      const file = resolveOwn(path);
      return file === undefined ? undefined : { path: file };
    });
  },
};

/** Where the imports that were not found could be, for a watcher to wait on. */
function missingFiles(failure: unknown, folder: string, config: TsConfig | undefined): string[] {
  return ((failure as Partial<BuildFailure>).errors ?? []).flatMap(({ text, location }) => {
    const [, specifier] = /^Could not resolve "(.*)"$/.exec(text) ?? [];
    if (!specifier || !location) return [];
    const importer = resolve(folder, location.file);
    const path = specifier.replace(/\?source$/, "");
    const asWritten = path.startsWith(".") ? [resolve(dirname(importer), path)] : [];
    return [...asWritten, ...resolveImport(path, importer, config).missing].filter(
      (file) => !isInstalled(file),
    );
  });
}

function explainFailure(
  failure: unknown,
  entry: string,
  files: ReadonlyMap<string, InstrumentedFile>,
): BuildError {
  const [first] = (failure as Partial<BuildFailure>).errors ?? [];
  if (!first) throw failure;
  const { text, location } = first;
  if (!location) return new BuildError(text, startOf(entry));
  const file = resolve(dirname(entry), location.file);
  const instrumented = files.get(file);
  // Instrumenting broken syntax can move or change the error, so ask about the source itself.
  const [broken] = (instrumented?.source as { parseDiagnostics?: ParseDiagnostic[] })?.parseDiagnostics ?? [];
  if (instrumented && broken)
    return new BuildError(broken.messageText, placeAt(instrumented.source, broken.start));
  const column = Buffer.from(location.lineText).subarray(0, location.column).toString().length;
  const place = instrumented?.sourcePlaceOf(location.line - 1, column);
  const advice = text.startsWith("No loader is configured") ? `. ${RUNS_IN_NODE}` : "";
  return new BuildError(text + advice, place ?? { file, line: location.line, column: column + 1 });
}

interface ParseDiagnostic {
  readonly start: number;
  readonly messageText: string;
}
