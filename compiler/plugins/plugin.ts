// The one plugin behind chervil/vite, /rollup, /esbuild and /webpack.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { createVitePlugin, type UnpluginBuildContext, type UnpluginFactory } from "unplugin";
import { libraryPath } from "../load/library.js";
import { GRAMMAR_FILE, SOURCE_QUERY } from "../paths.js";
import { DevServer } from "./dev-server.js";
import { StandIn } from "./missing-files.js";

/** Any other query, such as Vite's `?raw`, is somebody else's business. */
const GRAMMAR_ID = /\.grammar\.m?[jt]s(\?source)?$/;

const fileOf = (id: string): string => (id.endsWith(SOURCE_QUERY) ? id.slice(0, -SOURCE_QUERY.length) : id);

/** Loads each grammar file as its compiled twin. */
export const chervilPlugin: UnpluginFactory<undefined, false> = (options, { framework }) => {
  if (options !== undefined) throw new TypeError("The Chervil plugin takes no options.");
  const servers = new Set<DevServer>();
  const standIns: StandIn[] = [];
  let needsStandIns = false;

  /** Has the bundler build again when one of some files changes or, if it is missing, appears. */
  function watch(context: UnpluginBuildContext, files: readonly string[]): void {
    const missing = files.filter((file) => !existsSync(file));
    const native = context.getNativeBuildContext?.();
    for (const file of files) {
      if (native?.framework === "webpack" && missing.includes(file))
        native.loaderContext?.addMissingDependency(file);
      else context.addWatchFile(file);
    }
    if (!needsStandIns || missing.length === 0) return;
    const standIn = new StandIn(missing);
    standIns.push(standIn);
    context.addWatchFile(standIn.file);
  }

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
        watch(this, dependencies);
        for (const server of servers) server.record(id, { file, ok: result !== undefined, dependencies });
        for (const each of diagnostics) this[each.severity === "error" ? "error" : "warn"](toMessage(each));
        // Some bundlers go on after an error, and would load the file themselves if given nothing.
        return result ?? "";
      },
    },
    esbuild: { onLoadFilter: GRAMMAR_FILE, loader: "js" },
    vite: {
      // A worker is bundled apart, with plugins of its own.
      config: () => ({ worker: { plugins: () => [createVitePlugin(chervilPlugin)(undefined)] } }),
      configureServer: (server) => void servers.add(new DevServer(server)),
      configResolved: ({ command, build }) =>
        void (needsStandIns = command === "build" && Boolean(build.watch)),
      buildStart: () => standIns.forEach((each) => each.stop()),
      closeWatcher: () => standIns.splice(0).forEach((each) => each.remove()),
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
