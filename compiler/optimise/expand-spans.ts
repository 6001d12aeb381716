// Turns trivia and spans into registers, so that no later pass need know of them.
import { effectsOf, holds, meetsTrivia } from "../../src/analysis/effects.js";
import { leftmostChildren } from "../../src/analysis/leftmost.js";
import { nodeProperty } from "../../src/analysis/graph.js";
import { outcomesOf } from "../../src/analysis/outcomes.js";
import { bind, choice, get, OFFSET, pick, pure, put, scope, sequence } from "../../src/core/build.js";
import type { Cell, Node, NodeOf } from "../../src/core/node.js";
import { constant } from "../../src/core/term.js";
import * as spans from "../../src/runtime/spans.js";
import { nodesOf, rewrite, type Program } from "../bindings/program.js";
import { LEAVE_TRIVIA, POSITION_OF, pureHelper, TRIVIA_TEXT } from "./builtins.js";

/** The latest run of trivia. */
const TRIVIA_START: Cell = { kind: "cell" };
const TRIVIA_END: Cell = { kind: "cell" };
/** Where the trivia at the start of a span ends. Only spans that can start with trivia have it. */
const LEAD: Cell = { kind: "cell" };

const compute = (helper: (...args: never[]) => unknown, ...args: Node[]): Node =>
  sequence(pureHelper(helper.name), ...args);
const tokenEnd = (at: Node): Node => compute(spans.tokenEnd, get(TRIVIA_START), get(TRIVIA_END), at);

const TRIVIA_BEFORE = sequence(TRIVIA_TEXT, tokenEnd(OFFSET), OFFSET);
const NOWHERE = pure(constant(-1));

const startsWithTrivia = nodeProperty<boolean>(
  false,
  (node, of) =>
    node.kind === "trivia" ||
    (node.kind === "flatMap" && !!outcomesOf(node.operand).stays) ||
    leftmostChildren(node, outcomesOf).some(of),
  Object.is,
);

/** An export that never asks where the trivia is gets the code that it would have without the marks. */
export function expandSpans(program: Program): Program {
  // A parser from flatMap may ask too.
  const asks = (root: Node): boolean => holds(root, "span", "triviaBefore", "flatMap");
  const exportsThat = (test: (root: Node) => boolean): Program =>
    new Map([...program].filter(([, root]) => test(root)));
  const plain = exportsThat((root) => !asks(root));
  const expanded = new Map([
    ...rewrite(plain, (node) => (node.kind === "trivia" ? node.operand : node)),
    ...track(exportsThat(asks)),
  ]);
  return new Map([...program.keys()].map((name) => [name, expanded.get(name)!]));
}

function track(program: Program): Program {
  const nodes = nodesOf(program);
  const leading = new Set(
    nodes.flatMap((node) =>
      node.kind === "span" && !node.isTight && startsWithTrivia(node) ? [node.cell] : [],
    ),
  );
  const hasLead = leading.size > 0;
  const tracked = rewrite(program, (node, original): Node => {
    switch (node.kind) {
      case "trivia":
        return markTrivia(node.operand, movesRegisters((original as typeof node).operand), hasLead);
      case "triviaBefore":
        return TRIVIA_BEFORE;
      case "span":
        return scope(node.cell, OFFSET, leading.has(node.cell) ? withLead(node.operand) : node.operand);
      case "edge":
        return edge(node, leading.has(node.cell));
      case "memo":
        return meetsTrivia(original) ? standardised(node, hasLead) : node;
      case "flatMap":
        return { ...node, trivia: [TRIVIA_START, TRIVIA_END, LEAD] };
      default:
        return node;
    }
  });
  const withRegisters = (root: Node): Node =>
    effectsOf(root).uses.reduce((body, cell) => scope(cell, NOWHERE, body), root);
  // The next record of a stream may ask for the trivia with which this one ends.
  const handingOn = (name: string, root: Node): Node =>
    holds(program.get(name)!, "triviaBefore", "flatMap")
      ? pick(0, root, sequence(LEAVE_TRIVIA, TRIVIA_BEFORE))
      : root;
  return new Map([...tracked].map(([name, root]) => [name, withRegisters(handingOn(name, root))]));
}

/** Whether a parser may write the registers of trivia. A `memo` does so to put them in a standard form. */
const movesRegisters = (node: Node): boolean =>
  holds(node, "trivia", "flatMap") || (holds(node, "memo") && meetsTrivia(node));

/** Runs the operand, and then notes that what it consumed is trivia. If it moves the registers, they are read first. */
function markTrivia(operand: Node, isMoving: boolean, hasLead: boolean): Node {
  const marked = (node: Node, start: Node, runStart: Node): Node =>
    pick(
      0,
      node,
      put(TRIVIA_START, runStart),
      put(TRIVIA_END, OFFSET),
      ...(hasLead ? [put(LEAD, compute(spans.movedLead, get(LEAD), start, OFFSET))] : []),
    );
  return whenConsuming(operand, (node) =>
    bind(OFFSET, (start) =>
      isMoving
        ? bind(tokenEnd(start), (from) => marked(node, start, from))
        : marked(node, start, tokenEnd(start)),
    ),
  );
}

/** Most tokens have no trivia after them. So for a loop that may have no turns, only the case with some is wrapped. */
function whenConsuming(node: Node, wrap: (node: Node) => Node): Node {
  if (node.kind === "hide" || node.kind === "label")
    return { ...node, operand: whenConsuming(node.operand, wrap) };
  if (node.kind === "rule" && !node.nests && !holds(node, "memo"))
    return { ...node, body: whenConsuming(node.body!, wrap) };
  if (
    node.kind === "sequence" &&
    !node.soft &&
    node.operands.filter((each) => !onlyYields(each)).length === 1
  )
    return {
      ...node,
      operands: node.operands.map((each) => (onlyYields(each) ? each : whenConsuming(each, wrap))),
    };
  const mayBeEmpty = node.kind === "loop" && node.min === 0 && node.max > 0 && !node.until;
  return mayBeEmpty && onlyYields(node.initial)
    ? choice([wrap({ ...node, min: 1 }), node.initial])
    : wrap(node);
}

/** It only yields a value that takes no work. */
const onlyYields = (node: Node): boolean =>
  node.kind === "rule"
    ? !node.nests && onlyYields(node.body!)
    : node.kind === "place" || (node.kind === "pure" && node.value.kind === "value");

/** An outer span that has read only trivia starts where this one does, so the two share a lead. */
function withLead(operand: Node): Node {
  const shared: Node = { kind: "rule", body: operand };
  const test = compute(spans.isLeading, get(LEAD), OFFSET);
  return { kind: "branch", test, yes: shared, no: scope(LEAD, OFFSET, shared) };
}

function edge({ cell, side, unit }: NodeOf<"edge">, hasLead: boolean): Node {
  const begin = get(cell);
  const start = hasLead ? compute(spans.spanStart, begin, get(LEAD), OFFSET) : begin;
  const end = compute(spans.spanEnd, begin, get(TRIVIA_START), get(TRIVIA_END), OFFSET);
  const offset = side === "start" ? start : end;
  return unit === "offset" ? offset : sequence(POSITION_OF, offset);
}

/** Puts the trivia in a standard form, so that the way here does not keep a `memo` from finding an entry. */
function standardised(memo: Node, hasLead: boolean): Node {
  const body = hasLead ? withLead(memo) : memo;
  return pick(2, put(TRIVIA_START, tokenEnd(OFFSET)), put(TRIVIA_END, OFFSET), body);
}
