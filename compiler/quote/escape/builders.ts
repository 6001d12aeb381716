// A builder is a function that makes parsers, such as `(word) => string(word).as(new Token(word))`. What an
// exported one only puts into a parser does not escape, since compiled twins take the place of parsers.
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import * as library from "../../../src/index.js";
import { contentsOf, isOpaque } from "../../load/heap.js";
import { parserNode, type Closure, type Recorder } from "../../load/recorder.js";
import { globalNameOf } from "../../load/scopes.js";
import { contains, findNode } from "../../load/syntax.js";
import { capturesOf, PARSE_METHODS, type Capture } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import type { Escape } from "./flow.js";

/** Whether a function combines parsers and runs none. */
export function buildsParsers(closure: Closure, index: ExportIndex): boolean {
  const { node } = closure.literal;
  const captures = capturesOf(closure, index);
  const combines = captures.some(({ value }) => parserNode(value) ?? index.findInLibrary(value)?.specifier);
  // `JSON.parse` and `yaml.parse` run no parser of ours.
  const mayBeParser = (owner: ts.Node): boolean =>
    !globalNameOf(owner) && !captures.some((each) => each.node === owner && !parserNode(each.value));
  const runsParser = (each: ts.Node): boolean =>
    ts.isPropertyAccessExpression(each) && PARSE_METHODS.has(each.name.text) && mayBeParser(each.expression);
  return combines && !ts.isClassLike(node) && !findNode(node, runsParser);
}

/** The captures of a builder and of all the functions that it leads to, less the escapes into a parser. */
export function capturesOfBuilder(
  builder: Closure,
  own: (closure: Closure) => Capture[],
  recorder: Recorder,
): Capture[] {
  const closuresThrough = (isFollowed: (capture: Capture) => boolean): Set<Closure> => {
    const closures = new Set([builder]);
    const valuesOf = (closure: Closure): unknown[] =>
      own(closure)
        .filter(isFollowed)
        .map((each) => each.value);
    postorder(valuesOf(builder), (value) => {
      if (isOpaque(value, recorder)) return [];
      const closure = recorder.closures.get(value as object);
      if (closure) closures.add(closure);
      return [...contentsOf(value as object, recorder), ...(closure ? valuesOf(closure) : [])];
    });
    return closures;
  };
  // These run while it builds. The others are inside a combinator's arguments, as `make` is in `p.map(make)`.
  const helpers = closuresThrough(({ node }) => !isInCombinator(node));

  const feedsParser = ({ how, node }: Escape, closure: Closure): boolean => {
    if (how === "returned") return ts.findAncestor(node.parent, ts.isFunctionLike) !== builder.literal.node;
    if (how === "passed" || how === "lent")
      return !helpers.has(closure) || ts.isNewExpression(node.parent) || isInCombinator(node);
    return how === "run";
  };
  return [...closuresThrough(() => true)].flatMap((closure) =>
    own(closure).map((each) => ({
      ...each,
      escapes: each.escapes.filter((escape) => !feedsParser(escape, closure)),
    })),
  );
}

const COMBINATORS = new Set([
  ...Object.keys(library),
  ...Object.getOwnPropertyNames(Object.getPrototypeOf(library.anyChar)),
]);

/** Whether a node lies in an argument of a combinator, going by the combinator's name. */
function isInCombinator(node: ts.Node): boolean {
  const takesIt = (call: ts.Node): boolean => {
    if (!ts.isCallExpression(call) || contains(call.expression, node)) return false;
    const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
    return ts.isIdentifier(name) && COMBINATORS.has(name.text);
  };
  return ts.findAncestor(node.parent, takesIt) !== undefined;
}
