import { functionTerm } from "../core/defunc.js";
import { describeValue, GrammarError } from "../core/grammar-error.js";
import type { Node, Rule } from "../core/node.js";
import { nodeOf } from "../core/operand.js";
import { captureSite } from "../core/site.js";
import type { Unit } from "../core/spans.js";
import { call, constant, lambda, type Term } from "../core/term.js";
import type { Position } from "../runtime/result.js";
import * as build from "../core/build.js";
import * as chains from "./chains.js";
import { Parser } from "./parser.js";
import { choice } from "./structure.js";

type Unary<A> = (operand: A) => A;
type Binary<A> = (left: A, right: A) => A;
// A level's type is that of its operands: each operator may return just one case of a syntax tree.
type UnaryOperator<A> = Parser<(operand: A) => NoInfer<A>>;
type BinaryOperator<A> = Parser<(left: A, right: A) => NoInfer<A>>;

/** One or more operands, grouped from the left: `a - b - c` is `(a - b) - c`. */
export function chainLeft<A>(operand: Parser<A>, operator: Parser<Binary<A>>): Parser<A> {
  return new Parser(chains.left(nodeOf(operand), nodeOf(operator)));
}

/** One or more operands, grouped from the right: `a ^ b ^ c` is `a ^ (b ^ c)`. */
export function chainRight<A>(operand: Parser<A>, operator: Parser<Binary<A>>): Parser<A> {
  return new Parser(chains.right(nodeOf(operand), nodeOf(operator)));
}

/** Zero or more operators, then the operand. The nearest applies first. */
export function chainPre<A>(operator: Parser<Unary<A>>, operand: Parser<A>): Parser<A> {
  return new Parser(chains.pre(nodeOf(operand), nodeOf(operator)));
}

/** The operand, then zero or more operators. The nearest applies first. */
export function chainPost<A>(operand: Parser<A>, operator: Parser<Unary<A>>): Parser<A> {
  return new Parser(chains.post(nodeOf(operand), nodeOf(operator)));
}

/** Operators that bind equally tightly, for `precedence`. */
export interface Level<A> {
  /** The parser for this level, given that of the tighter one. */
  readonly over: (operand: Parser<A>) => Parser<A>;
}

/** Operators that build a `B` from operands of type `A`. */
interface Operators<A, B> {
  /** Passes each value that the level builds through `f`, with the span of the operator and its operands. */
  readonly mapSpan: (f: (value: B, start: number, end: number) => A) => OperatorLevel<A>;
  /** Like `mapSpan`, with the line and column of each offset. */
  readonly mapPositions: (f: (value: B, start: Position, end: Position) => A) => OperatorLevel<A>;
}

/** A level that `infixLeft` and its like make. */
export interface OperatorLevel<A> extends Level<A>, Operators<A, A> {}

// An operator may build a value that is not yet an operand, such as a node with no place. `mapSpan` finishes it.
interface BinaryLevel {
  <A>(...operators: BinaryOperator<A>[]): OperatorLevel<A>;
  <A, B>(...operators: Parser<(left: A, right: A) => B>[]): Operators<A, B>;
}
interface UnaryLevel {
  <A>(...operators: UnaryOperator<A>[]): OperatorLevel<A>;
  <A, B>(...operators: Parser<(operand: A) => B>[]): Operators<A, B>;
}

/** On a level whose operators may follow tighter ones: the parser for that case, given that of the tighter level. */
const LOOSE: unique symbol = Symbol.for("chervil.loose");

interface AnyLevel<A> extends Level<A> {
  readonly [LOOSE]?: ((operand: Node) => Node) | undefined;
}

const OFFSET_OF = constant((position: Position): number => position.offset);

/** One `mapSpan` or `mapPositions` after another. If either wants positions, the other takes its offsets from those. */
function combined(...mappers: [chains.SpanMapper, chains.SpanMapper]): chains.SpanMapper {
  const unit = mappers.some((each) => each.unit === "position") ? "position" : "offset";
  const f = lambda(3, (value, ...edges) =>
    mappers.reduce<Term>(
      (total, each) =>
        call(each.f, total, ...edges.map((edge) => (each.unit === unit ? edge : call(OFFSET_OF, edge)))),
      value,
    ),
  );
  return { unit, f };
}

function levelMaker(chain: chains.Chain, loose?: chains.Chain): BinaryLevel & UnaryLevel {
  const level = <A>(operator: Node, mapper?: chains.SpanMapper): OperatorLevel<A> & AnyLevel<A> => {
    const mapped = (unit: Unit, f: Term): OperatorLevel<A> =>
      level(operator, mapper ? combined(mapper, { unit, f }) : { unit, f });
    return {
      over: (operand) => new Parser(chain(nodeOf(operand), operator, mapper)),
      mapSpan: (f) => mapped("offset", functionTerm(f, "mapSpan")),
      mapPositions: (f) => mapped("position", functionTerm(f, "mapPositions")),
      [LOOSE]: loose && ((operand) => loose(operand, operator, mapper)),
    };
  };
  return (...operators: Parser<unknown>[]) => level(nodeOf(choice(...operators)));
}

/** Binary operators that group from the left. */
export const infixLeft: BinaryLevel = levelMaker(chains.left);
/** Binary operators that group from the right. */
export const infixRight: BinaryLevel = levelMaker(chains.right);
/** Binary operators that do not group: `a < b < c` is an error. */
export const infixNone: BinaryLevel = levelMaker(chains.none);
/** Operators before their operand, which may repeat. */
export const prefix: UnaryLevel = levelMaker(chains.pre);
/** Like `prefix`, but the operator may also follow a tighter one, as in `2 ^ -1`. */
export const loosePrefix: UnaryLevel = levelMaker(chains.pre, chains.pre1);
/** Operators after their operand, which may repeat. */
export const postfix: UnaryLevel = levelMaker(chains.post);

/**
 * An expression of atoms and operators. The levels go from the tightest to the loosest, and an operator is a
 * parser that yields a function.
 * @example precedence(number, infixLeft(char("+").as((a: number, b: number) => a + b)))
 */
export function precedence<A>(atom: Parser<A>, ...levels: Level<A>[]): Parser<A> {
  const operands: Parser<A>[] = [];
  // A level reads its own operators first, so the tightest meets a loose one only after some other operator.
  const loose = levels.flatMap((level: AnyLevel<A>, i) => {
    if (typeof level?.over !== "function") throw notALevel(level);
    if (!level[LOOSE]) return [];
    const operand: Rule = { kind: "rule", define: () => nodeOf(operands[i]), site: captureSite() };
    return [level[LOOSE](operand)];
  });
  const tightest = build.choice([...loose.reverse(), nodeOf(atom)]);
  operands.push(loose.length > 0 ? new Parser(tightest) : atom);
  for (const level of levels) operands.push(level.over(operands.at(-1)!));
  return operands.at(-1)!;
}

function notALevel(value: unknown): GrammarError {
  return new GrammarError(
    "A level is made by infixLeft, infixRight, infixNone, prefix, loosePrefix or postfix; " +
      `this is ${describeValue(value)}.`,
  );
}
