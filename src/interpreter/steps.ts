import { effectsOf, holds } from "../analysis/effects.js";
import { postorder } from "../analysis/graph.js";
import { countsOn } from "../analysis/outcomes.js";
import { isReworded } from "../analysis/wording.js";
import { maskOf } from "../core/char-mask.js";
import { callbackOf } from "../core/evaluate.js";
import { alternativesOf, flatChildrenOf, type Node, type NodeOf, type Rule } from "../core/node.js";
import { nodeOf } from "../core/operand.js";
import { prepareFragment, prepareGrammar } from "../rewrite/prepare.js";
import { addContext } from "../runtime/context.js";
import type { Engine } from "../runtime/execute.js";
import { enter, leave, tooDeep } from "../runtime/limits.js";
import { peek } from "../runtime/match.js";
import { type Run } from "../runtime/run.js";
import { reword } from "../runtime/wording.js";
import * as control from "./control.js";
import { journalOf, notesOf } from "./journal.js";
import { loop } from "./loops.js";
import { memo } from "./memo.js";
import { fail, literal, places, pure, regex, set } from "./primitives.js";
import { get, put, scope } from "./registers.js";
import * as reporting from "./reporting.js";
import { sequence } from "./sequences.js";
import { Alternatives } from "./shortlist.js";
import * as spans from "./spans.js";
import { withoutValue } from "./unused.js";
import type { State, Step } from "./state.js";

const steps = new WeakMap<Node, Step>();

/** Checks a grammar, and makes it ready to run. */
export function interpret(written: Node): Engine {
  const root = prepareGrammar(written);
  const rewording = isReworded(root) ? reword : undefined;
  const parse: Engine["parse"] = (run, pos) => {
    run.reword = rewording;
    return runNode(root, run, pos);
  };
  return { parse, usesRegex: holds(root, "regex") };
}

/**
 * Runs a node as a compiled rule would: it returns the value, and leaves its end in `run.end`.
 * `trivia` is what compiled code knows of the trivia so far, and is brought up to date.
 */
export function runNode(written: Node, run: Run, pos: number, isDynamic = false, trivia?: number[]): unknown {
  run.addContext = addContext;
  const node = prepareFragment(written);
  const step = stepFor(node);
  const registers = spans.triviaRegisters(node, run, trivia);
  const state: State = {
    run,
    value: undefined,
    journal: journalOf(run.notes),
    registers,
    tracksTrivia: registers !== undefined,
    spanBegin: pos,
    isDynamic,
    hasUnforeseenUses: false,
  };
  run.end = step(state, pos);
  run.notes = notesOf(state.journal);
  if (registers) spans.handOverTrivia(state, trivia);
  return state.value;
}

function stepFor(root: Node): Step {
  if (!steps.has(root)) {
    // A rule finds its body on first use, which leaves no cycles here.
    const unbuilt = (node: Node): Node[] =>
      node.kind === "rule" ? [] : flatChildrenOf(node).filter((part) => !steps.has(part));
    for (const node of postorder([root], unbuilt)) steps.set(node, build(node));
  }
  return steps.get(root)!;
}

function build(node: Node): Step {
  switch (node.kind) {
    case "pure":
      return pure(node);
    case "fail":
      return fail(node);
    case "literal":
      return literal(node);
    case "set":
      return set(node);
    case "regex":
      return regex(node);
    case "place":
      return places[node.of];
    case "sequence":
      return sequence(node, stepFor);
    case "choice":
      return control.choice(new Alternatives(alternativesOf(node), stepFor));
    case "attempt":
    case "lookAhead":
      return control[node.kind](stepFor(node.operand));
    case "notFollowedBy":
      return control.notFollowedBy(node, stepFor(withoutValue(node.operand)));
    case "loop":
      return loop(node, stepFor);
    case "branch":
      return control.branch(stepFor(node.test), stepFor(node.yes), stepFor(node.no));
    case "scope":
      return scope(node.cell, stepFor(node.initial), stepFor(node.body));
    case "get":
      return get(node);
    case "put":
      return put(node, stepFor(node.operand));
    case "label":
    case "explain":
    case "context":
    case "debug":
      return reporting[node.kind](stepFor(node.operand), node.text);
    case "hide":
      return reporting.hide(node, stepFor(node.operand));
    case "opening":
      return reporting.opening(node, stepFor(node.operand));
    case "filter":
      return reporting.filter(node, stepFor(node.operand));
    case "quiet":
      return reporting.quiet(node, stepFor(node.operand));
    case "resume":
      return reporting.resume(stepFor(node.operand), stepFor(node.skip));
    case "recover":
      return reporting.recover(node, stepFor(node.operand), stepFor(node.skip));
    case "memo":
      return memo(node, stepFor(node.operand));
    case "trivia":
    case "span":
      return spans[node.kind](stepFor(node.operand));
    case "edge":
      return spans.edge(node);
    case "triviaBefore":
      return spans.triviaBefore;
    case "report":
      return reporting.report(node);
    case "flatMap":
      return flatMap(node, stepFor(node.operand));
    case "rule":
      return rule(node);
  }
}

function flatMap(node: NodeOf<"flatMap">, operand: Step): Step {
  const next = callbackOf(node.next);
  return (state, start) => {
    const pos = operand(state, start);
    if (pos < 0) return pos;
    const parser = prepareFragment(nodeOf(next(state.value)));
    const step = stepFor(parser);
    state.hasUnforeseenUses ||= effectsOf(parser).uses.length > 0;
    const wasDynamic = state.isDynamic;
    state.isDynamic = true;
    const end = step(state, pos);
    state.isDynamic = wasDynamic;
    return end;
  };
}

function rule(node: Rule): Step {
  let body: Step = (state, pos) => (body = stepFor(node.body!))(state, pos);
  if (!node.nests) return (state, pos) => body(state, pos);
  return (state, pos) => {
    const outer = state.run.entered;
    if (enter(state.run, pos)) checkDepth(node, state.run, pos);
    const end = body(state, pos);
    leave(state.run, outer);
    return end;
  };
}

/** A rule has been entered past `maxDepth`. That is an error, unless the next character cannot start it. */
function checkDepth(node: Rule, run: Run, pos: number): void {
  if (maskOf(peek(run, pos)) & countsOn(node)) throw tooDeep(run);
}
