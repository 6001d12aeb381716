// Chooses a repair: some tokens to skip, and then a token to insert or some required parts to pass over.
// Each is tried out on the grammar itself, in the manner of Burke and Fisher, and the cheapest is kept.
import type { Point, RecoveryFrame } from "./frames.js";
import { HORIZON, NO_TOKEN, type Repairs } from "./repairs.js";

interface Repair {
  readonly cost: number;
  /** Where the skipped text ends, and where parsing goes on: past any trivia after that. */
  readonly skipEnd: number;
  readonly resumeAt: number;
  readonly insertion: number;
}

/** The state of one search. */
export interface Search {
  readonly repairs: Repairs;
  readonly frame: RecoveryFrame;
  /** The tokens skipped so far, and where the last of them ends. */
  skipped: number;
  skipEnd: number;
  /** The insertions that are still to be tried after those. */
  insertions: number[];
  best: Repair | undefined;
  /** While the next token to skip is measured: the ends of the longest that matched, and that broke. */
  matchEnd: number;
  breakEnd: number;
}

/** A repair counts only if this many tokens follow it, or all that are left. */
const LEAST_TOKENS = 3;
/** What a skipped token or a missing part costs is 1. This is the cost of another error within the horizon. */
const NEXT_ERROR_COST = 3;
const MOST_SKIPPED_BEFORE_INSERTION = 1;
/** A token that breaks this far on is skipped whole, or else every opener in garbage would be read to the end. */
const LONG_BREAK = 256;

export function newSearch(repairs: Repairs, frame: RecoveryFrame, index: number): Search {
  return {
    repairs,
    frame,
    skipped: 0,
    skipEnd: index,
    insertions: [NO_TOKEN],
    best: undefined,
    matchEnd: 0,
    breakEnd: 0,
  };
}

function consider(search: Search, cost: number, resumeAt: number, insertion: number): void {
  if (!search.best || cost < search.best.cost)
    search.best = { cost, skipEnd: search.skipEnd, resumeAt, insertion };
}

/** Sets up the next trial at `index`, if there is one that could beat the best so far. */
export function beginTrial(search: Search, index: number): boolean {
  const { repairs, frame, skipped, best } = search;
  const insertion = search.insertions.pop();
  if (insertion === undefined || index === repairs.input.length) return false;
  if (best && best.cost <= skipped + (insertion === NO_TOKEN ? 0 : 1)) return false;
  repairs.trial = { frame, missing: 0, wanted: new Set(), hasFinished: false };
  repairs.resumeAt = repairs.lastTokenEnd = index;
  repairs.insertion = insertion;
  repairs.tokensRead = 0;
  repairs.unrepairedAt = -1;
  return true;
}

export const hasFrame = ({ repairs }: Search): boolean => repairs.trial!.frame !== undefined;

/** The point that the trial goes on from. It moves on to the one after. */
export function takePoint({ repairs }: Search): Point {
  const frame = repairs.trial!.frame!;
  const { next } = frame.point;
  repairs.trial!.frame = next ? { ...frame, point: next } : frame.outer;
  return frame.point;
}

export function finishText({ repairs }: Search): void {
  repairs.trial!.hasFinished = true;
}

export function endTrial(search: Search, index: number): void {
  const { trial, insertion, tokensRead, unrepairedAt, input, isUnfinished } = search.repairs;
  const { missing, wanted, hasFinished } = trial!;
  if (insertion === NO_TOKEN && search.skipped <= MOST_SKIPPED_BEFORE_INSERTION)
    search.insertions = [...wanted];
  const cost = search.skipped + (insertion === NO_TOKEN ? missing : 1);
  if (hasFinished || tokensRead >= HORIZON) consider(search, cost, index, insertion);
  else if (unrepairedAt === input.length) consider(search, cost + (isUnfinished ? 0 : 1), index, insertion);
  else if (tokensRead >= LEAST_TOKENS)
    consider(search, cost + NEXT_ERROR_COST * (1 - tokensRead / (2 * HORIZON)), index, insertion);
}

/** Whether skipping the token at `index` could lead to a better repair. If so, its measuring begins. */
export function skipsAnother(search: Search, index: number): boolean {
  if (index === search.repairs.input.length) consider(search, search.skipped + 1, index, NO_TOKEN);
  if (search.best && search.best.cost <= search.skipped + 1) return false;
  search.skipped++;
  search.insertions = [NO_TOKEN];
  search.matchEnd = search.breakEnd = index;
  return true;
}

export function noteMatch(search: Search, index: number): void {
  search.matchEnd = Math.max(search.matchEnd, index);
}

export function noteBreak(search: Search, index: number): void {
  search.breakEnd = Math.max(search.breakEnd, index);
}

/** Settles where the token at `index` ends. Text that is no token at all goes a character at a time. */
export function endMeasuring(search: Search, index: number): number {
  const { matchEnd, breakEnd, repairs } = search;
  const end = matchEnd > index && breakEnd - matchEnd < LONG_BREAK ? matchEnd : breakEnd;
  return (search.skipEnd = end > index ? end : index + (repairs.input.codePointAt(index)! > 0xffff ? 2 : 1));
}

/** Puts the best repair in force, and gives the end of the text to skip. */
export function endSearch({ repairs, best }: Search): number {
  repairs.trial = undefined;
  repairs.resumeAt = repairs.lastTokenEnd = best!.resumeAt;
  repairs.insertion = best!.insertion;
  repairs.tokensRead = 0;
  repairs.unrepairedAt = -1;
  return best!.skipEnd;
}
