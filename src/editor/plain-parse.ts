// Parses as the grammar says, and keeps the errors that `parse` would have given, where it would have failed.
import { leftmostChildren } from "../analysis/check.js";
import { nodeProperty } from "../analysis/graph.js";
import { choice, get, newCell, pick, scope, UNIT_NODE } from "../core/build.js";
import { mapChildren, type Node } from "../core/node.js";
import { lambda, UNDEFINED } from "../core/term.js";
import type { Recovered, Run } from "../runtime/run.js";
import type { LogEntry } from "./entries.js";
import { LOG_MISSING, withLog } from "./log.js";
import { compute, END_OF_INPUT, lookAhead, rewriteAs, rewriteUp, RUN } from "./nodes.js";

/** What came of a parse: its log if it got to the end of the text, and its errors. */
export interface LoggedParse {
  readonly log: LogEntry | undefined;
  readonly errors: Recovered | undefined;
}

/**
 * A `required` can keep an error before the whole grammar misses. To catch that miss takes such errors back, so they
 * are noted here as they come.
 */
interface Kept {
  errors: Recovered | undefined;
}

const KEPT = newCell();

const nothingKept = (): Kept => ({ errors: undefined });

function keepErrors(kept: Kept, { errors }: Run): void {
  kept.errors = errors;
}

function afterParse(logged: [unknown, LogEntry] | undefined, { errors }: Run): LoggedParse {
  return { log: logged?.[1], errors };
}

function afterMiss(_: unknown, { errors }: Run, kept: Kept): LoggedParse {
  return { log: undefined, errors: kept.errors ? { error: errors!.error, earlier: kept.errors } : errors };
}

/** Yields a `LoggedParse`, and consumes nothing. */
export function plainParse(grammar: Node): Node {
  const withMissing = rewriteUp(grammar, (node) =>
    node.kind === "report" ? pick(0, node, LOG_MISSING) : node,
  );
  const operand = keepingErrors(pick(0, withLog(withMissing), END_OF_INPUT));
  const fallback = lambda(1, () => UNDEFINED);
  const parse = choice([
    compute(afterParse, { kind: "recover", operand, skip: UNIT_NODE, fallback }, RUN),
    compute(afterMiss, { kind: "report", fallback }, RUN, get(KEPT)),
  ]);
  return scope(KEPT, compute(nothingKept), lookAhead(parse));
}

const startsWithReport = nodeProperty<boolean>(
  false,
  (node, of) => node.kind === "report" || node.kind === "flatMap" || leftmostChildren(node).some(of),
  Object.is,
);

/** Whether a child that misses, before anything is consumed, makes its parent miss with no backtracking. */
function passesOnMiss(parent: Node, child: Node): boolean {
  switch (parent.kind) {
    case "choice":
      return child === parent.operands.at(-1);
    case "loop": {
      const needsItem = parent.min > 0 || parent.until !== undefined || parent.times !== undefined;
      return child === parent.initial || (child === parent.item && needsItem);
    }
    case "sequence":
      return !parent.soft;
    case "recover":
      return child === parent.operand;
    default:
      return !["attempt", "lookAhead", "notFollowedBy"].includes(parent.kind);
  }
}

/** Notes the errors after each part that may start with a `required`, and that the grammar cannot backtrack over. */
function keepingErrors(root: Node): Node {
  if (!startsWithReport(root)) return root;
  const keep = compute(keepErrors, get(KEPT), RUN);
  return rewriteAs<boolean>(root, true, (node, isFinal, rewritten) =>
    mapChildren(node, (child) =>
      isFinal && passesOnMiss(node, child) && startsWithReport(child)
        ? pick(0, rewritten(child, true), keep)
        : rewritten(child, false),
    ),
  );
}
