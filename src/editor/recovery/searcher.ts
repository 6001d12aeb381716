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
import type { Point } from "./frames.js";
import {
  AS_IF_CONSUMED,
  ATTEMPT_START,
  consuming,
  FRAME,
  INSERTED_AT,
  NOWHERE,
  REPAIRS,
  START,
} from "./registers.js";
import { NO_ATTEMPT } from "./repairs.js";
import * as searches from "./search.js";
import { mayBreak } from "./shapes.js";

/** What the user of a tolerant parser wants done as it goes. */
export interface RecoveryHooks {
  /** Runs where something is missing. */
  readonly missing: Node;
  /** Logs the text from the given index to the cursor as skipped. */
  readonly skipped: (start: Node) => Node;
  /** Keeps what a trial does from being seen outside it. */
  readonly isolate: (search: Node) => Node;
}

const SEARCH = newCell();
const POINT = newCell();
const SKIP_END = newCell();

export const FINISH_TEXT = compute(searches.finishText, get(SEARCH));

const isLess = (a: number, b: number): boolean => a < b;

/** Runs `turn` until it fails, a thousand times at most. A loop would refuse the turns that consume nothing. */
function untilFailure(turn: Node): Node {
  let turns = turn;
  for (let level = 0; level < 5; level++) turns = inOrder(turns, turns, turns, turns);
  return optional(attempt(turns));
}

const isIdBelow = ({ parserId }: Point, id: number): boolean => parserId < id;
const repeats = (point: Point): boolean | undefined => point.repeats;

/** Runs the parser of the point in `POINT`, which it finds by binary search. */
function dispatch(parsers: readonly Node[], firstId = 0): Node {
  if (parsers.length === 1) return parsers[0]!;
  const half = parsers.length >> 1;
  return branch(
    compute(isIdBelow, get(POINT), value(firstId + half)),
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

/** Tries out the next repair at the cursor, and consumes nothing. It fails if there is none left to try. */
function trialOf(parsers: readonly Node[]): Node {
  const search = get(SEARCH);
  const once = dispatch(parsers);
  const goOn = branch(compute(repeats, get(POINT)), skipMany(inOrder(consuming(once), AS_IF_CONSUMED)), once);
  const nextPoint = inOrder(
    check(searches.hasFrame, search),
    scope(POINT, compute(searches.takePoint, search), goOn),
  );
  const afresh = (body: Node): Node =>
    scope(ATTEMPT_START, value(NO_ATTEMPT), scope(START, NOWHERE, scope(INSERTED_AT, NOWHERE, body)));
  return inOrder(
    check(searches.beginTrial, search, INDEX),
    lookAhead(afresh(untilFailure(nextPoint))),
    compute(searches.endTrial, search, INDEX),
  );
}

/** Skips whichever of the tokens reads farthest. */
function skipLongest(tokens: readonly Node[]): Node {
  const matched = compute(searches.noteMatch, get(SEARCH), INDEX);
  const broke = compute(searches.noteBreak, get(SEARCH), INDEX);
  const measure = (token: Node): Node => {
    const read = inOrder(detached(token, token), matched);
    return optional(lookAhead(mayBreak(token) ? resume(read, broke) : read));
  };
  return inOrder(
    ...tokens.map(measure),
    skipTo(compute(searches.endMeasuring, get(SEARCH), INDEX)),
    AS_IF_CONSUMED,
  );
}

/** What a search needs of a grammar. */
export interface SearchedGrammar {
  /** The parser that goes on from each point, by its id. */
  readonly trialParsers: readonly Node[];
  readonly tokens: readonly Node[];
  /** What may follow a token that is skipped. */
  readonly trivia: Node;
  readonly registers: readonly Cell[];
}

export function searcherOf(
  { trialParsers, tokens, trivia, registers }: SearchedGrammar,
  { skipped, isolate }: RecoveryHooks,
): Node {
  const search = get(SEARCH);
  // Trivia that breaks is left to be skipped as a token.
  const skipTrivia = optional(attempt(trivia));
  const trials = untilFailure(trialOf(trialParsers));
  const explore = inOrder(
    trials,
    skipMany(inOrder(check(searches.skipsAnother, search, INDEX), skipLongest(tokens), skipTrivia, trials)),
  );
  // Without copies of its own, a search would count as writing them all, and every choice would have to save them.
  const withOwnRegisters = registers.reduce((body, cell) => scope(cell, get(cell), body), explore);
  const skip = scope(START, INDEX, inOrder(skipTo(get(SKIP_END)), skipped(get(START)), skipTrivia));
  const carryOut = scope(
    SKIP_END,
    compute(searches.endSearch, search),
    branch(compute(isLess, INDEX, get(SKIP_END)), skip, UNIT_NODE),
  );
  return scope(
    SEARCH,
    compute(searches.newSearch, get(REPAIRS), get(FRAME), INDEX),
    inOrder(isolate(lookAhead(withOwnRegisters)), carryOut),
  );
}
