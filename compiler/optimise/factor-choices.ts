// Left-factoring: choice(attempt(seq(p, q)), seq(p, r)) reads p once, and then chooses between q and r. Where p
// holds the choice itself, that turns exponential time into linear. A second reading of p would only have taken
// the same notes again, so this comes before the error table is built.
import { effectsOf } from "../../src/analysis/effects.js";
import { outcomesOf } from "../../src/analysis/outcomes.js";
import { choice, get, newCell, pick, put, scope, UNIT_NODE } from "../../src/core/build.js";
import { childrenOf, type Node, type NodeOf } from "../../src/core/node.js";
import { isInert } from "../analysis/values.js";
import { nodesOf, rewrite, type Program } from "../bindings/program.js";
import { findRepeatable } from "./find-repeatable.js";
import type { Callbacks } from "./open-callbacks.js";

export function factorChoices(program: Program, callbacks: Callbacks): Program {
  const nodes = nodesOf(program);
  const attempts = nodes.flatMap((node) => (node.kind === "choice" ? attemptsReadAgain(node) : []));
  if (attempts.length === 0 || doesOrderOfNotesMatter(nodes)) return program;
  const repeatable = new Set(findRepeatable(attempts, callbacks));
  return rewrite(program, (node, original) => {
    if (repeatable.has(original)) repeatable.add(node);
    return node.kind === "choice" ? factor(node, repeatable) : node;
  });
}

/** An `opening` rewords the last note if that has its message, which as a rule only its own closer can give. */
function doesOrderOfNotesMatter(nodes: readonly Node[]): boolean {
  const openings = nodes.filter((node) => node.kind === "opening").filter(({ message }) => message);
  const closerOf = (node: Node): Node =>
    node.kind === "explain" ? node : closerOf(childrenOf(node).at(-1)!);
  const closers = new Set(openings.map(closerOf));
  const messages = new Set(openings.map(({ message }) => message));
  return nodes.some((node) =>
    node.kind === "explain"
      ? messages.has(node.text) && !closers.has(node)
      : node.kind === "fail" && messages.has(node.message),
  );
}

/** A parser, the one that it starts with, and so on inwards. It stops at a label or the like, which changes notes. */
function leadingParsers(node: Node): Node[] {
  const first = firstPartOf(node);
  return first ? [node, ...leadingParsers(first)] : [node];
}

function firstPartOf(node: Node): Node | undefined {
  if (node.kind === "sequence") return node.soft ? undefined : node.operands.find((each) => !isInert(each));
  if (node.kind === "rule") return node.nests ? undefined : node.body;
  return node.kind === "attempt" ? node.operand : undefined;
}

/** The outermost `attempt` of a parser that would give back its `start`. */
function attemptAround(start: Node, node: Node): Node | undefined {
  const starts = leadingParsers(node);
  return starts.slice(0, starts.indexOf(start)).find((each) => each.kind === "attempt");
}

/** The largest parser that two start with. */
function sharedStart(one: Node, other: Node | undefined): Node | undefined {
  const others = other ? leadingParsers(other) : [];
  return leadingParsers(one).find((each) => others.includes(each));
}

function attemptsReadAgain({ operands }: NodeOf<"choice">): Node[] {
  return operands.flatMap((one, i) => {
    const start = sharedStart(one, operands[i + 1]);
    return (start && attemptAround(start, one)) ?? [];
  });
}

/** Makes one alternative of each row of them that shares a start. It adds to `repeatable` the attempts that it makes. */
function factor(node: NodeOf<"choice">, repeatable: Set<Node>): Node {
  const factored: Node[] = [];
  for (let left = node.operands; left.length > 0;) {
    const start = sharedStart(left[0]!, left[1]);
    const row = start ? rowSharing(start, left, repeatable) : [];
    factored.push(row.length > 1 ? readOnce(start!, row, repeatable) : left[0]!);
    left = left.slice(Math.max(row.length, 1));
  }
  return factored.length > 1 ? { ...node, operands: factored } : factored[0]!;
}

/** The first of some alternatives, as far as each would read `start` after the one before had given it back. */
function rowSharing(start: Node, alternatives: readonly Node[], repeatable: Set<Node>): Node[] {
  const row: Node[] = [];
  for (const each of alternatives) {
    if (!leadingParsers(each).includes(start) || !canTakeOut(start, each)) break;
    row.push(each);
    if (!repeatable.has(attemptAround(start, each)!)) break;
  }
  return row;
}

function readOnce(start: Node, row: readonly Node[], repeatable: Set<Node>): Node {
  const cell = newCell();
  const operands = row.map((each) => withStart(each, start, get(cell), repeatable));
  const rests = factor(choice(operands) as NodeOf<"choice">, repeatable);
  if (!attemptAround(start, row.at(-1)!)) return scope(cell, start, rests);
  // If all the rests miss, the start is given back too.
  const whole = pick(1, put(cell, { kind: "attempt", operand: start }), rests) as NodeOf<"sequence">;
  return scope(cell, UNIT_NODE, { ...whole, soft: true });
}

/** Whether a parser means the same if its `start` is read before it. */
function canTakeOut(start: Node, node: Node): boolean {
  if (node === start) return true;
  const first = firstPartOf(node)!;
  if (node.kind !== "sequence") return canTakeOut(start, first);
  const at = node.operands.indexOf(first);
  const isUnchanged = (each: Node): boolean =>
    each.kind === "pure" || (each.kind === "get" && !effectsOf(start).writes.includes(each.cell));
  // A failure after the attempt has matched must not come to look like one of the attempt's own.
  const isSettled =
    !attemptAround(start, first) ||
    !outcomesOf(withStart(first, start, UNIT_NODE)).stays ||
    node.operands.slice(at + 1).every((each) => !outcomesOf(each).misses);
  return node.operands.slice(0, at).every(isUnchanged) && isSettled && canTakeOut(start, first);
}

/** A copy of a parser, with `value` in place of its `start`. */
function withStart(node: Node, start: Node, value: Node, repeatable = new Set<Node>()): Node {
  if (node === start) return value;
  const first = firstPartOf(node)!;
  const rest = withStart(first, start, value, repeatable);
  if (node.kind === "sequence")
    return { ...node, operands: node.operands.with(node.operands.indexOf(first), rest) };
  if (node.kind === "rule") return rest;
  const attempt: Node = { kind: "attempt", operand: rest };
  if (repeatable.has(node)) repeatable.add(attempt);
  return attempt;
}
