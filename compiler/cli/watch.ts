// Builds again whenever a file that a build read has changed.
import { watch as watchFolders } from "chokidar";
import { dirname } from "node:path";
import { libraryPath } from "../load/library.js";
import { isInstalled, statOf } from "../paths.js";
import { complain } from "./terminal.js";

/** How a build went, and which files it read or looked for. */
export interface Built {
  readonly ok: boolean;
  readonly dependencies: readonly string[];
}

/** One grammar to keep built. It reports its own faults. */
export interface Job {
  readonly name: string;
  build(): Promise<Built>;
}

interface State {
  readonly ok: boolean;
  /** When each file had last changed as the build read it. */
  readonly stamps: ReadonlyMap<string, number | undefined>;
}

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLING_MS = 50;

const stampOf = (file: string): number | undefined => statOf(file)?.ctimeMs;

/** Runs until the process is stopped. */
export async function watch(jobs: readonly Job[]): Promise<never> {
  const states = new Map<Job, State>();
  for (let stale = jobs; ; stale = await nextStale(states)) {
    for (const job of stale) states.set(job, await run(job, states.get(job)));
  }
}

async function run(job: Job, last: State | undefined): Promise<State> {
  const started = Date.now();
  const { ok, dependencies } = await job.build().catch((thrown: unknown): Built => {
    complain(`${job.name}: error: ${thrown instanceof Error ? thrown.stack : String(thrown)}`);
    return { ok: false, dependencies: [] };
  });
  if (ok) console.error(`${job.name} is up to date.`);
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

/** Waits until some jobs need building. It watches folders, since a file may be missing, or be replaced. */
async function nextStale(states: ReadonlyMap<Job, State>): Promise<Job[]> {
  const folders = new Set([...states.values()].flatMap(({ stamps }) => [...stamps.keys()].map(dirname)));
  const watcher = watchFolders([...folders], { depth: 0, ignoreInitial: true, ignorePermissionErrors: true });
  let timer: NodeJS.Timeout | undefined;
  let hasNewFile = false;
  const isStale = ({ ok, stamps }: State): boolean =>
    (hasNewFile && !ok) || [...stamps].some(([file, stamp]) => stampOf(file) !== stamp);
  const stale = await new Promise<Job[]>((resolve) => {
    const look = (): boolean => {
      const jobs = [...states].flatMap(([job, state]) => (isStale(state) ? [job] : []));
      if (jobs.length > 0) resolve(jobs);
      return jobs.length > 0;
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
