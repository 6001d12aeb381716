// Keeps the modules that Vite's server holds in step with the files that they were compiled from.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { EnvironmentModuleGraph, EnvironmentModuleNode, ViteDevServer } from "vite";
import { pathWithin } from "../load/library.js";

/** How the last load of a module went. */
export interface Load {
  readonly file: string;
  readonly ok: boolean;
  readonly dependencies: readonly string[];
}

/** The last load of each module, by its id, and the server that asked for them. */
export class DevServer {
  private readonly loads = new Map<string, Load>();
  private readonly server: ViteDevServer;

  constructor(server: ViteDevServer) {
    this.server = server;
    server.watcher.on("all", (_, file) => this.onChange(resolve(file)));
  }

  record(id: string, load: Load): void {
    this.loads.set(id, load);
    if (load.ok) return;
    // Vite watches all of its root, but elsewhere only files that exist.
    const { root } = this.server.config;
    this.server.watcher.add(load.dependencies.filter((file) => !pathWithin(root, file) && !existsSync(file)));
    // An update stops at a module that Vite has not yet seen the code of, and the page would keep its error.
    for (const [, module] of this.modulesOf(id)) module.isSelfAccepting = false;
  }

  private onChange(changed: string): void {
    for (const [id, { file, ok, dependencies }] of this.loads) {
      if (changed === resolve(file)) continue;
      const isDependency = dependencies.includes(changed);
      // Vite takes it that a module's code stays the same when a file that it imports changes.
      if (ok && isDependency)
        for (const [graph, module] of this.modulesOf(id)) graph.invalidateModule(module);
      // It knows none of the imports of a module that failed, so it is told that the grammar itself changed.
      if (!ok && isDependency) this.server.watcher.emit("change", file);
    }
  }

  private modulesOf(id: string): [EnvironmentModuleGraph, EnvironmentModuleNode][] {
    return Object.values(this.server.environments).flatMap(({ moduleGraph }) => {
      const module = moduleGraph.getModuleById(id);
      return module ? [[moduleGraph, module] as const] : [];
    });
  }
}
