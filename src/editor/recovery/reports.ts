// The errors that a tolerant parser notes as it goes.
import { openPoints, rootFrame, type Point, type RecoveryFrame } from "./frames.js";
import { keepsThisPass, startsRepair, type RawError, type Repairs } from "./repairs.js";

/** An error with fewer tokens than this since the last repair is put down to the same cause. */
const QUIET_TOKENS = 2;

function addRawError(repairs: Repairs, error: RawError, cursor: number): void {
  if (error.isOwn || repairs.tokensRead >= QUIET_TOKENS) repairs.errors.push(error);
  repairs.tokensRead = 0;
  repairs.unrepairedAt = -1;
  if (!error.isOwn) repairs.repairedAt = cursor;
}

function errorIn(frame: RecoveryFrame | undefined, index: number, isOwn: boolean): RawError {
  const points = openPoints(frame);
  const expected = [...new Set(points.flatMap((point) => point.expected))].sort();
  const messages = [...new Set(points.flatMap((point) => point.messages))];
  return { index, expected, messages, isOwn };
}

/** The frame whose failure at `index` was left unrepaired, if any was. */
const frameAt = (repairs: Repairs, index: number): RecoveryFrame | undefined =>
  repairs.unrepairedAt === index ? repairs.unrepairedIn : undefined;

/** Something that `frame` requires is absent. If this gives `true`, the search for a repair is to follow. */
export function reportAbsence(
  repairs: Repairs,
  frame: RecoveryFrame,
  attemptStart: number,
  index: number,
): boolean {
  if (!startsRepair(repairs, frame, attemptStart, index)) return false;
  addRawError(repairs, errorIn(frame, index, false), index);
  return true;
}

/** The token at `start` has failed at `index`. If this gives `true`, it is to count as read. */
export function reportBrokenToken(
  repairs: Repairs,
  frame: RecoveryFrame,
  attemptStart: number,
  index: number,
  start: number,
  name: string,
): boolean {
  if (!startsRepair(repairs, frame, attemptStart, index)) return false;
  const { input } = repairs;
  const text = input.slice(start, index);
  const isCutShort = /^[\r\n]?$/.test(input.charAt(index));
  const messages = [`this ${name} is ${isCutShort ? "unfinished or malformed" : "malformed"}`];
  const place = index - text.trimStart().length;
  addRawError(repairs, { index: place, expected: [], messages, isOwn: false }, index);
  repairs.lastTokenEnd = index;
  return true;
}

/** A string with a bad escape goes on to its closing quote, which would otherwise open another. */
export function endOfBrokenToken(input: string, start: number, index: number): number {
  const quote = input[start]!;
  if (!"\"'`".includes(quote) || (index > start + 1 && input[index - 1] === quote)) return index;
  for (let end = index; end < input.length && input[end] !== "\n" && input[end] !== "\r"; end++) {
    if (input[end] === quote) return end + 1;
    if (input[end] === "\\") end++;
  }
  return index;
}

/** A `filter` has rejected the text from `start` to `index`. If this gives `true`, parsing goes on regardless. */
export function reportRejection(
  repairs: Repairs,
  attemptStart: number,
  start: number,
  index: number,
  message: unknown,
): boolean {
  if (index === start || repairs.trial || attemptStart >= repairs.repairedAt) return false;
  repairs.errors.push({ index: start, expected: [], messages: [String(message)], isOwn: false });
  return true;
}

/** The errors of the grammar's own `recover` and `required` that backtracking has not taken back, newest first. */
export interface OwnErrors {
  readonly error: RawError;
  readonly earlier: OwnErrors | undefined;
}

export function reportRecovery(repairs: Repairs, index: number, earlier: OwnErrors | undefined): OwnErrors {
  const error = errorIn(frameAt(repairs, index), index, true);
  addRawError(repairs, error, index);
  return { error, earlier };
}

/** Where a repair resumes, the error has been reported already. */
export function reportRequired(
  repairs: Repairs,
  point: Point,
  index: number,
  earlier: OwnErrors | undefined,
): OwnErrors | undefined {
  if (index === repairs.resumeAt) return earlier;
  const error = errorIn(rootFrame(point), index, true);
  addRawError(repairs, error, index);
  return { error, earlier };
}

/** The errors of a pass, without those of the grammar's own that it took back. */
export function standingErrors(repairs: Repairs, own: OwnErrors | undefined): RawError[] {
  const standing = new Set<RawError>();
  for (let each = own; each; each = each.earlier) standing.add(each.error);
  return repairs.errors.filter((error) => !error.isOwn || standing.has(error));
}

/** A failure has come all the way to the root. */
export function reportFailureAtRoot(repairs: Repairs, index: number): void {
  if (!keepsThisPass(repairs)) return;
  addRawError(repairs, errorIn(frameAt(repairs, index), index, false), index);
  repairs.unwinding = undefined;
  repairs.burstDepth = 0;
}
