// Parses as the grammar says, and keeps the errors that `parse` would have given, where it would have failed.
import { leftmostChildren } from "../analysis/check.js";
import { nodeProperty } from "../analysis/graph.js";
import { choice, EMPTY_NODE, get, newCell, pick, scope, UNIT_NODE } from "../core/build.js";
import { mapChildren, type Node } from "../core/node.js";
import { lambda, UNDEFINED } from "../core/term.js";
import type { Recovered, Run } from "../runtime/run.js";
import type { LogEntry } from "./entries.js";
import { LOG_MISSING, withLog } from "./log.js";
import { compute, END_OF_INPUT, inOrder, lookAhead, quiet, rewriteAs, rewriteUp, RUN } from "./nodes.js";

/** What came of a parse: its log if it got to the end of the text, and its errors. */
export interface LoggedParse {
  readonly log: LogEntry | undefined;
  readonly errors: Recovered | undefined;
}

/** The errors that a `required` had kept when the grammar missed. Catching a miss takes those back. */
interface Kept {
  errors: Recovered | undefined;
}

const KEPT = newCell();

const nothingKept = (): Kept => ({ errors: undefined });

function keepErrors(kept: Kept, { errors }: Run): void {
  kept.errors ??= errors;
}

function outcomeOf(logged: [unknown, LogEntry] | undefined, { errors }: Run, kept: Kept): LoggedParse {
  return { log: logged?.[1], errors: kept.errors ? { error: errors!.error, earlier: kept.errors } : errors };
}

/** Yields an `LoggedParse`, and consumes nothing. */
export function plainParse(grammar: Node): Node {
  const withMissing = rewriteUp(grammar, (node) =>
    node.kind === "report" ? pick(0, node, LOG_MISSING) : node,
  );
  const operand = keepingErrors(pick(0, withLog(withMissing), END_OF_INPUT));
  const fallback = lambda(1, () => UNDEFINED);
  const orError = choice([
    { kind: "recover", operand, skip: UNIT_NODE, fallback },
    { kind: "report", fallback },
  ]);
  return scope(KEPT, compute(nothingKept), lookAhead(compute(outcomeOf, orError, RUN, get(KEPT))));
}

const startsWithReport = nodeProperty<boolean>(
  false,
  (node, of) => node.kind === "report" || node.kind === "flatMap" || leftmostChildren(node).some(of),
  Object.is,
);

/** Follows the parts whose miss is the whole grammar's, as far as a `required` may have come before it. */
function keepingErrors(root: Node): Node {
  if (!startsWithReport(root)) return root;
  const keep = quiet(inOrder(compute(keepErrors, get(KEPT), RUN), EMPTY_NODE));
  return rewriteAs<boolean>(root, true, (node, isFinal, rewritten) => {
    const isCaught =
      ["attempt", "lookAhead", "notFollowedBy", "memo", "recover"].includes(node.kind) ||
      ("soft" in node && node.soft);
    const isFinalIn = (child: Node): boolean => {
      if (node.kind === "choice") return child === node.operands.at(-1);
      if (node.kind === "loop") return child === node.initial || (child === node.item && node.min > 0);
      return !isCaught;
    };
    if (!isFinal || !startsWithReport(node)) return mapChildren(node, (child) => rewritten(child, false));
    return mapChildren(node, (child) =>
      isFinalIn(child) ? choice([rewritten(child, true), keep]) : rewritten(child, false),
    );
  });
}
