// What a generated module imports when its grammar uses flatMap. Users commit those modules, so these
// functions, with the nodes and the data that they take, stay as they are: a change takes new names.
import { mayRecover } from "./analysis/effects.js";
import { Parser } from "./combinators/parser.js";
import type { Node } from "./core/node.js";
import { nodeOf } from "./core/operand.js";
import { runNode } from "./interpreter/steps.js";
import { prepareFragment } from "./rewrite/prepare.js";
import { addFindings, setNotesAside, takeFindings } from "./runtime/findings.js";
import type { ReplyV2, RequestV2 } from "./runtime/flat-map.js";
import { PastLimit } from "./runtime/limits.js";
import { createRun, type Run } from "./runtime/run.js";
import { reword } from "./runtime/wording.js";

/** The tables of `memo`, for each parse. */
const memos = new WeakMap<object, Run["memos"]>();

/** For generated code: runs the parser that a `flatMap` callback returned. */
export function interpretV2(parser: unknown, request: RequestV2): ReplyV2 {
  const node = prepareFragment(nodeOf(parser));
  const { input, begin, base, from, trivia, depth, entered, traceDepth, session } = request;
  const run = Object.assign(createRun(input, begin, request, base, request), {
    from,
    trivia,
    depth,
    entered,
    traceDepth,
  });
  run.memos = memos.get(session);
  run.reword = reword;
  if (mayRecover(node)) {
    const { notes, context } = request.surroundings();
    addFindings(run, { notes, rejection: undefined, isCleared: false, contextDepth: 0 });
    run.context = context;
  }
  try {
    const outer = setNotesAside(run);
    const value = runNode(node, run, request.pos, true, request.triviaOffsets);
    const errors = [];
    for (let each = run.errors; each; each = each.earlier) errors.push(each.error);
    const findings = takeFindings(run, outer);
    return { end: run.end, value, errors: errors.reverse(), hasRecovered: run.recoveries > 0, findings };
  } catch (thrown) {
    throw thrown instanceof PastLimit ? request.pastLimit(thrown.index, thrown.message) : thrown;
  } finally {
    if (run.memos) memos.set(session, run.memos);
    if (run.sawEnd < 0) request.noteEnd();
  }
}

/** The fields of a run that the modules which call `interpretV1` have, and that the interpreter changes. */
const STATE_V1 = [
  "locator",
  "end",
  "sawEnd",
  "depth",
  "entered",
  "traceDepth",
  "notes",
  "rejection",
  "context",
  "errors",
  "recoveries",
] as const;

/** For modules from the first release: the same, on the module's own run. */
export function interpretV1(parser: unknown, run: object, pos: number): unknown {
  const theirs = run as Run;
  const ours = createRun(theirs.input, theirs.begin, theirs, theirs.base);
  const copyState = (from: Run, to: Run): void => STATE_V1.forEach((key) => Reflect.set(to, key, from[key]));
  copyState(theirs, ours);
  ours.memos = memos.get(run);
  try {
    return runNode(nodeOf(parser), ours, pos, true);
  } finally {
    if (ours.memos) memos.set(run, ours.memos);
    copyState(ours, theirs);
  }
}

/** For generated code: a parser that a `flatMap` callback uses, from its nodes. */
export function reviveV1(node: object): Parser<unknown> {
  return new Parser(node as Node);
}
