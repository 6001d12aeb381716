// What can be read next at a place in a grammar, as data for the parser to consult while it runs.
import { leftmostChildren } from "../../analysis/leftmost.js";
import { nodeProperty, postorder } from "../../analysis/graph.js";
import { likelyOutcomesOf, viable } from "../../analysis/outcomes.js";
import { ALL, NONE, type CharMask } from "../../core/char-mask.js";
import { childrenOf, type Node } from "../../core/node.js";
import { MAY_START, PASSES, STARTS, type Point } from "./frames.js";

/** For a point that no trial goes on from. */
const NO_PARSER = -1;

/** The point from which `rest` is still to be read. */
export function pointOf(rest: Node, parserId = NO_PARSER): Point {
  const heads = postorder([rest], (node) => (looksAhead(node) ? [] : leftmostChildren(node)));
  const { advances, breaks, stays, misses } = likelyOutcomesOf(rest);
  // A set is decided by one character, whereas a word or a pattern needs a closer look.
  const sets = heads.reduce(
    (all, node) => (node.kind === "set" ? all | viable(likelyOutcomesOf(node)) : all),
    NONE,
  );
  const flagsOn = (_: unknown, bit: number): number => {
    const isIn = (mask: CharMask): boolean => ((mask >> BigInt(bit)) & 1n) === 1n;
    const start = isIn(sets) ? STARTS : MAY_START;
    return (isIn(advances | breaks) ? start : 0) | (isIn(stays) ? PASSES : 0);
  };
  const { expected, messages } = wordingOf(rest);
  return {
    parserId,
    next: undefined,
    flags: Array.from({ length: ALL.toString(2).length }, flagsOn).join(""),
    words: [...new Set(heads.flatMap((node) => (node.kind === "literal" ? node.words : [])))],
    patterns: [...new Set(heads.flatMap((node) => (node.kind === "regex" ? [node.pattern] : [])))],
    expected,
    messages,
    isOptional: misses === NONE,
  };
}

const looksAhead = ({ kind }: Node): boolean => kind === "lookAhead" || kind === "notFollowedBy";

/** What an error would say if a parser failed without consuming. */
interface Wording {
  readonly expected: readonly string[];
  readonly messages: readonly string[];
}

const SILENT: Wording = { expected: [], messages: [] };
const lengthOf = ({ expected, messages }: Wording): number => expected.length + messages.length;

const wordingOf = nodeProperty(SILENT, deriveWording, (a, b) => lengthOf(a) === lengthOf(b));

function deriveWording(node: Node, of: (child: Node) => Wording): Wording {
  switch (node.kind) {
    case "literal":
    case "regex":
    case "notFollowedBy":
      return { expected: node.expected ?? [], messages: [] };
    case "set":
      return { expected: node.set.expected, messages: [] };
    case "fail":
      return { expected: [], messages: node.message === undefined ? [] : [node.message] };
    case "hide":
      return SILENT;
    case "label":
      return { ...of(node.operand), expected: [node.text] };
    case "explain":
      return together([of(node.operand), { expected: [], messages: [node.text] }]);
    default:
      return together((childrenOf(node).length > 0 ? leftmostChildren(node) : []).map(of));
  }
}

const together = (parts: readonly Wording[]): Wording => ({
  expected: [...new Set(parts.flatMap(({ expected }) => expected))],
  messages: [...new Set(parts.flatMap(({ messages }) => messages))],
});
