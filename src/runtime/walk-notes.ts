// The parts of an error table that change the notes of another.
import { addContext } from "./context.js";
import { readEvent } from "./events.js";
import { explain, forget, noteOpening, reject, relabel } from "./notes.js";
import { failed, matched, openFrame, wrapPart, type Exit, type Part } from "./walker.js";

export function walkLabel(label: string, inner: Part): Part {
  return wrapPart(inner, ({ run, pos, floor }, { start, notes, next }, hasMatched) => {
    // A rejection is the error even from before the floor.
    if (start >= floor || run.rejection) relabel(run, notes, start, label, hasMatched ? -1 : pos);
    return hasMatched ? next : failed;
  });
}

export function walkHide(inner: Part): Part {
  return wrapPart(inner, ({ run, pos }, { start, notes, next }, hasMatched) => {
    if (hasMatched || pos === start) forget(run, notes);
    return hasMatched ? next : failed;
  });
}

export function walkExplain(message: string, inner: Part): Part {
  return wrapPart(inner, ({ run, pos }, { start, next }, hasMatched) => {
    if (!hasMatched && pos === start) explain(run, start, message);
    return hasMatched ? next : failed;
  });
}

export function walkOpening(inner: Part, text: string, message?: string): Part {
  return wrapPart(inner, ({ run, pos }, { start, next }, hasMatched) => {
    if (!hasMatched) noteOpening(run, start, pos, text, message);
    return hasMatched ? next : failed;
  });
}

export function walkContext(name: string, inner: Part): Part {
  const body = inner(matched);
  const exit: Exit = ({ run }, { state: outer, next }, hasMatched) => {
    run.context = outer;
    return hasMatched ? next : failed;
  };
  return (next) => (walker) => {
    const outer = walker.run.context;
    walker.run.context = [...outer, name];
    walker.run.addContext = addContext;
    return openFrame(walker, body, exit, next, outer);
  };
}

/** Compiled code logs the message of a refusal. */
export function walkFilter(inner: Part): Part {
  return wrapPart(inner, (walker, { start, notes, next }, hasMatched) => {
    if (!hasMatched) return failed;
    const message = readEvent<string>(walker);
    if (message === undefined) return next;
    reject(walker.run, notes, start, message);
    return failed;
  });
}
