import type { Engine } from "./execute.js";
import type { Draft } from "./message.js";
import { locatorFor, type Locator } from "./position.js";
import type { ParseError, ParseOptions, Position } from "./result.js";
import type { Stride } from "./strides.js";
import { NO_UNITS } from "./units.js";
import type { Walker } from "./walker.js";

/** One thing that went wrong at `offset`. Notes are immutable lists, so saving them is one assignment. */
export interface Note {
  readonly offset: number;
  readonly expected: readonly string[];
  readonly message: string | undefined;
  /** `undefined` only in the blank note that ends a list. */
  readonly context: readonly string[] | undefined;
  /** The note made before this one at the same offset. */
  readonly next: Note | undefined;
  /** The notes that an enclosing `memo` has set aside. */
  readonly outer: Note | undefined;

  /** These only change the wording of `message`. The outermost label at this place, and what labels replaced. */
  readonly label?: string;
  readonly covered?: readonly string[];
  /** What to say in place of the message, and the index that it speaks of. */
  readonly opening?: { readonly text: string; readonly index: number } | undefined;
}

/** The errors that `recover` has collected, newest first. */
export interface Recovered {
  readonly error: ParseError;
  readonly earlier: Recovered | undefined;
}

/** The state of one parse. Each parse has its own, so a callback can run the parser that called it. */
export interface Run {
  readonly input: string;
  /** For compiled code: a copy of the first `copied` units of the input. */
  readonly units: Uint16Array;
  readonly copied: number;
  /** The index of line 1, column 1: past a byte-order mark. */
  readonly begin: number;
  /** The offset of `input` in the whole stream. */
  readonly base: number;
  readonly source: string | undefined;
  readonly maxDepth: number;
  locator: Locator | undefined;
  /** What is running, and the index that it started from. */
  engine?: Engine;
  from: number;
  /** In a stream: the trivia before `from`. It stays as it is during a parse, so it can be read at any time. */
  trivia: string;
  /** The trivia before the end of a record that has been read, if the grammar can ask for it. */
  triviaAtEnd?: string;

  /** Where the rule that last returned a value stopped; `~pos` if it failed at `pos`. */
  end: number;
  /** -1, the code that reading past the end gives, once that has happened. */
  sawEnd: number;
  depth: number;
  /** Where the innermost recursive rule began. */
  entered: number;
  traceDepth: number;
  /** The tables of `memo`, by rule. */
  memos?: Map<unknown, unknown> | undefined;

  /** The notes at the farthest offset so far. */
  notes: Note;
  /** Set while the current failure is a filter's. */
  rejection: Note | undefined;
  context: readonly string[];
  errors: Recovered | undefined;
  /** How often `errors` has grown, counting what backtracking has taken back. */
  recoveries: number;
  /** Steps in the making of an error, which only some grammars need. */
  addContext?: (error: ParseError, notes: readonly Note[], run: Run) => void;
  reword?: ((draft: Draft, notes: readonly Note[], run: Run) => void) | undefined;

  /** For compiled code: the registers that its functions share. The rest are local variables. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each grammar has fields of its own
  registers?: any;
  /** For compiled code: how many events there have been, and the details of some. See `logDetail`. */
  events: number;
  readonly log: unknown[];
  /** The strides that the walker has not yet seen, and the farthest index that the cursor has gone back from. */
  readonly strides: Stride[];
  reach: number;
  walker: Walker | undefined;
  /** For compiled code: what the interpreter keeps between the parsers that `flatMap` gives it. */
  session?: object;
}

export const NOTHING: readonly string[] = [];

/** An empty list of notes, which ignores anything before `offset`. */
export function blankNote(offset: number, outer?: Note): Note {
  return { offset, expected: NOTHING, message: undefined, context: undefined, next: undefined, outer };
}

export const NO_NOTES = blankNote(-1);

export function createRun(
  input: string,
  begin: number,
  options?: ParseOptions,
  base = 0,
  locator?: Locator,
  units: Uint16Array = NO_UNITS,
): Run {
  const maxDepth = options?.maxDepth ?? 1000;
  if (!(maxDepth >= 0)) throw new TypeError(`maxDepth must be 0 or more, not ${maxDepth}`);
  return {
    input,
    units,
    copied: Math.min(units.length, input.length),
    begin,
    base,
    source: options?.source,
    maxDepth,
    locator,
    from: 0,
    trivia: "",
    end: 0,
    sawEnd: 0,
    depth: 0,
    entered: -1,
    traceDepth: 0,
    notes: NO_NOTES,
    rejection: undefined,
    context: NOTHING,
    errors: undefined,
    recoveries: 0,
    events: 0,
    log: [],
    strides: [],
    reach: 0,
    walker: undefined,
  };
}

/** How a compiled rule that returns a value fails. */
export function failAt(run: Run, pos: number): void {
  run.end = ~pos;
}

/** Where a parser stopped, whether it matched or failed. */
export const cursorOf = (end: number): number => (end < 0 ? ~end : end);

export function positionAt(run: Run, index: number): Position {
  run.locator ??= locatorFor(run.input, { offset: run.begin, line: 1, column: 1 });
  return run.locator.locate(index);
}
