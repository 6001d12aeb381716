import { listChoices } from "../runtime/message.js";
import { describeValue, GrammarError } from "./grammar-error.js";
import type { Node } from "./node.js";
import type { Site } from "./site.js";

/** The key of a parser's node. It is registered, so that two copies of the library know each other's parsers. */
export const NODE: unique symbol = Symbol.for("chervil.node");

/** The node of a parser, if the value is one. */
export function nodeBehind(value: unknown): Node | undefined {
  return typeof value === "object" && value !== null ? (value as { [NODE]?: Node })[NODE] : undefined;
}

/** Whether the value is a compiled parser, which can run but not be combined. */
export const isCompiledParser = (value: unknown): boolean =>
  "parsePrefix" in Object(value) && !nodeBehind(value);

/** The node of what must be a parser. */
export function nodeOf(value: unknown, site?: Site): Node {
  const node = nodeBehind(value);
  if (node) return node;
  throw new GrammarError(`Expected a parser, not ${describeValue(value)}. ${advice(value)}`.trim(), site);
}

function advice(value: unknown): string {
  if (value === undefined) return "If this is a rule used before it is defined, write lazy(() => rule).";
  if (typeof value === "string") return `To match that text, write string(${JSON.stringify(value)}).`;
  if (value instanceof RegExp) return "To match a pattern, write regex(pattern) or charIn(pattern).";
  if (typeof value === "function")
    return "Call it, or for a rule that is defined later, write lazy(() => rule).";
  if (Array.isArray(value)) return "Spread it: combinator(...parsers).";
  if (isCompiledParser(value)) return "This is a compiled parser: import the grammar's source to combine it.";
  // A family of the lexer's tokens, a register or a module.
  const members = Object.keys(Object(value));
  return members.length > 0 ? `If the parser is inside it, pick a member: ${listChoices(members)}.` : "";
}
