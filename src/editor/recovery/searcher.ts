// The parser that carries out a search for a repair, and then skips what the repair says to.
import { nodeProperty } from "../../analysis/graph.js";
import { get, INDEX, newCell, optional, scope, skipMany, UNIT_NODE } from "../../core/build.js";
import { childrenOf, type Cell, type Node } from "../../core/node.js";
import {
  ANY_CHARACTER,
  attempt,
  branch,
  check,
  compute,
  inOrder,
  lookAhead,
  resume,
  value,
} from "../nodes.js";
import { AS_IF_CONSUMED, ATTEMPT_START, FRAME, INSERTED_AT, NOWHERE, REPAIRS, START } from "./registers.js";
import { NO_ATTEMPT } from "./repairs.js";
import * as searches from "./search.js";

/** What the user of a recovering parser wants done as it goes. */
export interface RecoveryHooks {
  /** Runs where something is missing. */
  readonly missing: Node;
  /** Logs the text from the given index to the cursor as skipped. */
  readonly skipped: (start: Node) => Node;
  /** Keeps what a trial does from being seen outside it. */
  readonly isolate: (search: Node) => Node;
}

const SEARCH = newCell();
const PARSER_ID = newCell();
const SKIP_END = newCell();

export const FINISH_TEXT = compute(searches.finishText, get(SEARCH));

const isLess = (a: number, b: number): boolean => a < b;

/** Runs `turn` until it fails, a thousand times at most. A loop would refuse the turns that consume nothing. */
function untilFailure(turn: Node): Node {
  let turns = turn;
  for (let level = 0; level < 5; level++) turns = inOrder(turns, turns, turns, turns);
  return optional(attempt(turns));
}

/** Runs the parser whose id is in `PARSER_ID`. */
function dispatch(parsers: readonly Node[], firstId = 0): Node {
  if (parsers.length === 1) return parsers[0]!;
  const half = parsers.length >> 1;
  const isLow = compute(isLess, get(PARSER_ID), value(firstId + half));
  return branch(
    isLow,
    dispatch(parsers.slice(0, half), firstId),
    dispatch(parsers.slice(half), firstId + half),
  );
}

export const skipTo = (end: Node): Node =>
  scope(SKIP_END, end, skipMany(inOrder(check(isLess, INDEX, get(SKIP_END)), ANY_CHARACTER)));

/** The spans whose edges a parser reads, and which it is not inside. */
const openSpansOf = nodeProperty<readonly Cell[]>(
  [],
  (node, of) => {
    const cells = node.kind === "edge" ? [node.cell] : childrenOf(node).flatMap(of);
    return [...new Set(cells)].filter((cell) => node.kind !== "span" || cell !== node.cell);
  },
  (a, b) => a.length === b.length,
);

/** A part of a grammar, made fit to run apart from what was round it. */
export const detached = (node: Node, original: Node): Node =>
  openSpansOf(original).reduce<Node>(
    (operand, cell) => ({ kind: "span", cell, operand, isTight: true }),
    node,
  );

/** `parsers` go on from the points, and `trivia` is what may follow a token that is skipped. */
export function searcherOf(
  parsers: readonly Node[],
  tokens: readonly Node[],
  trivia: Node,
  { skipped, isolate }: RecoveryHooks,
): Node {
  const search = get(SEARCH);
  const nextFrame = inOrder(
    check(searches.hasFrame, search),
    scope(PARSER_ID, compute(searches.takeParserId, search), dispatch(parsers)),
  );
  const fresh = (body: Node): Node =>
    scope(ATTEMPT_START, value(NO_ATTEMPT), scope(START, NOWHERE, scope(INSERTED_AT, NOWHERE, body)));
  const trial = inOrder(
    check(searches.beginTrial, search, INDEX),
    lookAhead(fresh(untilFailure(nextFrame))),
    compute(searches.endTrial, search, INDEX),
  );

  const [matched, broke] = [searches.noteMatch, searches.noteBreak].map((note) =>
    compute(note, search, INDEX),
  );
  const measure = tokens.map((token) =>
    optional(lookAhead(resume(inOrder(detached(token, token), matched!), broke!))),
  );
  const skipToken = inOrder(
    ...measure,
    skipTo(compute(searches.endMeasuring, search, INDEX)),
    AS_IF_CONSUMED,
  );
  // Trivia that breaks is left to be skipped as a token.
  const skipTrivia = optional(attempt(trivia));

  const trials = untilFailure(trial);
  const explore = inOrder(
    trials,
    skipMany(inOrder(check(searches.skipsAnother, search, INDEX), skipToken, skipTrivia, trials)),
  );
  const skip = scope(START, INDEX, inOrder(skipTo(get(SKIP_END)), skipped(get(START)), skipTrivia));
  return scope(
    SEARCH,
    compute(searches.newSearch, get(REPAIRS), get(FRAME), INDEX),
    inOrder(
      isolate(lookAhead(explore)),
      scope(
        SKIP_END,
        compute(searches.endSearch, search),
        branch(compute(isLess, INDEX, get(SKIP_END)), skip, UNIT_NODE),
      ),
    ),
  );
}
