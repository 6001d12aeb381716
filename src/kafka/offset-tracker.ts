import { demand } from "../stream/options.js";
import type { Assignment } from "./assignment.js";
import { Semaphore } from "./semaphore.js";

/** A partition's progress in one assignment, as offsets of records. */
interface Progress {
  readonly assignment: Assignment;
  committed: bigint;
  /** The checkpoint of the latest record that was handed out. */
  latest?: Checkpoint;
}

/** What committing one record stands for: itself, and the dead letters straight after it. */
interface Checkpoint {
  readonly progress: Progress;
  offset: bigint;
}

type Commit = (assignment: Assignment, offset: string) => Promise<boolean>;

/** Knows what to commit for the records that have been handed out. */
export class OffsetTracker {
  private readonly send: Commit;
  private readonly progresses = new WeakMap<Assignment, Progress>();
  private readonly checkpoints = new WeakMap<object, Checkpoint>();
  /** Each commit must see what the one before has done, or it could go backwards. */
  private readonly turns = new Semaphore(1);

  constructor(send: Commit) {
    this.send = send;
  }

  /** `lastOffset` is the record's own, or that of the last dead letter or marker that follows it. */
  track(record: object, assignment: Assignment, lastOffset: string): void {
    const progress = this.progressOf(assignment);
    progress.latest = { progress, offset: BigInt(lastOffset) };
    this.checkpoints.set(record, progress.latest);
  }

  /** For a chunk of nothing but dead letters or markers, which must not be committed ahead of earlier records. */
  async skipTo(assignment: Assignment, lastOffset: string): Promise<void> {
    const progress = this.progressOf(assignment);
    const offset = BigInt(lastOffset);
    // Records that are handed out while this waits its turn come after it.
    const { latest } = progress;
    await this.turns.run(async () => {
      const { committed } = progress;
      if (!latest || latest.offset <= committed) await this.commitFarthest([{ progress, offset }]);
      else if (latest.offset < offset) latest.offset = offset;
    });
  }

  async commit(records: Iterable<object>): Promise<boolean> {
    demand(Symbol.iterator in Object(records), "commit() takes an array of records", records);
    const checkpoints = Array.from(records, (record) => {
      demand(this.checkpoints.has(record), "commit() takes records that its own loop yielded", record);
      return this.checkpoints.get(record)!;
    });
    return this.turns.run(() => this.commitFarthest(checkpoints));
  }

  private async commitFarthest(checkpoints: Checkpoint[]): Promise<boolean> {
    const farthest = new Map<Progress, bigint>();
    for (const { progress, offset } of checkpoints)
      if (offset > (farthest.get(progress) ?? progress.committed)) farthest.set(progress, offset);
    let isAccepted = true;
    for (const [progress, offset] of farthest) {
      if (await this.send(progress.assignment, String(offset))) progress.committed = offset;
      else isAccepted = false;
    }
    return isAccepted;
  }

  private progressOf(assignment: Assignment): Progress {
    if (!this.progresses.has(assignment)) this.progresses.set(assignment, { assignment, committed: -1n });
    return this.progresses.get(assignment)!;
  }
}
