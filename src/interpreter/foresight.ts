// What one character tells of a parser. It is worked out apart from the compiler's analysis, so that the random test
// checks each against the other.
import { countsOn } from "../analysis/outcomes.js";
import { maskOf } from "../core/char-mask.js";
import { alternativesOf, type Node } from "../core/node.js";
import { isPure, isPureToCall } from "../core/term.js";

/**
 * How a parser is sure to end: it succeeds without consuming, or it misses. Either way it looks at no later
 * character, and does nothing that could be noticed but take notes.
 */
type Ending = "stays" | "misses" | undefined;

/** It may be asked when the stack is nearly full. What lies deeper has shortlists of its own. */
const DEEPEST = 24;

/** For each parser, whether it is sure to miss in that way if the next character has this ASCII code. */
export function sureMisses(nodes: readonly Node[], code: number): boolean[] {
  const known = new Map<Node, Ending>();
  const endingOf = (node: Node, depth: number): Ending => {
    if (!known.has(node) && depth <= DEEPEST)
      known.set(
        node,
        foresee(node, code, (child) => endingOf(child, depth + 1)),
      );
    return known.get(node);
  };
  return nodes.map((node) => endingOf(node, 0) === "misses");
}

function foresee(node: Node, code: number, of: (child: Node) => Ending): Ending {
  /** For a node that does something unforeseen once this child has succeeded. */
  const ifMissing = (child: Node): Ending => (of(child) === "misses" ? "misses" : undefined);
  /** How the first of the children ends that does not end in the `usual` way. */
  const firstUnlike = (usual: Ending, children: readonly Node[]): Ending => {
    for (const child of children) {
      const ending = of(child);
      if (ending !== usual) return ending;
    }
    return usual;
  };
  switch (node.kind) {
    case "pure":
      return isPure(node.value) ? "stays" : undefined;
    case "place":
    case "get":
    case "edge":
    case "triviaBefore":
      return "stays";
    case "fail":
      return "misses";
    case "literal":
      return node.words.some((word) => word === "" || word.charCodeAt(0) === code) ? undefined : "misses";
    case "set":
      return (node.set.members | node.set.unsettled) & maskOf(code) ? undefined : "misses";
    case "sequence": {
      const ending = firstUnlike("stays", node.operands);
      return ending === "stays" && !isPureToCall(node.combine) ? undefined : ending;
    }
    case "choice":
      return firstUnlike("misses", alternativesOf(node));
    case "scope":
      return firstUnlike("stays", [node.initial, node.body]);
    case "notFollowedBy":
      return ifMissing(node.operand) && "stays";
    case "loop": {
      const initial = of(node.initial);
      if (initial !== "stays") return initial;
      if (node.until || node.times || node.max === 0) return undefined;
      return ifMissing(node.item) && (node.min > 0 ? "misses" : "stays");
    }
    case "attempt":
    case "lookAhead":
    case "hide":
    case "label":
    case "explain":
    case "context":
    case "opening":
    case "trivia":
    case "span":
      return of(node.operand);
    case "branch":
      return ifMissing(node.test);
    case "filter":
    case "put":
    case "flatMap":
    case "recover":
    case "resume":
      return ifMissing(node.operand);
    case "rule":
      // Entering it may be past `maxDepth`.
      return node.nests && countsOn(node) & maskOf(code) ? undefined : of(node.body!);
    case "regex":
    case "memo":
    case "debug":
    case "quiet":
    case "report":
      return undefined;
  }
}
