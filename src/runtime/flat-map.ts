// How compiled code hands the parser from a `flatMap` to the interpreter. Users commit that code, so a request
// and its reply are plain data that stays as it is: a change takes new names.
import { addContext } from "./context.js";
import { logEvent, onEvent } from "./events.js";
import { addFindings, type Findings } from "./findings.js";
import { PastLimit } from "./limits.js";
import { farthestNotes } from "./notes.js";
import { addError } from "./recovery.js";
import type { ParseError, Position } from "./result.js";
import { cursorOf, positionAt, type Note, type Run } from "./run.js";
import { retreatFrom } from "./strides.js";
import { catchUp, failed, type Part } from "./walker.js";

type Setting =
  "input" | "begin" | "base" | "from" | "trivia" | "source" | "maxDepth" | "depth" | "entered" | "traceDepth";

export interface RequestV2 extends Readonly<Pick<Run, Setting>> {
  readonly pos: number;
  /** The offsets at which the latest trivia starts and ends, and at which that at the start of a span ends. The interpreter updates them. */
  readonly triviaOffsets: number[];
  /** The same object throughout one parse, for the interpreter to keep what it likes in. */
  readonly session: object;
  locate(index: number): Position;
  /** What an error here would take from outside the parser. It is slow, so ask only if there can be one. */
  surroundings(): { notes: readonly Note[]; context: readonly string[] };
  /** Says that the parser has looked at the end of the input. */
  noteEnd(): void;
  /** What to throw for text that is beyond a limit. */
  pastLimit(index: number, message: string): unknown;
}

export interface ReplyV2 {
  /** Where the parser stopped, or `~pos` if it failed at `pos`. */
  readonly end: number;
  readonly value: unknown;
  /** The errors that it recovered from, and whether there were any before it took some back. */
  readonly errors: readonly ParseError[];
  readonly hasRecovered: boolean;
  readonly findings: Findings;
}

/** Returns the parser's value, and leaves its end in `run.end`. */
export function interpretAt(
  run: Run,
  pos: number,
  parser: unknown,
  interpret: (parser: unknown, request: RequestV2) => ReplyV2,
  triviaOffsets: number[],
): unknown {
  const { input, begin, base, from, trivia, source, maxDepth, depth, entered, traceDepth } = run;
  const reply = interpret(parser, {
    input,
    begin,
    base,
    from,
    trivia,
    triviaOffsets,
    source,
    maxDepth,
    depth,
    entered,
    traceDepth,
    pos,
    session: (run.session ??= {}),
    locate: (index) => positionAt(run, index),
    surroundings() {
      catchUp(run, pos, 0);
      return { notes: farthestNotes(run.notes).filter((note) => note.context), context: run.context };
    },
    noteEnd: () => void (run.sawEnd = -1),
    pastLimit: (index, message) => new PastLimit(index, message),
  });
  logEvent(run, { end: reply.end, findings: reply.findings });
  retreatFrom(run, reply.findings.notes[0]?.offset ?? 0);
  for (const error of reply.errors) addError(run, error);
  if (reply.hasRecovered) run.recoveries++;
  run.end = reply.end;
  return reply.value;
}

export function walkInterpreted(): Part {
  return (next) =>
    onEvent<Pick<ReplyV2, "end" | "findings">>((walker, { end, findings }) => {
      addFindings(walker.run, findings);
      walker.run.addContext = addContext;
      walker.pos = cursorOf(end);
      return end < 0 ? failed : next;
    });
}
