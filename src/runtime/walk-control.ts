// The parts of an error table that put others in order. A guard is a table of the characters on which a part
// is worth trying: on any other it would miss, which below the floor leaves no trace.
import { readEvent } from "./events.js";
import { forget } from "./notes.js";
import { missHere } from "./walk-text.js";
import { failed, matched, openFrame, passOn, wrapPart } from "./walker.js";
import type { Exit, Part, Step, Walker } from "./walker.js";

function isRuledOut({ run, pos, floor }: Walker, guard: Uint8Array | undefined): boolean {
  return guard !== undefined && pos < floor && !guard[Math.min(run.input.charCodeAt(pos), 128)];
}

export function walkSequence(...parts: Part[]): Part {
  return (next) => parts.reduceRight((after, part) => part(after), next);
}

/** A part that is linked once, on first use, so that it can be recursive or large. */
export function walkRule(define: () => Part): Part {
  let body: Step | undefined;
  return (next) => (walker) => openFrame(walker, (body ??= define()(matched)), passOn, next);
}

export function walkChoice(...alternatives: [part: Part, guard?: Uint8Array][]): Part {
  const bodies = alternatives.map(([part]) => part(matched));
  const guards = alternatives.map(([, guard]) => guard);
  const tryFrom = (walker: Walker, index: number, next: Step): Step => {
    while (index < bodies.length && isRuledOut(walker, guards[index])) index++;
    return index < bodies.length ? openFrame(walker, bodies[index]!, exit, next, index) : failed;
  };
  const exit: Exit = (walker, { start, state: index, next }, hasMatched) =>
    hasMatched ? next : walker.pos === start ? tryFrom(walker, index + 1, next) : failed;
  return (next) => (walker) => tryFrom(walker, 0, next);
}

/** From `min` to `max` turns. `later` stands for each turn but the first. */
export function walkLoop(
  min: number,
  max: number,
  first: Part,
  firstGuard?: Uint8Array,
  later = first,
  laterGuard = later === first ? firstGuard : undefined,
): Part {
  const firstBody = first(matched);
  const laterBody = later === first ? firstBody : later(matched);
  const turn = (walker: Walker, count: number, next: Step): Step => {
    if (count >= max || isRuledOut(walker, count ? laterGuard : firstGuard))
      return count < min ? failed : next;
    return openFrame(walker, count ? laterBody : firstBody, exit, next, count);
  };
  const exit: Exit = (walker, { start, state: count, next }, hasMatched) =>
    hasMatched ? turn(walker, count + 1, next) : walker.pos === start && count >= min ? next : failed;
  return (next) => (walker) => turn(walker, 0, next);
}

/** As many turns as compiled code logged that it would take. */
export function walkCounted(item: Part): Part {
  const body = item(matched);
  const turn = (walker: Walker, left: number, next: Step): Step =>
    left > 0 ? openFrame(walker, body, exit, next, left - 1) : next;
  const exit: Exit = (walker, { state: left, next }, hasMatched) =>
    hasMatched ? turn(walker, left, next) : failed;
  return (next) => (walker) => turn(walker, readEvent<number>(walker)!, next);
}

export function walkUntil(item: Part, end: Part): Part {
  const ending = end(matched);
  return (next) => {
    const exit: Exit = (walker, { start }, hasMatched) =>
      hasMatched ? next : walker.pos === start ? turn : failed;
    const tryEnd: Step = (walker) => openFrame(walker, ending, exit, next);
    const turn = item(tryEnd);
    return tryEnd;
  };
}

/** Compiled code logs a detail where it takes `no`. */
export function walkBranch(yes: Part, no: Part): Part {
  return (next) => {
    const [ifYes, ifNo] = [yes(next), no(next)];
    return (walker) => (readEvent(walker) === undefined ? ifYes : ifNo);
  };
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
