// What can be said of a parser's value before it runs.
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import { constant, isPureToCall, type Term, type Variable } from "../../src/core/term.js";

const ANNOTATIONS = ["label", "hide", "explain", "context", "opening"] as const;
type Annotation = (typeof ANNOTATIONS)[number];

/** Whether a node only changes what errors say. Compiled code takes no notes, so there it is just its operand. */
export const isAnnotation = (
  node: Node,
): node is Node & { readonly kind: Annotation; readonly operand: Node } =>
  ANNOTATIONS.some((kind) => kind === node.kind);

/** Whether a node always succeeds, and does nothing but yield a value. */
export const isInert = (node: Node): boolean =>
  node.kind === "place" || node.kind === "get" || (node.kind === "pure" && node.value.kind === "value");

/** The child whose value a node passes on as it is, if there is one. */
export function sourceOf(node: Node): Node | undefined {
  if (node.kind === "sequence" && node.combine.kind === "lambda") {
    return node.operands[node.combine.params.indexOf(node.combine.body as Variable)];
  }
  const passesOn = isAnnotation(node) || node.kind === "attempt" || (node.kind === "rule" && !node.nests);
  return passesOn ? childrenOf(node)[0] : undefined;
}

/** The term that makes a parser's value, if one term always does. */
export function resultOf(parser: Node): Term | undefined {
  let node = parser;
  for (let source = sourceOf(node); source; source = sourceOf(node)) node = source;
  if (node.kind === "literal") return node.words.length === 1 ? constant(node.words[0]) : undefined;
  if (node.kind === "sequence") return node.combine.kind === "lambda" ? node.combine.body : undefined;
  return node.kind === "pure" ? node.value : undefined;
}

/** The same for each alternative of a choice, at any depth. */
export function resultsOf(parser: Node): (Term | undefined)[] {
  const sourcesOf = (node: Node): readonly Node[] =>
    node.kind === "choice" ? node.operands : [sourceOf(node) ?? []].flat();
  return postorder([parser], sourcesOf)
    .filter((node) => sourcesOf(node).length === 0)
    .map(resultOf);
}

/** The node that does the matching, under wrappers that do nothing but change its value or its errors. */
export function matcherOf(node: Node): Node {
  if (isAnnotation(node)) return matcherOf(node.operand);
  if (node.kind !== "sequence" || !isPureToCall(node.combine)) return node;
  const [only, second] = node.operands.filter((operand) => !isInert(operand));
  return only && !second ? matcherOf(only) : node;
}
