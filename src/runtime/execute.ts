import { errorAt, errorFromNotes } from "./errors.js";
import { PastLimit } from "./limits.js";
import { miss, notesSince } from "./notes.js";
import type { ParseError, Result } from "./result.js";
import { cursorOf, type Run } from "./run.js";
import { catchUp, type Part, type Move } from "./walker.js";

/** A grammar that is ready to run. */
export interface Engine {
  /** Parses from `pos`. Returns the value, and leaves where it stopped in `run.end`. */
  readonly parse: (run: Run, pos: number) => unknown;
  /** Builds the error table of a compiled grammar. The interpreter has none: it takes notes as it goes. */
  readonly table?: () => Part;
  /** The first move of that table, once an error has needed it. */
  firstMove?: Move;
  /** Whether it holds a `regex`, which cannot tell a stream how far it looked. */
  readonly usesRegex?: boolean;
}

export function failure(errors: ParseError[]): Result<never> & { ok: false } {
  return { ok: false, error: errors[0]!, errors };
}

/** How much of the input to read. A prefix gives its end with its value, and a stream's record does not. */
export type Portion = "whole" | "prefix" | "record";

/** Runs an engine from `from`, and leaves where it stopped in `run.end`. If `isOpen`, more text may follow. */
export function execute(
  engine: Engine,
  run: Run,
  from: number,
  portion: Portion,
  isOpen?: boolean,
): Result<unknown> {
  run.engine = engine;
  run.from = from;
  try {
    const parsed = engine.parse(run, from);
    const value = portion === "prefix" ? { value: parsed, end: run.end } : parsed;
    const hasMatched = run.end >= 0 && (portion !== "whole" || run.end === run.input.length);
    if (hasMatched && !run.errors) return { ok: true, value };
    // A stream tries an unfinished record again, so its errors would never be read.
    if (isOpen && run.sawEnd < 0) return failure([]);
    const errors = hasMatched ? [] : [finalError(run)];
    for (let recovered = run.errors; recovered; recovered = recovered.earlier) errors.push(recovered.error);
    const result = failure(errors.reverse());
    return hasMatched ? { ...result, partial: value } : result;
  } catch (thrown) {
    return limitFailure(run, thrown);
  }
}

/** The error for a parse that failed, or that stopped short of the end. */
function finalError(run: Run): ParseError {
  const cursor = cursorOf(run.end);
  if (run.engine!.table) catchUp(run, cursor);
  if (run.end >= 0) miss(run, cursor, ["end of input"]);
  run.end = ~cursor;
  return errorFromNotes(run, cursor, notesSince(run.notes));
}

function limitFailure(run: Run, thrown: unknown): Result<never> {
  // Hosts mark a full stack only in these words, which keeps a callback's own RangeError apart.
  if (thrown instanceof Error && /^\w+Error: (Maximum call stack|too much recursion)/.test(`${thrown}`)) {
    thrown = new PastLimit(Math.max(run.from, run.entered), "nested too deeply: the call stack ran out");
  }
  if (!(thrown instanceof PastLimit)) throw thrown;
  run.end = ~thrown.index;
  return failure([errorAt(run, "limit", thrown.index, [thrown.message])]);
}
