// The host's own searches are slow to start, but quick on a long run of text.
import type { Run } from "./run.js";

/** Where the next `stop` is, or the end of input. */
export function searchFor(run: Run, pos: number, stop: string): number {
  const found = run.input.indexOf(stop, pos);
  return found < 0 ? run.input.length : found;
}

/** Where a sticky pattern that always matches ends. */
export function searchPast(run: Run, pos: number, pattern: RegExp): number {
  pattern.lastIndex = pos;
  pattern.test(run.input);
  return pattern.lastIndex;
}
