// A builder is a function that makes parsers, such as `(word) => string(word).as(new Token(word))`. What an
// exported one only puts into a parser does not escape, since the program uses compiled parsers in their place.
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import * as library from "../../../src/index.js";
import { isObject, isOpaque, visibleContentsOf } from "../../load/heap.js";
import { parserNode, type Closure } from "../../load/recorder.js";
import { functionNamedBy, globalNameOf } from "../../load/scopes.js";
import { contains, findNode, findNodes, withoutWrappers } from "../../load/syntax.js";
import { Container } from "./built-ins.js";
import { capturesOf, PARSE_METHODS, type Capture } from "./captures.js";
import type { Escape } from "./escape.js";
import type { ExportIndex } from "./exports.js";
import { escapesOf, type CallGraph } from "./flow.js";
import { inheritedMethods } from "./receivers.js";

/** The syntax of the functions that have gone into a generated module. */
export type CompiledCallbacks = ReadonlySet<ts.Node | undefined>;

/** A function's captures, less those of the compiled callbacks that it gives to a parser, by name or in full. */
export function ownCaptures(closure: Closure, index: ExportIndex, compiled?: CompiledCallbacks): Capture[] {
  if (!compiled) return capturesOf(closure, index);
  const { recorder } = index;
  const namesCallback = ({ node, value }: Capture): boolean =>
    recorder.isGivenToParser(node) && compiled.has(recorder.closureOf(value)?.literal.node);
  return capturesOf(closure, index).filter(
    (each) => !isInCallback(each.node, closure, compiled) && !namesCallback(each),
  );
}

/** Whether a node of a function lies in a compiled callback that the function spells out. */
function isInCallback(node: ts.Node, { literal }: Closure, compiled?: CompiledCallbacks): boolean {
  const isCallback = (each: ts.Node): boolean | "quit" =>
    each === literal.node ? "quit" : !!compiled?.has(each) && ts.isCallExpression(each.parent);
  return ts.findAncestor(node, isCallback) !== undefined;
}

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
  index: ExportIndex,
  compiled?: CompiledCallbacks,
): Capture[] {
  const { recorder } = index;
  const own = (closure: Closure): Capture[] => ownCaptures(closure, index, compiled);
  const closuresThrough = (isFollowed: (capture: Capture) => boolean): Set<Closure> => {
    const closures = new Set<Closure>();
    const enter = (closure: Closure): unknown[] => {
      closures.add(closure);
      return own(closure).flatMap((each) => (isFollowed(each) ? [each.value] : []));
    };
    postorder(enter(builder), (value) => {
      const closure = isOpaque(value, recorder) ? undefined : recorder.closureOf(value);
      return [...visibleContentsOf(value, recorder), ...(closure ? enter(closure) : [])];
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
  const closures = [...closuresThrough(() => true)];
  const graph: CallGraph = {
    callsOf: callsAmong(closures, index, compiled),
    methodsAt: (owner, key) =>
      owner instanceof Container
        ? methodsAmong(closures, key)
        : isObject(owner)
          ? inheritedMethods(owner, key, recorder)
          : undefined,
  };
  // What a helper returns is taken to go into a parser, unless a caller changes it, as in `table().add(word)`.
  const changesByCallers = ({ node, value, escapes }: Capture): Escape[] =>
    escapes.some(({ how }) => how === "returned")
      ? escapesOf(node, value, recorder, graph).filter(({ how }) => how === "changed")
      : [];
  return closures.flatMap((closure) =>
    own(closure).map((each) => ({
      ...each,
      escapes: [...each.escapes.filter((it) => !feedsParser(it, closure)), ...changesByCallers(each)],
    })),
  );
}

/** Finds the calls that some closures make of a function: through a variable, or as a method of its name. */
function callsAmong(
  closures: readonly Closure[],
  index: ExportIndex,
  compiled?: CompiledCallbacks,
): CallGraph["callsOf"] {
  const captures = closures.flatMap((closure) => capturesOf(closure, index));
  const captured = new Map(
    captures.map(({ node, value }) => [node, index.recorder.closureOf(value)?.literal.node]),
  );
  const mayBe = (callee: ts.Expression, fn: ts.Node): boolean =>
    ts.isPropertyAccessExpression(callee)
      ? callee.name.text === methodNameOf(fn)
      : (captured.get(callee) ?? functionNamedBy(callee)) === fn;
  const calls = closures.flatMap((closure) =>
    findNodes(closure.literal.node, ts.isCallExpression).filter(
      (call) => !isInCallback(call, closure, compiled),
    ),
  );
  return (fn) => calls.filter(({ expression }) => mayBe(withoutWrappers(expression), fn));
}

/** The functions in some closures that an object literal may have under a key, and that have their own `this`. */
function methodsAmong(closures: readonly Closure[], key: string): ts.Node[] {
  const mayBe = (fn: ts.Node): boolean =>
    !ts.isArrowFunction(fn) && !ts.isClassLike(fn.parent) && (methodNameOf(fn) ?? key) === key;
  return closures.flatMap(({ literal }) => findNodes(literal.node, ts.isFunctionLike).filter(mayBe));
}

function methodNameOf(fn: ts.Node): string | undefined {
  const member = [fn, fn.parent].find((each) => ts.isObjectLiteralElement(each) || ts.isClassElement(each));
  return member?.name && ts.isMemberName(member.name) ? member.name.text : undefined;
}

const COMBINATORS = [...Object.keys(library), ...Object.getOwnPropertyNames(library.Parser.prototype)];

/** Whether a node lies in an argument of a combinator, going by the combinator's name. */
function isInCombinator(node: ts.Node): boolean {
  const takesIt = (call: ts.Node): boolean => {
    if (!ts.isCallExpression(call) || contains(call.expression, node)) return false;
    const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
    return ts.isIdentifier(name) && COMBINATORS.includes(name.text);
  };
  return ts.findAncestor(node.parent, takesIt) !== undefined;
}
