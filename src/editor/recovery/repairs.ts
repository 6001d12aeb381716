// The state of a tolerant parser, and the questions that its grammar asks of it.
import { frameThatGoesOn, type RecoveryFrame } from "./frames.js";

/** An error, before it has been given its line and its wording. */
export interface RawError {
  readonly index: number;
  readonly expected: readonly string[];
  readonly messages: readonly string[];
  /** Whether it is from the grammar's own `recover` or `required`. */
  readonly isOwn: boolean;
}

/** All that a tolerant parser knows which backtracking must not undo. */
export interface Repairs {
  readonly input: string;
  /** Whether the text is only the start of one, so that nothing is missing at its end. */
  readonly isUnfinished: boolean;
  errors: RawError[];

  /** Where the last repair was made. An `attempt` that began before that can no longer be given up. */
  repairedAt: number;
  /** Where parsing goes on after it. There, `insertion` is taken as read, and what is required may be missing. */
  resumeAt: number;
  insertion: number;
  /** The end of the farthest token, and how many tokens have been read since the last repair. */
  lastTokenEnd: number;
  tokensRead: number;
  /** Set while a repair is being tried out. */
  trial: Trial | undefined;

  /** The farthest place where something required was absent and no repair was allowed. */
  unrepairedAt: number;
  unrepairedIn: RecoveryFrame | undefined;
  /** Places where an earlier pass found that the error lies inside an `attempt`. */
  readonly errorsInAttempts: number[];
  /** Why no repair is made until the parser is back at its root, if so. */
  unwinding: "restart" | "too deep" | undefined;
  /** The depth at which the present burst of closely spaced errors began. */
  burstDepth: number;

  /** The last answer of `isStuck`: some frame of this depth can go on at this index. */
  goesOnAt: number;
  goesOnDepth: number;
}

/** One repair that is being tried out. */
export interface Trial {
  /** The frames that it has yet to go on with. */
  frame: RecoveryFrame | undefined;
  /** How many required parts it has passed over. */
  missing: number;
  /** The tokens that could have been inserted. */
  readonly wanted: Set<number>;
  /** Whether it has come to the end of both the grammar and the text. */
  hasFinished: boolean;
}

export const NO_TOKEN = -1;
/** In place of where the innermost `attempt` began: there is none, or here nothing may ever be repaired. */
export const NO_ATTEMPT = -1;
export const NEVER_REPAIR = 2 ** 30 - 1;

/** A repair is as good as proved once this many tokens follow it. */
export const HORIZON = 24;
/** Each restart reads the text again, so a bound on them keeps the time linear. */
export const MOST_RESTARTS = 7;
const MOST_MISSING = 6;
/** Garbage opens more than it closes. Once a burst of errors has opened this many frames, they are all given up. */
const MOST_FRAMES_IN_BURST = 200;

export function newRepairs(input: string, isUnfinished: boolean): Repairs {
  return { input, isUnfinished, errorsInAttempts: [], ...stateOfNewPass() };
}

const stateOfNewPass = (): Omit<Repairs, "input" | "isUnfinished" | "errorsInAttempts"> => ({
  errors: [],
  repairedAt: 0,
  resumeAt: -1,
  insertion: NO_TOKEN,
  lastTokenEnd: 0,
  tokensRead: HORIZON,
  trial: undefined,
  unrepairedAt: -1,
  unrepairedIn: undefined,
  unwinding: undefined,
  burstDepth: 0,
  goesOnAt: -1,
  goesOnDepth: 0,
});

export function beginPass(repairs: Repairs): void {
  Object.assign(repairs, stateOfNewPass());
}

export const keepsThisPass = (repairs: Repairs): boolean => repairs.unwinding !== "restart";

/** Counts a token that ends at `index`. It gives `false` to stop a trial that has gone far enough. */
export function countToken(repairs: Repairs, index: number): boolean {
  if (index > repairs.lastTokenEnd) {
    repairs.lastTokenEnd = index;
    repairs.tokensRead++;
  }
  return repairs.trial === undefined || repairs.tokensRead < HORIZON;
}

