import { leftmostChildren } from "../../src/analysis/leftmost.js";
import { postorder } from "../../src/analysis/graph.js";
import { outcomesOf, viable } from "../../src/analysis/outcomes.js";
import { ALL } from "../../src/core/char-mask.js";
import { alternativesOf, childrenOf, flatChildrenOf, type Node, type NodeOf } from "../../src/core/node.js";
import type { Site } from "../../src/core/site.js";
import { quoteText } from "../../src/runtime/message.js";
import { matcherOf } from "../analysis/values.js";
import { needsAnyOf, startsOf } from "./shared-start.js";

export interface Warning {
  readonly reason: string;
  readonly site: Site | undefined;
}

const FLAT_MAP =
  "The parser that flatMap() returns runs on the interpreter, which the output must then import. " +
  "To compile it, keep the value in a register (newRegister), or choose with match() or conditional().";

const FACTOR = "Factor out the common start, or wrap the earlier one in attempt().";

/** What is legal in a checked grammar, but likely to be a mistake or slow. */
export function findWarnings(roots: Iterable<Node>): Warning[] {
  return postorder(roots, flatChildrenOf).flatMap((node): Warning[] => {
    if (node.kind === "flatMap") return [{ reason: FLAT_MAP, site: node.site }];
    // The library's own choices have no site.
    if (node.kind !== "choice" || !node.site) return [];
    const reasons = [deadBranch(alternativesOf(node)), sharedPrefix(node)];
    return reasons.flatMap((reason) => (reason ? [{ reason, site: node.site }] : []));
  });
}

function deadBranch(operands: readonly Node[]): string | undefined {
  let reaching = ALL;
  const earlierWords = new Set<string>();
  const earlierStarts = new Set<Node>();
  for (const [i, operand] of operands.entries()) {
    const which = `Alternative ${i + 1} of this choice can never be reached`;
    const words = leadingLiteral(operand)?.words ?? [];
    const shadows = words.map((word) =>
      [...word]
        .map((_, end, chars) => chars.slice(0, end + 1).join(""))
        .find((start) => earlierWords.has(start)),
    );
    if (words.length > 0 && shadows.every((shadow) => shadow !== undefined)) {
      const advice =
        shadows[0] === words[0]
          ? FACTOR
          : "Put the longer one first, or use stringIn(), which takes the longest.";
      return `${which}: an earlier one takes ${quoteText(shadows[0]!)} from the start of ${quoteText(words[0]!)}. ${advice}`;
    }
    if (!reaching)
      return `${which}: the one before it never fails without consuming. Move that one last, or make it consume.`;
    const outcomes = outcomesOf(operand);
    if (viable(outcomes) && !(viable(outcomes) & reaching)) {
      return `${which}: earlier ones consume every character that it can start with. Move it earlier, or wrap them in attempt().`;
    }
    if (needsAnyOf(operand, earlierStarts)) {
      return `${which}: an earlier one starts with the same parser, and a choice does not go back over consumed input. ${FACTOR}`;
    }
    for (const start of startsOf(operand, true)) earlierStarts.add(start);
    reaching &= outcomes.misses;
    for (const word of leadingLiteral(operand, true)?.words ?? []) earlierWords.add(word);
  }
  return undefined;
}

/** The literal that a node must start with. If `committed`, only one after which it cannot give way. */
function leadingLiteral(outer: Node, committed = false): NodeOf<"literal"> | undefined {
  const node = matcherOf(outer);
  if (node.kind === "literal") return node.words.includes("") ? undefined : node;
  if (node.kind === "attempt" && !(committed && outcomesOf(node.operand).breaks))
    return leadingLiteral(node.operand, committed);
  const isPlain = node.kind === "sequence" && node.operands.length > 0 && !(node.soft && committed);
  return isPlain ? leadingLiteral(node.operands[0]!, committed) : undefined;
}

/** Two alternatives that start with the same recursive rule parse it twice at each level of nesting. */
function sharedPrefix(choice: NodeOf<"choice">): string | undefined {
  const unmemoised = (next: (node: Node) => readonly Node[]) => (node: Node) =>
    node.kind === "memo" ? [] : next(node);
  const leadsBack = (node: Node): boolean => postorder([node], unmemoised(childrenOf)).includes(choice);
  const reparsed = new Set<Node>();
  for (const [i, operand] of alternativesOf(choice).entries()) {
    const starts = postorder([operand], unmemoised(leftmostChildren));
    if (starts.some((node) => reparsed.has(node) && leadsBack(node))) {
      return (
        `Alternative ${i + 1} of this choice parses again a recursive rule that an earlier one gave back, so nested ` +
        "input takes exponential time. Factor out the common start, use chainLeft() or chainRight(), or add memo() to it."
      );
    }
    const rewinds = starts.filter(
      (node) => node.kind === "attempt" || (node.kind === "sequence" && node.soft),
    );
    for (const node of postorder(rewinds, unmemoised(leftmostChildren))) reparsed.add(node);
  }
  return undefined;
}
