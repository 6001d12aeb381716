// Functions that build parsers. What one puts into a parser is not shared, since twins take the parsers' place.
import { ts } from "ts-morph";
import * as library from "../../../src/index.js";
import { parserNode, type Closure } from "../../load/recorder.js";
import { contains } from "../../load/syntax.js";
import type { Capture } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import { calleeName, type Exit } from "./flow.js";

const COMBINATORS = new Set([
  ...Object.keys(library),
  ...Object.getOwnPropertyNames(Object.getPrototypeOf(library.anyChar)),
]);

/** Whether a function combines parsers and runs none. */
export function buildsParsers(closure: Closure, captures: readonly Capture[], index: ExportIndex): boolean {
  const combines = ({ value }: Capture): boolean =>
    Boolean(parserNode(value) ?? index.findInLibrary(value)?.specifier);
  const { node } = closure.literal;
  return (
    !ts.isClassLike(node) && captures.some(combines) && !/\.parse(Prefix|OrThrow)?\b/.test(node.getText())
  );
}

/** Whether a node lies in an argument of a combinator, going by the combinator's name. */
export function isInCombinator(node: ts.Node): boolean {
  const takesIt = (call: ts.Node): boolean =>
    ts.isCallExpression(call) &&
    COMBINATORS.has(calleeName(call)) &&
    call.arguments.some((argument) => contains(argument, node));
  return ts.findAncestor(node, takesIt) !== undefined;
}

/** How a builder leads to some code. */
export interface Building {
  readonly builder: Closure;
  /** Whether that is through an argument of a combinator, as with `helper` in `p.map(helper)`. */
  readonly isInParser: boolean;
}

/** Whether an exit in a builder, or in a helper of one, only puts its values into a parser. */
export function feedsParser({ how, node }: Exit, { builder, isInParser }: Building): boolean {
  if (how === "returned") return ts.findAncestor(node.parent, ts.isFunctionLike) !== builder.literal.node;
  return how === "passed" && (isInParser || ts.isNewExpression(node.parent) || isInCombinator(node));
}
