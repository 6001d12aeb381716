// An event is a decision that the input alone does not settle, such as a filter's. Compiled code counts every
// event, and logs a detail for the unusual ones. A walker meets the same events in the same order.
import type { Run } from "./run.js";
import type { Move, Walker } from "./walker.js";

/** Gives a detail to the event that was last counted. */
export function logDetail(run: Run, detail: unknown): void {
  run.log.push(run.events, detail);
}

export function logEvent(run: Run, detail: unknown): void {
  run.events++;
  logDetail(run, detail);
}

/** Passes the next event, and returns its detail if it has one. */
export function readEvent<Detail>(walker: Walker): Detail | undefined {
  const { log } = walker.run;
  walker.events++;
  if (log[walker.logIndex] !== walker.events) return undefined;
  walker.logIndex += 2;
  return log[walker.logIndex - 1] as Detail;
}

/** A move that reads an event. If compiled code has not got that far, the walk stops here until it has. */
export function onEvent<Detail>(action: (walker: Walker, detail: Detail) => Move): Move {
  const move: Move = (walker) => {
    if (walker.events < walker.run.events) return action(walker, readEvent<Detail>(walker)!);
    walker.resume = move;
    return undefined;
  };
  return move;
}
