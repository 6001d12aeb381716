// Has a bundler build again when a file that a grammar read changes or, if it was missing, appears.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { UnpluginBuildContext } from "unplugin";

const POLL_MS = 250;

/** Tells the bundler that is loading a module about its files. Vite's server needs a `DevServer` too. */
export function watchFiles(
  context: UnpluginBuildContext,
  files: readonly string[],
  signal?: MissingFileSignal,
): void {
  const native = context.getNativeBuildContext?.();
  for (const file of files) {
    if (existsSync(file)) context.addWatchFile(file);
    else if (native?.framework === "webpack") native.loaderContext?.addMissingDependency(file);
    else context.addWatchFile(signal?.waitFor(file) ?? file);
  }
}

/**
 * A file to watch in place of missing ones, for `vite build --watch`. Rolldown, which runs that, cannot wait for
 * a file that does not exist. It can watch a folder, but then its own output sets it off.
 */
export class MissingFileSignal {
  private readonly missing = new Set<string>();
  private polling: { folder: string; file: string; timer: NodeJS.Timeout } | undefined;

  /** The path of a file that keeps changing from when `file` appears until the next build starts. */
  waitFor(file: string): string {
    this.missing.add(file);
    if (!this.polling) {
      const folder = mkdtempSync(join(tmpdir(), "chervil-"));
      const timer = setInterval(() => [...this.missing].some(existsSync) && this.touch(), POLL_MS).unref();
      this.polling = { folder, file: join(folder, "missing"), timer };
      this.touch();
    }
    return this.polling.file;
  }

  onBuildStart(): void {
    this.missing.clear();
  }

  close(): void {
    if (!this.polling) return;
    clearInterval(this.polling.timer);
    rmSync(this.polling.folder, { recursive: true, force: true });
    this.polling = undefined;
  }

  private touch(): void {
    writeFileSync(this.polling!.file, String(Date.now()));
  }
}
