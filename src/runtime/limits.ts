import { positionAt, type Run } from "./run.js";

/** Thrown past every combinator when the text at `index` is beyond a limit. */
export class PastLimit {
  readonly index: number;
  readonly message: string;

  constructor(index: number, message: string) {
    this.index = index;
    this.message = message;
  }
}

/**
 * Counts an entry into a recursive rule, once for each offset, and says whether that is past `maxDepth`.
 * `leave` takes what `run.entered` was before.
 */
export function enter(run: Run, pos: number): boolean {
  if (pos !== run.entered) {
    run.entered = pos;
    run.depth++;
  }
  return run.depth > run.maxDepth;
}

export function leave(run: Run, outer: number): void {
  if (run.entered === outer) return;
  run.entered = outer;
  run.depth--;
}

export function tooDeep({ entered, maxDepth }: Run): PastLimit {
  const message = `nested more than ${maxDepth} levels deep: raise the option maxDepth to allow it`;
  return new PastLimit(entered, message);
}

/** For a loop over a `regex` or `flatMap`, whose empty match no analysis could foresee. */
export function stuckLoop(run: Run, pos: number): Error {
  const { line, column } = positionAt(run, pos);
  return new Error(
    `A loop matched no text at line ${line}, column ${column} of the input, so it would never end. ` +
      "Make the regex or flatMap in it consume at least one character.",
  );
}
