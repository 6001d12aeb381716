import { fork, type ChildProcess } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Task, Turn } from "../probes/speed.js";
import { median, quantile, spreadOf } from "./statistics.js";
import type { Workspace } from "./workspace.js";

/** How to time one contender on one input. Times are in seconds, for each process. */
export interface Pace {
  /** With its default flags, V8 can run the same parser at very different speeds from one process to the next. */
  readonly processes: number;
  /** Whether to use the flags that take that chance away. Users do not. */
  readonly isSteady: boolean;
  readonly warmUp: number;
  readonly rounds: number;
  readonly turn: number;
}

export const THOROUGH: Pace = { processes: 5, isSteady: false, warmUp: 0.6, rounds: 3, turn: 0.12 };
export const QUICK: Pace = { processes: 1, isSteady: false, warmUp: 0.35, rounds: 3, turn: 0.05 };

export interface Timing {
  /** For one parse: the median over the processes of the lower quartile of their samples, since noise only adds time. */
  readonly seconds: number;
  /** The interquartile range over the median: within a process or between them, whichever is greater. */
  readonly spread: number;
  readonly samples: number;
}

/**
 * The same garbage collector for all. The young generation starts at the size that it would grow to. V8 may
 * not move an allocation site to the old generation: it decides that by when the first collections happen
 * to fall, and the same parser then runs three times as fast in one process as in the next.
 */
const SAME_HEAP = [
  "--min-semi-space-size=16",
  "--max-semi-space-size=16",
  "--no-allocation-site-pretenuring",
];

/** On a thread of its own, V8's optimiser could outlast the warm-up, and run in another contender's turn. */
const OPTIMISE_IN_TURN = "--no-concurrent-recompilation";

class Stopwatch {
  private readonly process: ChildProcess;
  private readonly samples: number[] = [];
  readonly started: Promise<unknown>;

  constructor(workspace: Workspace, task: Task, { isSteady }: Pace) {
    const probe = fileURLToPath(workspace.urlOf("bench/probes/speed"));
    // Its standard output has only benny's progress.
    this.process = fork(probe, [JSON.stringify(task)], {
      execArgv: isSteady ? [...SAME_HEAP, OPTIMISE_IN_TURN] : [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.started = this.answer();
  }

  async take(turn: Turn): Promise<void> {
    this.process.send(turn);
    this.samples.push(...(await this.answer()));
  }

  timing(): Timing {
    const { samples } = this;
    return { seconds: quantile(samples, 0.25), spread: spreadOf(samples), samples: samples.length };
  }

  stop(): void {
    this.process.kill();
  }

  private answer(): Promise<number[]> {
    return new Promise((resolve, reject) => {
      const onExit = (): void => reject(new Error("A timing process ended early."));
      this.process.once("exit", onExit).once("message", (samples: number[]) => {
        this.process.off("exit", onExit);
        resolve(samples);
      });
    });
  }
}

/**
 * Times each task in a process of its own. They take short turns, so that a busy spell on the machine
 * falls on all alike. Tasks that are the same are timed once.
 */
async function timeInTurns(workspace: Workspace, tasks: readonly Task[], pace: Pace): Promise<Timing[]> {
  const distinct = new Map(tasks.map((task) => [JSON.stringify(task), task]));
  const byTask = new Map([...distinct].map(([key, task]) => [key, new Stopwatch(workspace, task, pace)]));
  const watches = [...byTask.values()];
  try {
    await Promise.all(watches.map(({ started }) => started));
    for (const watch of watches) await watch.take({ kind: "warm-up", seconds: pace.warmUp });
    for (let round = 0; round < pace.rounds; round++) {
      for (const watch of round % 2 === 0 ? watches : watches.toReversed()) {
        // One parse by a slow contender can outlast a turn, so it gets fewer turns.
        const sitsOut = round >= pace.rounds / 2 && watch.timing().seconds > pace.turn;
        if (!sitsOut) await watch.take({ kind: "sample", seconds: pace.turn });
      }
    }
    return tasks.map((task) => byTask.get(JSON.stringify(task))!.timing());
  } finally {
    for (const watch of watches) watch.stop();
  }
}

/** Times the tasks in turns, again and again in new processes. */
export async function timeInProcesses(
  workspace: Workspace,
  tasks: readonly Task[],
  pace: Pace,
): Promise<Timing[]> {
  const runs: Timing[][] = [];
  while (runs.length < pace.processes) runs.push(await timeInTurns(workspace, tasks, pace));
  return tasks.map((_, index) => {
    const each = (field: keyof Timing): number[] => runs.map((run) => run[index]![field]);
    return {
      seconds: median(each("seconds")),
      spread: Math.max(median(each("spread")), spreadOf(each("seconds"))),
      samples: each("samples").reduce((sum, count) => sum + count),
    };
  });
}