/** Whether to take a token that is absent as read. `insertedAt` is where that was last done. */
export function insertsToken(repairs: Repairs, index: number, insertedAt: number, token: number): boolean {
  if (repairs.trial?.missing === 0) repairs.trial.wanted.add(token);
  return token === repairs.insertion && insertedAt !== index;
}

export const isResuming = (repairs: Repairs, index: number): boolean => index === repairs.resumeAt;

const isUnfinishedAt = ({ isUnfinished, input }: Repairs, index: number): boolean =>
  isUnfinished && index === input.length;

/** Whether something required may be passed over. The parse asks just after a repair, and a trial at every point. */
export function mayBeMissing(repairs: Repairs, attemptStart: number, index: number): boolean {
  const { trial } = repairs;
  if (trial && index !== repairs.resumeAt) {
    repairs.unrepairedAt = Math.max(repairs.unrepairedAt, index);
    return false;
  }
  if (attemptStart >= repairs.repairedAt || isUnfinishedAt(repairs, index)) return false;
  return !trial || (repairs.insertion === NO_TOKEN && ++trial.missing <= MOST_MISSING);
}

function mayRepair(repairs: Repairs, attemptStart: number, index: number): boolean {
  if (repairs.trial || repairs.unwinding || isUnfinishedAt(repairs, index)) return false;
  return (
    attemptStart < repairs.repairedAt || (attemptStart < index && repairs.errorsInAttempts.includes(index))
  );
}

export const isInTrial = (repairs: Repairs): boolean => repairs.trial !== undefined;

/** Whether a parser that starts at `index` could come to make a repair. */
export function mayRepairAhead(repairs: Repairs, attemptStart: number, index: number): boolean {
  if (attemptStart < repairs.repairedAt) return true;
  return (
    !repairs.trial &&
    attemptStart !== NEVER_REPAIR &&
    repairs.errorsInAttempts.some((error) => error >= index)
  );
}

/**
 * Whether a loop or an option, which has just found nothing, is sure to be followed by an error; or is where a token
 * may be inserted.
 */
export function isStuck(
  repairs: Repairs,
  after: RecoveryFrame,
  attemptStart: number,
  index: number,
): boolean {
  if (index === repairs.resumeAt) return repairs.trial !== undefined || repairs.insertion !== NO_TOKEN;
  if (index === repairs.goesOnAt && after.depth >= repairs.goesOnDepth) return false;
  if (!mayRepair(repairs, attemptStart, index)) return false;
  const frame = frameThatGoesOn(after, repairs.input, index);
  if (!frame) return true;
  repairs.goesOnAt = index;
  repairs.goesOnDepth = frame.depth;
  return false;
}

/** Decides whether the failure at `index` is to be repaired. */
export function startsRepair(
  repairs: Repairs,
  frame: RecoveryFrame,
  attemptStart: number,
  index: number,
): boolean {
  if (!mayRepair(repairs, attemptStart, index)) {
    if (index < repairs.unrepairedAt) return false;
    repairs.unrepairedAt = index;
    repairs.unrepairedIn = frame;
    return false;
  }
  // An `attempt` that was given up had got farther than this, so the error is inside it.
  const { unrepairedAt, errorsInAttempts } = repairs;
  if (
    unrepairedAt > index &&
    errorsInAttempts.length < MOST_RESTARTS &&
    !errorsInAttempts.includes(unrepairedAt)
  ) {
    errorsInAttempts.push(unrepairedAt);
    repairs.unwinding = "restart";
  } else if (repairs.tokensRead >= HORIZON) repairs.burstDepth = frame.depth;
  else if (frame.depth > repairs.burstDepth + MOST_FRAMES_IN_BURST) repairs.unwinding = "too deep";
  return !repairs.unwinding;
}

/** Whether the grammar's own `recover` may catch a failure at `index`. */
export const mayCatch = (repairs: Repairs, index: number): boolean =>
  !repairs.trial && !isUnfinishedAt(repairs, index);

/** Whether the grammar's own `required` may do without what it wants at `index`. */
export function mayDoWithout(repairs: Repairs, index: number): boolean {
  if (isUnfinishedAt(repairs, index)) return false;
  return !repairs.trial || (index === repairs.resumeAt && ++repairs.trial.missing <= MOST_MISSING);
}
