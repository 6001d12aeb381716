// Compiled code takes no notes. When it needs an error, a walker follows it through the grammar's error table,
// which is the grammar without its values, and takes the notes that the interpreter would have taken.
import { NO_NOTES, NOTHING, type Note, type Run } from "./run.js";
import type { Stride } from "./strides.js";

/** A place in an error table. It does a little work, and returns where to go on, or `undefined` to stop. */
export type Move = (walker: Walker) => Move | undefined;

/**
 * A parser in an error table. To _link_ it is to give it the move that follows its success, and get its own first
 * move. A part is linked for each use, so any but a short sequence links its inner parts only once, to `matched`.
 */
export type Part = (next: Move) => Move;

/** Says where to go on once the body of a frame has ended. */
export type Exit = (walker: Walker, frame: Frame, hasMatched: boolean) => Move | undefined;

/** A part whose body is under way. Frames are not on the call stack, so a walk can stop and go on later. */
export interface Frame {
  readonly exit: Exit;
  readonly next: Move;
  /** The cursor and the notes from before the body. */
  readonly start: number;
  readonly notes: Note;
  /** Whatever else the part has to remember, such as a count of turns. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the part that set it reads it
  readonly state: any;
  readonly outer: Frame | undefined;
}

export interface Walker {
  readonly run: Run;
  pos: number;
  frame?: Frame | undefined;
  /** Notes before this index cannot be part of the error, so the walker does not take them. */
  floor: number;
  /** Where the walk goes on from. */
  resume: Move;
  /** How many events it has passed, and how much of `run.log` it has read. */
  events: number;
  logIndex: number;
  /** The strides that compiled code has logged, by where they start. */
  readonly strides: Map<number, Stride>;
}

/** Brings the notes up to date with compiled code, which has stopped at `cursor`. They are right from `floor` on. */
export function catchUp(run: Run, cursor: number, floor = cursor): void {
  let { walker } = run;
  if (!walker) walker = startWalk(run, floor);
  // Backtracking has made old notes matter. Taking them all from now on keeps this from happening twice.
  else if (floor < walker.floor) walker = startWalk(run, 0);
  else if (walker.floor > 0) walker.floor = floor;
  for (let move: Move | undefined = walker.resume; move;) move = move(walker);
  if (walker.pos !== cursor) throw new Error("The predicate of a character set must be pure.");
}

function startWalk(run: Run, floor: number): Walker {
  const engine = run.engine!;
  run.notes = NO_NOTES;
  run.context = NOTHING;
  const resume = (engine.firstMove ??= engine.table!()(() => undefined));
  return (run.walker = { run, pos: run.from, floor, resume, events: 0, logIndex: 0, strides: new Map() });
}

/** Starts a body, which was linked to `matched`. When it ends, `exit` is called. */
export function openFrame(walker: Walker, body: Move, exit: Exit, next: Move, state?: unknown): Move {
  walker.frame = { exit, next, start: walker.pos, notes: walker.run.notes, state, outer: walker.frame };
  return body;
}

function closeFrame(walker: Walker, hasMatched: boolean): Move | undefined {
  const { frame } = walker;
  walker.frame = frame?.outer;
  return frame?.exit(walker, frame, hasMatched);
}

/** The moves with which a body ends. A failure leaves the cursor where it was. */
export const matched: Move = (walker) => closeFrame(walker, true);
export const failed: Move = (walker) => closeFrame(walker, false);

/** A part that runs another, and then `exit`. */
export function wrapPart(inner: Part, exit: Exit): Part {
  const body = inner(matched);
  return (next) => (walker) => openFrame(walker, body, exit, next);
}

/** The exit that changes nothing. */
export const passOn: Exit = (_, frame, hasMatched) => (hasMatched ? frame.next : failed);
