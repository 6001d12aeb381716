// An error depends only on what was read near it. So that a walker need not follow the whole parse, compiled code
// logs a stride for every few hundred characters that one loop reads: some turns that can be passed in one step.
import type { Run } from "./run.js";
import type { Walker } from "./walker.js";

export interface Stride {
  readonly loop: number;
  readonly start: number;
  /** The count of events at the start, or its complement if the loop had already taken a turn. */
  readonly stamp: number;
  readonly end: number;
  readonly events: number;
  readonly logIndex: number;
  /** No note in the stride is beyond this. */
  readonly reach: number;
}

/** Logs the turns since `start`, and returns the stamp for the next stride. */
export function logStride(run: Run, loop: number, start: number, stamp: number, end: number): number {
  const { events, log } = run;
  const reach = Math.max(run.reach, end);
  run.strides.push({ loop, start, stamp, end, events, logIndex: log.length, reach });
  return ~events;
}

/** Notes that the cursor is going back from `pos`, where it may have left notes. */
export function retreatFrom(run: Run, pos: number): void {
  if (pos > run.reach) run.reach = pos;
}

/** Takes a walker that is between turns as far as it can go, and says whether the loop has then taken a turn. */
export type Skip = (walker: Walker, hasTurned: boolean) => boolean;

export function skipStrides(loop: number): Skip {
  return (walker, hasTurned) => {
    // Of strides with one start, the last is kept. It is the longest, or else the one that was not given up.
    for (const stride of walker.run.strides.splice(0)) walker.strides.set(stride.start, stride);
    for (;;) {
      const stamp = hasTurned ? ~walker.events : walker.events;
      const stride = walker.strides.get(walker.pos);
      if (stride?.loop !== loop || stride.stamp !== stamp || stride.reach >= walker.floor) return hasTurned;
      walker.pos = stride.end;
      walker.events = stride.events;
      walker.logIndex = stride.logIndex;
      hasTurned = true;
    }
  };
}
