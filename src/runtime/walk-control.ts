// The parts of an error table that put others in order.
import { readEvent } from "./events.js";
import { forget } from "./notes.js";
import type { Skip } from "./strides.js";
import { missHere } from "./walk-text.js";
import {
  failed,
  matched,
  openFrame,
  passOn,
  wrapPart,
  type Exit,
  type Part,
  type Move,
  type Walker,
} from "./walker.js";

export function walkSequence(...parts: Part[]): Part {
  return (next) => parts.reduceRight((after, part) => part(after), next);
}

/** A part that is linked once, on first use, so that it can be recursive or large. */
export function walkRule(define: () => Part): Part {
  let body: Move | undefined;
  return (next) => (walker) => openFrame(walker, (body ??= define()(matched)), passOn, next);
}

export function walkChoice(...alternatives: Part[]): Part {
  const bodies = alternatives.map((part) => part(matched));
  const exit: Exit = (walker, { start, state: index, next }, hasMatched) => {
    if (hasMatched) return next;
    const other = bodies[index + 1];
    return walker.pos === start && other ? openFrame(walker, other, exit, next, index + 1) : failed;
  };
  return (next) => (walker) => openFrame(walker, bodies[0]!, exit, next, 0);
}

/** From `min` to `max` items, with `separator` before each but the first. */
export function walkLoop(min: number, max: number, item: Part, separator?: Part, skip?: Skip): Part {
  const first = item(matched);
  const later = separator ? separator(first) : first;
  const turn = (walker: Walker, count: number, next: Move): Move => {
    // A loop with strides has no maximum and a minimum of at most 1, so its count need only say whether it has turned.
    if (skip?.(walker, count > 0)) count ||= 1;
    return count < max ? openFrame(walker, count ? later : first, exit, next, count) : next;
  };
  const exit: Exit = (walker, { start, state: count, next }, hasMatched) =>
    hasMatched ? turn(walker, count + 1, next) : walker.pos === start && count >= min ? next : failed;
  return (next) => (walker) => turn(walker, 0, next);
}

/** As many turns as compiled code logged that it would take. */
export function walkCounted(item: Part): Part {
  const body = item(matched);
  const turn = (walker: Walker, left: number, next: Move): Move =>
    left > 0 ? openFrame(walker, body, exit, next, left - 1) : next;
  const exit: Exit = (walker, { state: left, next }, hasMatched) =>
    hasMatched ? turn(walker, left, next) : failed;
  return (next) => (walker) => turn(walker, readEvent<number>(walker)!, next);
}

export function walkUntil(item: Part, end: Part, skip?: Skip): Part {
  const [body, ending] = [item(matched), end(matched)];
  const tryEnd = (walker: Walker, hasTurned: boolean, next: Move): Move => {
    skip?.(walker, hasTurned);
    return openFrame(walker, ending, afterEnd, next);
  };
  const afterEnd: Exit = (walker, { start, next }, hasMatched) =>
    hasMatched ? next : walker.pos === start ? openFrame(walker, body, afterItem, next) : failed;
  const afterItem: Exit = (walker, { next }, hasMatched) =>
    hasMatched ? tryEnd(walker, true, next) : failed;
  return (next) => (walker) => tryEnd(walker, false, next);
}

/** Compiled code logs a detail where it takes `no`. */
export function walkBranch(yes: Part, no: Part): Part {
  const [ifYes, ifNo] = [yes(matched), no(matched)];
  return (next) => (walker) =>
    openFrame(walker, readEvent(walker) === undefined ? ifYes : ifNo, passOn, next);
}

export function walkAttempt(inner: Part): Part {
  return wrapPart(inner, (walker, { start, next }, hasMatched) => {
    if (hasMatched) return next;
    walker.pos = start;
    return failed;
  });
}

/** A sequence in which a part that misses gives back what the others consumed. */
export function walkSoft(...parts: Part[]): Part {
  const rewind: Exit = (walker, { start, next, outer }, hasMatched) => {
    if (!hasMatched && walker.pos === start) walker.pos = outer!.start;
    return hasMatched ? next : failed;
  };
  return wrapPart(walkSequence(...parts.map((part) => wrapPart(part, rewind))), passOn);
}

export function walkLookAhead(inner: Part): Part {
  return wrapPart(inner, (walker, { start, notes, next }, hasMatched) => {
    walker.pos = start;
    if (!hasMatched) return failed;
    forget(walker.run, notes);
    return next;
  });
}

export function walkNotFollowedBy(inner: Part, expected: readonly string[] = []): Part {
  return wrapPart(inner, (walker, { start, notes, next }, hasMatched) => {
    walker.pos = start;
    forget(walker.run, notes);
    return hasMatched ? missHere(walker, expected) : next;
  });
}
