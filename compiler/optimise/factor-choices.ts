// Left-factoring: choice(attempt(seq(p, q)), seq(p, r)) reads p once, and then chooses between q and r. Here p is the
// _start_, q and r are the _rests_, and alternatives next to each other that share a start are a _row_. Where p
// holds the choice itself, that turns exponential time into linear. A second reading of p would only have taken
// the same notes again, so this comes before the error table is built.
import { effectsOf } from "../../src/analysis/effects.js";
import { outcomesOf } from "../../src/analysis/outcomes.js";
import { get, newCell, pick, put, scope, UNIT_NODE } from "../../src/core/build.js";
import { ALL } from "../../src/core/char-mask.js";
import type { Node, NodeOf } from "../../src/core/node.js";
import { isInert } from "../analysis/values.js";
import { nodesOf, rewrite, type Program } from "../bindings/program.js";
import { findRepeatable } from "./find-repeatable.js";
import { applyLaws, LAWS } from "./laws.js";
import { doesOrderOfNotesMatter } from "./note-order.js";
import type { Callbacks } from "./open-callbacks.js";

/** The `attempt` nodes in which no callback could tell one run from two. Their copies are added as they are made. */
type Repeatable = Set<Node>;

export function factorChoices(written: Program, callbacks: Callbacks): Program {
  // The alternatives of `p.or(q).or(r)` are neighbours too.
  const program = applyLaws(written, [LAWS.associativity]);
  const attempts = nodesOf(program).flatMap((node) =>
    node.kind === "choice" ? attemptsReadAgain(node) : [],
  );
  if (attempts.length === 0 || doesOrderOfNotesMatter(program)) return written;
  const repeatable: Repeatable = new Set(findRepeatable(attempts, callbacks));
  return rewrite(program, (node, original) => {
    if (repeatable.has(original)) repeatable.add(node);
    return node.kind === "choice" ? factor(node, repeatable) : node;
  });
}

/** A parser, the one that it starts with, and so on inwards. It stops at a label or the like, which changes notes. */
function leadingParsers(node: Node): Node[] {
  const parsers: Node[] = [];
  for (let each: Node | undefined = node; each; each = firstPartOf(each)) parsers.push(each);
  return parsers;
}

function firstPartOf(node: Node): Node | undefined {
  if (node.kind === "sequence") return node.soft ? undefined : node.operands.find((each) => !isInert(each));
  if (node.kind === "rule") return node.nests ? undefined : node.body;
  return node.kind === "attempt" ? node.operand : undefined;
}

/** The sequences, rules and attempts of a parser that hold its `start`, outermost first. */
function layersAround(start: Node, node: Node): Node[] {
  const parsers = leadingParsers(node);
  return parsers.slice(0, parsers.indexOf(start));
}

/** The outermost `attempt` of a parser that would give back its `start`. */
const attemptAround = (start: Node, node: Node): Node | undefined =>
  layersAround(start, node).find((each) => each.kind === "attempt");

/** The largest parser that two start with. */
function sharedStart(one: Node, other: Node | undefined): Node | undefined {
  const others = new Set(other && leadingParsers(other));
  return leadingParsers(one).find((each) => others.has(each));
}

/** The attempts that give back a start which the next alternative then reads. */
function attemptsReadAgain({ operands }: NodeOf<"choice">): Node[] {
  return operands.flatMap((one, i) => {
    const start = sharedStart(one, operands[i + 1]);
    return (start && attemptAround(start, one)) ?? [];
  });
}

/** Makes one alternative of each row. It returns the choice itself if there is none. */
function factor(node: NodeOf<"choice">, repeatable: Repeatable): Node {
  const factored: Node[] = [];
  for (let left = node.operands; left.length > 0;) {
    const start = sharedStart(left[0]!, left[1]);
    const row = start ? rowSharing(start, left, repeatable) : [];
    const taken = left.slice(0, Math.max(row.length, 1));
    const single = row.length > 1 && readOnce(start!, row, repeatable);
    factored.push(...(single ? [single] : taken));
    left = left.slice(taken.length);
  }
  if (factored.length === node.operands.length) return node;
  return factored.length > 1 ? { ...node, operands: factored } : factored[0]!;
}

/** The first of some alternatives, as far as each would read `start` after the one before had given it back. */
function rowSharing(start: Node, alternatives: readonly Node[], repeatable: Repeatable): Node[] {
  const row: Node[] = [];
  for (const each of alternatives) {
    if (!leadingParsers(each).includes(start) || !canTakeOut(start, each)) break;
    row.push(each);
    if (!repeatable.has(attemptAround(start, each)!)) break;
  }
  return row;
}

/** A row as one parser, which keeps the value of its start in a register. `undefined` if that would save no reading. */
function readOnce(start: Node, row: readonly Node[], repeatable: Repeatable): Node | undefined {
  const cell = newCell();
  const operands = row.map((each) => withStart(each, start, get(cell), repeatable));
  const unfactored: NodeOf<"choice"> = { kind: "choice", operands };
  const rests = factor(unfactored, repeatable);
  // Any two uses of `text()`, say, start by taking the cursor. That matters only if more is shared after it.
  if (rests === unfactored && !outcomesOf(start).advances) return undefined;
  if (!attemptAround(start, row.at(-1)!)) return scope(cell, start, rests);
  // If all the rests miss, the start is given back too.
  const whole = pick(1, put(cell, { kind: "attempt", operand: start }), rests) as NodeOf<"sequence">;
  return scope(cell, UNIT_NODE, { ...whole, soft: true });
}

/** Whether a parser means the same if its `start` is read before it. */
function canTakeOut(start: Node, node: Node): boolean {
  const isUnchanged = (each: Node): boolean =>
    each.kind === "pure" || (each.kind === "get" && !effectsOf(start).writes.includes(each.cell));
  // Of the layers so far: whether one is an attempt, and on which characters they read nothing after the start.
  let [hasAttempt, stays] = [false, ALL];
  for (const layer of layersAround(start, node).reverse()) {
    hasAttempt ||= layer.kind === "attempt";
    if (layer.kind !== "sequence") continue;
    const at = layer.operands.indexOf(firstPartOf(layer)!);
    if (!layer.operands.slice(0, at).every(isUnchanged)) return false;
    const later = layer.operands.slice(at + 1).map(outcomesOf);
    // A failure after the attempt has matched must not come to look like one of the attempt's own.
    if (hasAttempt && stays && later.some((each) => each.misses)) return false;
    for (const each of later) stays &= each.stays;
  }
  return true;
}

/** A copy of a parser, with `value` in place of its `start`. */
function withStart(node: Node, start: Node, value: Node, repeatable: Repeatable): Node {
  return layersAround(start, node).reduceRight((inner, layer): Node => {
    if (layer.kind === "rule") return inner;
    if (layer.kind === "sequence")
      return { ...layer, operands: layer.operands.with(layer.operands.indexOf(firstPartOf(layer)!), inner) };
    const attempt: Node = { kind: "attempt", operand: inner };
    if (repeatable.has(layer)) repeatable.add(attempt);
    return attempt;
  }, value);
}
