// Builds again whenever a file that a build read has changed.
import { watch as watchFolders } from "chokidar";
import { dirname } from "node:path";
import { libraryPath } from "../load/library.js";
import { isInstalled, statOf } from "../paths.js";
import { complain } from "./terminal.js";

/** How a build went, and which files it read or looked for. */
export interface BuildResult {
  readonly ok: boolean;
  readonly dependencies: readonly string[];
}

/** One grammar to keep built. It reports its own faults. */
export interface Target {
  readonly name: string;
  build(): Promise<BuildResult>;
}

interface LastBuild {
  readonly ok: boolean;
  /** When each file had last changed as the build read it. */
  readonly stamps: ReadonlyMap<string, number | undefined>;
}

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLING_MS = 50;

const stampOf = (file: string): number | undefined => statOf(file)?.ctimeMs;

/** Runs until the process is stopped. */
export async function watch(targets: readonly Target[]): Promise<never> {
  const builds = new Map<Target, LastBuild>();
  for (let stale = targets; ; stale = await nextStale(builds)) {
    for (const target of stale) builds.set(target, await run(target, builds.get(target)));
  }
}

async function run(target: Target, last: LastBuild | undefined): Promise<LastBuild> {
  const started = Date.now();
  const { ok, dependencies } = await target.build().catch((thrown: unknown): BuildResult => {
    complain(`${target.name}: error: ${thrown instanceof Error ? thrown.stack : String(thrown)}`);
    return { ok: false, dependencies: [] };
  });
  if (ok) console.error(`${target.name} is up to date.`);
  // A failed build may have stopped before it came to some of its files.
  const files = [...dependencies, ...(ok ? [] : (last?.stamps.keys() ?? []))];
  const isUsers = (file: string): boolean => !libraryPath(file) && !isInstalled(file);
  const stampAsRead = (file: string): number | undefined => {
    const stamp = stampOf(file);
    // One that changed during the build may have been read before that, so it gets a stamp that cannot match.
    return stamp !== undefined && stamp > started && stamp <= Date.now() + 1 ? started : stamp;
  };
  return { ok, stamps: new Map(files.filter(isUsers).map((file) => [file, stampAsRead(file)])) };
}

/** Waits until some targets need building. It watches folders, since a file may be missing, or be replaced. */
async function nextStale(builds: ReadonlyMap<Target, LastBuild>): Promise<Target[]> {
  const folders = new Set([...builds.values()].flatMap(({ stamps }) => [...stamps.keys()].map(dirname)));
  const watcher = watchFolders([...folders], { depth: 0, ignoreInitial: true, ignorePermissionErrors: true });
  let timer: NodeJS.Timeout | undefined;
  let hasNewFile = false;
  const isStale = ({ ok, stamps }: LastBuild): boolean =>
    (hasNewFile && !ok) || [...stamps].some(([file, stamp]) => stampOf(file) !== stamp);
  const stale = await new Promise<Target[]>((resolve) => {
    const look = (): boolean => {
      const targets = [...builds].flatMap(([target, last]) => (isStale(last) ? [target] : []));
      if (targets.length > 0) resolve(targets);
      return targets.length > 0;
    };
    watcher.once("ready", () => look() || console.error("Watching for changes."));
    watcher.on("error", (error) => complain(`warning: ${String(error)}`));
    watcher.on("all", (event) => {
      hasNewFile ||= event === "add" || event === "addDir";
      clearTimeout(timer);
      timer = setTimeout(look, SETTLING_MS);
    });
  });
  clearTimeout(timer);
  await watcher.close();
  return stale;
}
