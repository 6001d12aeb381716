// Where a rule gives back input that it has read, in a few words.
import { postorder } from "../../src/analysis/graph.js";
import { outcomesOf } from "../../src/analysis/outcomes.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import { quoteText } from "../../src/runtime/message.js";
import { matcherOf } from "../analysis/values.js";

/** The name of a node, if it is one of the user's rules. */
export type RuleName = (node: Node) => string | undefined;

export const WITHIN_A_TOKEN = "within a token";

/** How many of the parts that are given back are named. */
const MOST_PARTS = 3;

/** To look at the next character is no more than any choice does. */
const isOneCharacter = (node: Node): boolean =>
  node.kind === "set" || (node.kind === "literal" && node.words.every((word) => [...word].length <= 1));

/** The combinator with which a node can rewind the cursor. */
function rewinderOf(node: Node): string | undefined {
  if (node.kind === "lookAhead" || node.kind === "notFollowedBy")
    return isOneCharacter(matcherOf(node.operand)) ? undefined : node.kind;
  if (node.kind === "sequence") return node.soft ? "soft" : undefined;
  // An operand that cannot fail after consuming leaves nothing to give back.
  return node.kind === "attempt" && outcomesOf(node.operand).breaks ? node.kind : undefined;
}

/** Each way in which a rule backtracks, leaving aside the other rules that it uses. */
export function backtrackingOf(rule: Node, nameOf: RuleName): string[] {
  const isOther = (node: Node): boolean => node !== rule && nameOf(node) !== undefined;
  const ownParts = (root: Node): Node[] =>
    postorder([root], (node) => (isOther(node) ? [] : childrenOf(node)));
  // The lexer's tokens backtrack inside, but never by more than their own length.
  const isToken = (node: Node): boolean =>
    (node.kind === "label" || node.kind === "trivia") &&
    !ownParts(node).some((each) => isOther(each) || isNesting(each));

  const outline = (roots: readonly Node[]): string[] => {
    const isLeaf = (node: Node): boolean => isOther(node) || isToken(node) || node.kind === "hide";
    return postorder(roots, (node) => (isLeaf(node) ? [] : childrenOf(node))).flatMap((node) =>
      isOther(node) ? [nameOf(node)!] : wordsFor(node, isToken(node)),
    );
  };
  const describe = (node: Node): string => {
    // A soft sequence rewinds only if its last operand consumes nothing.
    const givenBack = node.kind === "sequence" ? node.operands.slice(0, -1) : childrenOf(node);
    const parts = [...new Set(outline(givenBack))];
    const shown = parts.length > MOST_PARTS ? [...parts.slice(0, MOST_PARTS), "…"] : parts;
    const unmemoised = postorder(givenBack, (each) => (each.kind === "memo" ? [] : childrenOf(each)));
    return `${rewinderOf(node)}(${shown.join(", ") || "…"})${unmemoised.some(isNesting) ? " over nested input" : ""}`;
  };

  const stops = (node: Node): boolean => isOther(node) || isToken(node) || rewinderOf(node) !== undefined;
  const outermost = postorder([rule], (node) => (stops(node) ? [] : childrenOf(node))).filter(
    (node) => !isOther(node),
  );
  const inToken = outermost.filter(isToken).some((token) => ownParts(token).some(rewinderOf));
  return [...new Set(outermost.filter(rewinderOf).map(describe)), ...(inToken ? [WITHIN_A_TOKEN] : [])];
}

const isNesting = (node: Node): boolean => node.kind === "rule" && node.nests === true;

function wordsFor(node: Node, isToken: boolean): readonly string[] {
  if (node.kind === "label") return isToken ? [node.text] : [];
  if (node.kind === "literal") return node.words.map(quoteText);
  if (node.kind === "set") return node.set.expected;
  return node.kind === "regex" ? [String(node.pattern)] : [];
}
