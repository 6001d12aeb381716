// What can be read next at a place in a grammar, as data for the parser to consult while it runs.
import { leftmostChildren } from "../../analysis/check.js";
import { nodeProperty, postorder } from "../../analysis/graph.js";
import { likelyOutcomesOf, viable } from "../../analysis/outcomes.js";
import { ALL, NONE, type CharMask } from "../../core/char-mask.js";
import { childrenOf, type Node } from "../../core/node.js";
import { MAY_START, PASSES, STARTS, type Point } from "./frames.js";

/** The point from which `rest` is still to be read. */
export function pointOf(rest: Node, step = -1): Point {
  const heads = postorder([rest], (node) => (looksAhead(node) ? [] : leftmostChildren(node)));
  const { advances, breaks, stays, misses } = likelyOutcomesOf(rest);
  const sets = heads.reduce(
    (all, node) => (node.kind === "set" ? all | viable(likelyOutcomesOf(node)) : all),
    NONE,
  );
  const flag = (mask: CharMask, bit: number, value: number): number =>
    (mask >> BigInt(bit)) & 1n ? value : 0;
  const flagsOn = (_: unknown, bit: number): number =>
    flag(advances | breaks, bit, flag(sets, bit, STARTS) || MAY_START) | flag(stays, bit, PASSES);
  const { expected, messages } = wordingOf(rest);
  return {
    step,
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
const sizeOf = ({ expected, messages }: Wording): number => expected.length + messages.length;

const wordingOf = nodeProperty(SILENT, deriveWording, (a, b) => sizeOf(a) === sizeOf(b));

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
