// What the skip of a grammar's own `recover` consumes is an error in the tree. But one that passes over a whole
// block for a slip in its first line would empty an editor, so the good items on its later lines are kept.
import { holds } from "../analysis/effects.js";
import { postorder } from "../analysis/graph.js";
import {
  EMPTY_NODE,
  get,
  INDEX,
  INPUT,
  newCell,
  optional,
  pick,
  put,
  replace,
  scope,
} from "../core/build.js";
import { childrenOf, mapChildren, type Node } from "../core/node.js";
import { constant } from "../core/term.js";
import {
  appendLeaf,
  appendLog,
  ERROR,
  startOfTrivia,
  TRIVIA,
  type LogEntries,
  type LogEntry,
} from "./entries.js";
import { ENTRIES, inOwnLog, isMark, LOG, mark } from "./log.js";
import { rewriteDown } from "./copy.js";
import { check, compute, inOrder, lookAhead, quiet, resume, value } from "./nodes.js";
import { isStructure, mayConsume } from "./recovery/shapes.js";

/** An item that was tried at the start of a line. If it broke, that was at `end`, and it has no log. */
interface Salvage {
  readonly triviaStart: number;
  readonly start: number;
  readonly end: number;
  readonly log: LogEntry | undefined;
  readonly earlier: Salvage | undefined;
}

const SALVAGE = newCell();

/** How a node is copied: as it is, without its recovery, or as part of a skip that salvages this item. */
type Variant = "whole" | "strict" | Node;

export function withSkipsLogged(root: Node): Node {
  if (!holds(root, "recover")) return root;
  const items = namedRecovers(root);
  return rewriteDown<Variant>(root, "whole", (node, variant, copyOf) => {
    if (node.kind === "recover") {
      if (variant === "strict") return copyOf(node.operand, variant);
      const skip = holds(node.skip, "trivia")
        ? salvaging(copyOf(node.skip, items.get(node)!))
        : mark(ERROR, node.skip);
      return { ...node, operand: copyOf(node.operand, "whole"), skip };
    }
    if (node.kind === "report" && variant === "strict") return EMPTY_NODE;
    if (typeof variant !== "string") {
      if (node.kind === "trivia" || !mayConsume(node)) return node;
      if (!isStructure(node)) return pick(1, tryToSalvage(copyOf(variant, "strict")), node);
    }
    return mapChildren(node, (child) => copyOf(child, variant));
  });
}

/** For each `recover`, the same with the names that it has been given. */
function namedRecovers(root: Node): Map<Node, Node> {
  const items = new Map<Node, Node>();
  for (const node of postorder([root], childrenOf)) {
    let inner = node;
    while (isMark(inner) || inner.kind === "label") inner = childrenOf(inner).at(-1)!;
    if (inner.kind === "recover" && (inner === node || isMark(node))) items.set(inner, node);
  }
  return items;
}

/** No text is tried twice, which keeps the time linear. */
const startsFreshLine = (input: string, triviaStart: number, index: number, last: Salvage): boolean =>
  index > last.end && /[\r\n]/.test(input.slice(triviaStart, index));

const salvageOf = (
  triviaStart: number,
  start: number,
  [isWhole, log]: [boolean, LogEntry],
  end: number,
  earlier: Salvage,
): Salvage => ({
  triviaStart,
  start,
  end,
  log: isWhole ? log : undefined,
  earlier,
});

function tryToSalvage(item: Node): Node {
  const triviaStart = compute(startOfTrivia, get(ENTRIES), get(LOG), INDEX);
  const isWhole = inOwnLog(resume(replace(item, constant(true)), value(false)));
  const salvage = lookAhead(compute(salvageOf, triviaStart, INDEX, isWhole, INDEX, get(SALVAGE)));
  return quiet(
    optional(inOrder(check(startsFreshLine, INPUT, triviaStart, INDEX, get(SALVAGE)), put(SALVAGE, salvage))),
  );
}

const nothingAt = (index: number): Salvage => ({
  triviaStart: index,
  start: index,
  end: index,
  log: undefined,
  earlier: undefined,
});

function logOfSkip(
  entries: LogEntries,
  before: LogEntry,
  start: number,
  end: number,
  last: Salvage,
): LogEntry {
  const salvaged: Salvage[] = [];
  for (let each: Salvage | undefined = last; each; each = each.earlier)
    if (each.log !== undefined && each.end <= end) salvaged.push(each);
  let [log, covered] = [before, start];
  for (const each of salvaged.reverse()) {
    const triviaStart = Math.max(covered, each.triviaStart);
    log = appendLeaf(entries, log, ERROR, covered, triviaStart);
    log = appendLeaf(entries, log, TRIVIA, triviaStart, each.start);
    log = appendLog(entries, log, each.log!);
    covered = each.end;
  }
  return appendLeaf(entries, log, ERROR, covered, end);
}

/** The value of the skip is dropped at once, since after a repair it may be lost, and the log must not be. */
const salvaging = (skip: Node): Node =>
  scope(
    SALVAGE,
    compute(nothingAt, INDEX),
    put(LOG, compute(logOfSkip, get(ENTRIES), get(LOG), INDEX, pick(1, skip, INDEX), get(SALVAGE))),
  );
