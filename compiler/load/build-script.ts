// Has esbuild join some modules, instrumented, into the body of one function.
import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { extname, join, resolve } from "node:path";
import { SOURCE_QUERY } from "../paths.js";
import { instrument, RECORDER, type InstrumentedFile } from "./instrument.js";
import { libraryPath } from "./library.js";

/** The name under which a script sees the function that loads a `node:` module. */
export const LOAD_BUILTIN = `${RECORDER}Builtin`;

/** For each file, the file or `node:` module behind each specifier that it imports. */
export type ImportGraph = ReadonlyMap<string, ReadonlyMap<string, string>>;

/** Modules, joined. */
export interface BuiltScript {
  readonly code: string;
  /** The text of its source map, if one was asked for. The sources are relative to the folder. */
  readonly map: string | undefined;
  readonly imports: ImportGraph;
}

const BUILTIN = "node";

/**
 * Joins a module with this text, which stands in `folder`, and all that it imports. Each file that is read goes
 * into `files`, even if the build then fails.
 */
export async function buildScript(
  contents: string,
  folder: string,
  files: Map<string, InstrumentedFile>,
  { plugins = [], ...options }: Pick<BuildOptions, "plugins" | "sourcemap" | "tsconfig"> = {},
): Promise<BuiltScript> {
  const { outputFiles, metafile } = await build({
    ...options,
    stdin: { contents, resolveDir: folder },
    absWorkingDir: folder,
    outfile: join(folder, "bundle.js"),
    write: false,
    bundle: true,
    format: "esm",
    platform: "node",
    target: `node${process.versions.node}`,
    treeShaking: false,
    ignoreAnnotations: true,
    metafile: true,
    sourcesContent: false,
    logLevel: "silent",
    plugins: [...plugins, instrumenting(files)],
  });
  const output = (extension: string): string | undefined =>
    outputFiles.find(({ path }) => path.endsWith(extension))?.text;
  return { code: output(".js")!, map: output(".map"), imports: importsOf(metafile, folder) };
}

function instrumenting(files: Map<string, InstrumentedFile>): Plugin {
  return {
    name: "chervil",
    setup(hooks) {
      // Combinators are all that an import gives here.
      hooks.onResolve({ filter: /\?source$/ }, ({ path, kind, resolveDir }) =>
        hooks.resolve(path.slice(0, -SOURCE_QUERY.length), { kind, resolveDir }),
      );
      hooks.onResolve({ filter: /^(node:|[a-z][a-z\d_/]*$)/ }, ({ path }) =>
        isBuiltin(path) ? { path: path.replace(/^node:/, ""), namespace: BUILTIN } : undefined,
      );
      hooks.onLoad({ filter: /^/, namespace: BUILTIN }, ({ path }) => ({
        contents: `module.exports = ${LOAD_BUILTIN}("node:${path}");`,
      }));
      hooks.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, ({ path }) => {
        // No callback comes from these, and the interpreter runs faster as it is.
        if (/^(interpreter|analysis)\//.test(libraryPath(path) ?? "")) return undefined;
        const file = instrument(path, readFileSync(path, "utf8"));
        files.set(path, file);
        return { contents: file.code, loader: extname(path).replace(/^\.[cm]?/, "") as "ts" };
      });
    },
  };
}

function importsOf({ inputs }: Metafile, folder: string): ImportGraph {
  const absolute = (path: string): string => (path.startsWith(`${BUILTIN}:`) ? path : resolve(folder, path));
  return new Map(
    Object.entries(inputs)
      .filter(([path]) => path !== "<stdin>" && !path.startsWith(`${BUILTIN}:`))
      .map(([path, { imports }]) => {
        const found = imports.filter(({ external }) => !external);
        return [
          absolute(path),
          new Map(found.map((each) => [each.original ?? each.path, absolute(each.path)])),
        ];
      }),
  );
}
