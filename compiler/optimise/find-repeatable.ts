import { nodeProperty } from "../../src/analysis/graph.js";
import { childrenOf, mapChildren, type Node } from "../../src/core/node.js";
import { isPure, isPureToCall, pureFunction, replaceTerms, type Term } from "../../src/core/term.js";
import { isAnnotation } from "../analysis/values.js";
import { rewrite, type Program } from "../bindings/program.js";
import { inline } from "./inline.js";
import { applyLaws, LAWS, type Law } from "./laws.js";
import { openCallbacks, type Callbacks } from "./open-callbacks.js";

/** Those of some parsers for which nobody could tell one run from two. */
export function findRepeatable(parsers: readonly Node[], callbacks: Callbacks): Node[] {
  const program = trustLexer(new Map(parsers.map((parser, i) => [String(i), parser])), callbacks);
  // A callback shows itself to be pure only once it has met the tuple that it takes apart.
  const opened = openCallbacks(applyLaws(inline(program), [...Object.values(LAWS), mapInside]), callbacks);
  return parsers.filter((_, i) => !canTell(opened.get(String(i))!));
}

/** attempt(p).map(f) = attempt(p.map(f)), and the same for a label or the like. */
const mapInside: Law = (node) => {
  const [wrapper, second] = node.kind === "sequence" && !node.soft ? node.operands : [];
  if (!wrapper || second || !(wrapper.kind === "attempt" || isAnnotation(wrapper))) return undefined;
  const mapped = mapChildren(node, () => wrapper.operand);
  return { ...wrapper, operand: mapInside(mapped) ?? LAWS.composition(mapped) ?? mapped };
};

/** Marks the lexer's functions as pure, whatever they do inside. */
function trustLexer(program: Program, callbacks: Callbacks): Program {
  const trust = (term: Term): Term =>
    replaceTerms(term, (each) => (callbacks.isLexers(each) ? pureFunction(undefined) : undefined));
  return rewrite(program, (node) => {
    if (node.kind === "sequence") return { ...node, combine: trust(node.combine) };
    return node.kind === "filter"
      ? { ...node, accept: trust(node.accept), message: trust(node.message) }
      : node;
  });
}

const canTell = nodeProperty<boolean>(
  false,
  (node, of) => tells(node) || childrenOf(node).some(of),
  Object.is,
);

/** Whether a node itself would show a second run. One that throws does so the first time. */
function tells(node: Node): boolean {
  switch (node.kind) {
    case "pure":
      return !isPure(node.value);
    case "sequence":
      return !isPureToCall(node.combine);
    case "loop":
      return !isPureToCall(node.step);
    case "filter": {
      // A message that is worked out from the value might be one that note-order.ts looks for.
      const isComputed = node.message.kind === "lambda" && node.message.body.kind !== "value";
      return !isPureToCall(node.accept) || !isPureToCall(node.message) || isComputed;
    }
    default:
      return ["recover", "report", "quiet", "resume", "memo", "debug", "flatMap"].includes(node.kind);
  }
}
