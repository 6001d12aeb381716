// What compiled code does for a `quiet` parser. The error table has none of its parts, only where it ended.
import { logEvent, onEvent } from "./events.js";
import type { ReplyV2, RequestV2 } from "./flat-map.js";
import { cursorOf, type Run } from "./run.js";
import { failed, type Part } from "./walker.js";

/** Puts one event in place of any since the run had `events` and a log of `logLength`. */
export function endQuietly(run: Run, events: number, logLength: number, end: number): void {
  run.events = events;
  run.log.length = logLength;
  logEvent(run, end);
}

export function walkQuiet(): Part {
  return (next) =>
    onEvent<number>((walker, end) => {
      walker.pos = cursorOf(end);
      // If it has failed, that is not the doing of a filter before it.
      walker.run.rejection = undefined;
      return end < 0 ? failed : next;
    });
}

type Interpret = (parser: unknown, request: RequestV2) => ReplyV2;

/** The interpreter for a `flatMap` inside a quiet parser, where there are no notes to ask for. */
export function withoutSurroundings(interpret: Interpret): Interpret {
  return (parser, request) =>
    interpret(parser, { ...request, surroundings: () => ({ notes: [], context: [] }) });
}
