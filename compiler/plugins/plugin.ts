// The one plugin behind chervil/vite, /rollup, /esbuild and /webpack.
import { dirname, isAbsolute, resolve } from "node:path";
import { createVitePlugin, type UnpluginFactory } from "unplugin";
import { libraryPath } from "../load/library.js";
import { GRAMMAR_FILE, SOURCE_QUERY } from "../paths.js";
import { DevServer } from "./dev-server.js";
import { MissingFileSignal, watchFiles } from "./watch.js";

/** Any other query, such as Vite's `?raw`, is somebody else's business. */
const GRAMMAR_ID = /\.grammar\.m?[jt]s(\?source)?$/;

const fileOf = (id: string): string => (id.endsWith(SOURCE_QUERY) ? id.slice(0, -SOURCE_QUERY.length) : id);

/** Loads each grammar file with its parsers compiled. */
export const chervilPlugin: UnpluginFactory<undefined, false> = (options, { framework }) => {
  if (options !== undefined) throw new TypeError("The Chervil plugin takes no options.");
  const servers = new WeakMap<object, DevServer>();
  let signal: MissingFileSignal | undefined;
  return {
    name: "chervil",
    // Webpack runs every loader in turn, and a TypeScript loader should see the file as it is written.
    enforce: framework === "webpack" ? "post" : "pre",
    load: {
      filter: { id: GRAMMAR_ID },
      async handler(id) {
        // The compiler takes a while to load, and a project may have no grammar yet.
        const { loadModule } = await import("./modules.js");
        const { toMessage } = await import("./messages.js");
        const file = fileOf(id);
        const outcome = await loadModule(file, file !== id);
        if (!outcome) return null;
        const { result, diagnostics } = outcome;
        const dependencies = outcome.dependencies.filter((each) => isAbsolute(each) && !libraryPath(each));
        watchFiles(this, dependencies, signal);
        const server = "environment" in this ? servers.get(this.environment as object) : undefined;
        server?.record(id, { file, ok: result !== undefined, dependencies });
        for (const each of diagnostics) this[each.severity === "error" ? "error" : "warn"](toMessage(each));
        // Some bundlers go on after an error, and would load the file themselves if given nothing.
        return result ?? "";
      },
    },
    esbuild: { onLoadFilter: GRAMMAR_FILE, loader: "js" },
    vite: {
      // A worker is bundled apart, with plugins of its own.
      config: () => ({ worker: { plugins: () => [createVitePlugin(chervilPlugin)(undefined)] } }),
      configureServer(server) {
        const devServer = new DevServer(server);
        for (const environment of Object.values(server.environments)) servers.set(environment, devServer);
      },
      configResolved({ command, build }) {
        if (command === "build" && build.watch) signal ??= new MissingFileSignal();
      },
      buildStart: () => signal?.onBuildStart(),
      closeWatcher: () => signal?.close(),
    },
    // Rollup alone knows nothing of queries.
    rollup: {
      async resolveId(specifier, importer) {
        const path = fileOf(specifier);
        if (path === specifier || !importer) return null;
        const found = await this.resolve(path, fileOf(importer));
        const file = found?.id ?? resolve(dirname(importer), path);
        return GRAMMAR_FILE.test(file) ? file + SOURCE_QUERY : null;
      },
    },
  };
};
