// Parses as the grammar says, and keeps the errors that `parse` would have given, where it would have failed.
import { leftmostChildren } from "../analysis/leftmost.js";
import { nodeProperty } from "../analysis/graph.js";
import { outcomesOf } from "../analysis/outcomes.js";
import { choice, get, INDEX, pick, UNIT_NODE } from "../core/build.js";
import { NONE } from "../core/char-mask.js";
import type { Node } from "../core/node.js";
import type { Memo } from "../runtime/memo.js";
import type { ParseError } from "../runtime/result.js";
import type { Recovered, Run } from "../runtime/run.js";
import { rewriteUp } from "./copy.js";
import type { LogEntries, LogEntry } from "./entries.js";
import { ENTRIES, LOG_MISSING, withLog } from "./log.js";
import { compute, END_OF_INPUT, lookAhead, NO_FALLBACK, RUN } from "./nodes.js";

/** What came of a parse: its log if it got to the end of the text, and its errors. */
export interface LoggedParse {
  readonly log: LogEntry | undefined;
  readonly errors: Recovered | undefined;
}

/** Yields a `LoggedParse`, and consumes nothing. */
export function plainParse(grammar: Node): Node {
  const withMissing = rewriteUp(grammar, (node) =>
    node.kind === "report" ? pick(0, node, LOG_MISSING) : node,
  );
  const whole = pick(0, withLog(withMissing), END_OF_INPUT);
  // To go on after a miss takes back the errors that came before it. A `memo` is the one place that keeps them.
  const operand: Node = mayReportAtStart(whole) ? { kind: "memo", operand: whole } : whole;
  // `recover` makes the error for a failure after consuming, and `report` that for a miss.
  return lookAhead(
    choice([
      compute(afterParse, { kind: "recover", operand, skip: UNIT_NODE, fallback: NO_FALLBACK }, RUN),
      compute(afterMiss, { kind: "report", fallback: NO_FALLBACK }, RUN, get(ENTRIES), INDEX),
    ]),
  );
}

/** Whether a `required` may make an error before anything is consumed. A parser from `flatMap` may hold one. */
const mayReportAtStart = nodeProperty<boolean>(
  false,
  (node, of) =>
    node.kind === "report" ||
    (node.kind === "flatMap" && outcomesOf(node.operand).stays !== NONE) ||
    leftmostChildren(node, outcomesOf).some(of),
  Object.is,
);

function afterParse(logged: [unknown, LogEntry] | undefined, { errors }: Run): LoggedParse {
  return { log: logged?.[1], errors };
}

function afterMiss(_: unknown, run: Run, entries: LogEntries, index: number): LoggedParse {
  let { earlier } = run.errors!;
  for (const error of errorsBeforeMiss(run, entries, index)) earlier = { error, earlier };
  return { log: undefined, errors: { error: run.errors!.error, earlier } };
}

/** The `memo` of the whole grammar is the first to have had this parse's `entries` in a register. */
function errorsBeforeMiss({ memos }: Run, entries: LogEntries, index: number): readonly ParseError[] {
  for (const table of memos?.values() ?? []) {
    const memo = (table as Map<number, Memo>).get(index);
    if (memo?.inputs.includes(entries)) return memo.errors ?? [];
  }
  return [];
}
