// Recovery works on tokens, and a grammar does not say which of its parts are tokens. This finds out.
import { leftmostChildren } from "../../analysis/leftmost.js";
import { holds } from "../../analysis/effects.js";
import { nodeProperty, postorder } from "../../analysis/graph.js";
import { likelyOutcomesOf, outcomesOf } from "../../analysis/outcomes.js";
import { UNIT_NODE } from "../../core/build.js";
import { NONE } from "../../core/char-mask.js";
import { childrenOf, type Node } from "../../core/node.js";
import { usesArgument } from "../../core/term.js";
import { isMark } from "../log.js";

/** Whether a parser is more than a token: it holds trivia, a named rule, recursion, or recovery of its own. */
export const isStructure = nodeProperty<boolean>(
  false,
  (node, of) =>
    node.kind === "trivia" ||
    node.kind === "recover" ||
    node.kind === "report" ||
    isMark(node) ||
    (node.kind === "rule" && node.nests === true) ||
    childrenOf(node).some(of),
  Object.is,
);

export const mayConsume = (node: Node): boolean => likelyOutcomesOf(node).advances !== NONE;
export const mayBeEmpty = (node: Node): boolean => likelyOutcomesOf(node).stays !== NONE;
export const mayMiss = (node: Node): boolean => likelyOutcomesOf(node).misses !== NONE;
export const mayBreak = (node: Node): boolean => likelyOutcomesOf(node).breaks !== NONE;

/** Structure that no text matches, such as a rule with no base case, still consumes once it is repaired. */
const mayMoveOn = (node: Node): boolean => mayConsume(node) || (isStructure(node) && !mayBeEmpty(node));

/** Whether a parser only yields a value or sets a register. */
export const readsNothing = (node: Node): boolean =>
  !mayConsume(node) && !mayMiss(node) && !mayBreak(node) && !holds(node, "report");

/** Only with one of these can a pattern match nothing in one place, and yet not match the empty text. */
const ASSERTION = /\(\?<?[=!]|\\[bB]|\$|(?<!\[)\^/;

const hasAssertion = (node: Node): boolean => node.kind === "regex" && ASSERTION.test(node.pattern.source);

/** Whether a parser may match no text, although the likely outcomes trust its pattern or `flatMap` to consume. */
export const mayProveEmpty = nodeProperty<boolean>(
  false,
  (node, of) =>
    outcomesOf(node).stays !== NONE &&
    (node.kind === "flatMap" || hasAssertion(node) || leftmostChildren(node).some(of)),
  Object.is,
);

export type Consumed = "surely" | "maybe" | "nothing";

/** Whether parts that have all matched will have consumed something. */
export function consumedBy(parts: readonly Node[]): Consumed {
  if (!parts.some(mayMoveOn)) return "nothing";
  return parts.every((part) => mayBeEmpty(part) || mayProveEmpty(part)) ? "maybe" : "surely";
}

/** Whether a parser is a choice that ends in a default. */
export const isOption = (node: Node): boolean =>
  node.kind === "choice" && readsNothing(node.operands.at(-1)!);

/** Whether an error can be found inside a parser, which then needs to know what comes after it. */
export const mayFindError = nodeProperty<boolean>(
  false,
  (node, of) => {
    if (node.kind === "trivia" || !isStructure(node)) return false;
    const children = childrenOf(node);
    const isRequired = (child: Node, i: number): boolean =>
      mayMiss(child) && children.slice(0, i).some(mayMoveOn);
    if (node.kind === "loop" || isOption(node) || children.some(of)) return true;
    return node.kind !== "choice" && children.some(isRequired);
  },
  Object.is,
);

/** Whether the first thing that a parser consumes is sure not to be trivia. */
export const startsWithToken = (root: Node): boolean =>
  postorder([root], (node) => leftmostChildren(node)).every(
    (node) => node.kind !== "trivia" && !hasAssertion(node),
  );

/** What to call a token in an error. */
export function nameOfToken(token: Node): string {
  if (token.kind === "trivia") return "comment";
  for (let node: Node | undefined = token; node; node = childrenOf(node).find(mayConsume)) {
    if (node.kind === "label") return node.text;
    if (node.kind !== "sequence" && node.kind !== "filter") break;
  }
  return "token";
}

/** Those of some parts that a grammar has outside the skips of its `recover`s, which read almost anything. */
export function outsideSkips(parts: readonly Node[], root: Node): Node[] {
  const reached = new Set(
    postorder([root], (node) => (node.kind === "recover" ? [node.operand] : childrenOf(node))),
  );
  return parts.filter((part) => reached.has(part));
}

/** The trivia that most tokens have beside them. */
export function commonestTrivia(root: Node): Node {
  const uses = new Map<Node, number>();
  for (const node of postorder([root], childrenOf).flatMap(childrenOf))
    if (node.kind === "trivia") uses.set(node, (uses.get(node) ?? 0) + 1);
  return [...uses].sort(([, a], [, b]) => b - a)[0]?.[0] ?? UNIT_NODE;
}

/** The parsers whose values a sequence or a loop takes, directly or through other nodes. */
export function usedValues(root: Node): Set<Node> {
  const passed = postorder([root], childrenOf).flatMap((node) => {
    if (node.kind === "sequence") return node.operands.filter((_, i) => usesArgument(node.combine, i));
    return node.kind === "loop" && usesArgument(node.step, 1) ? [node.item] : [];
  });
  return new Set(
    postorder(passed, (node) => (node.kind === "sequence" || node.kind === "loop" ? [] : childrenOf(node))),
  );
}
