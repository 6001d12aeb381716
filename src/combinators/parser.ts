import { functionTerm, toTerm, type Liftable, type Quoted } from "../core/defunc.js";
import { stage } from "../core/evaluate.js";
import { requireText } from "../core/grammar-error.js";
import type { Node } from "../core/node.js";
import { NODE, nodeBehind, nodeOf } from "../core/operand.js";
import { captureSite } from "../core/site.js";
import { mapSpan } from "../core/spans.js";
import { call, constant, lambda, UNDEFINED } from "../core/term.js";
import { interpret } from "../interpreter/steps.js";
import type { Either } from "../runtime/either.js";
import type { Engine } from "../runtime/execute.js";
import type { ParseError, Position } from "../runtime/result.js";
import { BaseRunner } from "../runtime/runner.js";
import { STOCK_MESSAGE } from "../runtime/wording.js";
import * as build from "../core/build.js";
import { list, separated, tryFold, type SepByOptions } from "./lists.js";

/** Any value. As a bound, it makes TypeScript keep a primitive's literal type. */
export type AnyLiteral =
  string | number | bigint | boolean | symbol | object | null | undefined | NonNullable<unknown>;

/** A value with the offsets of its text. */
export interface Span<A> {
  value: A;
  start: number;
  end: number;
}

const engines = new WeakMap<Node, Engine>();

/** A grammar that yields an `A`. It runs as it is, and `chervil compile` makes a faster parser of it. */
export class Parser<out A> extends BaseRunner<A> {
  /** @internal */
  readonly [NODE]: Node;

  /** @internal */
  constructor(node: Node) {
    super();
    this[NODE] = node;
  }

  protected override engine(): Engine {
    const node = this[NODE];
    if (!engines.has(node)) engines.set(node, interpret(node));
    return engines.get(node)!;
  }

  /** Yields `f` of the value. `f` runs once for each match. */
  map<B>(f: (value: A) => B): Parser<B> {
    return new Parser(build.sequence(functionTerm(f, "map"), this[NODE]));
  }

  /** Yields `value` instead. */
  as<B extends AnyLiteral>(value: Liftable<B>): Parser<B> {
    return new Parser(build.replace(this[NODE], toTerm(value)));
  }

  /** Yields `undefined` instead. */
  void(): Parser<undefined> {
    return new Parser(build.replace(this[NODE], UNDEFINED));
  }

  /** Yields the text that was matched instead. */
  text(): Parser<string> {
    return new Parser(build.textOf(this[NODE]));
  }

  /** Yields the value and the text that was matched. */
  withText(): Parser<[A, string]> {
    const pair = (input: string, start: number, value: A, end: number): [A, string] => [
      value,
      input.slice(start, end),
    ];
    return new Parser(build.sequence(constant(pair), build.INPUT, build.INDEX, this[NODE], build.INDEX));
  }

  /** Yields the value with the offsets at which it starts and ends. */
  withSpan(): Parser<Span<A>> {
    const span = (start: number, value: A, end: number): Span<A> => ({ value, start, end });
    return new Parser(build.sequence(constant(span), build.OFFSET, this[NODE], build.OFFSET));
  }

  /** Yields `f` of the value and the offsets at which its text starts and ends, leaving out trivia at either end. */
  mapSpan<B>(f: (value: A, start: number, end: number) => B): Parser<B> {
    return new Parser(mapSpan(this[NODE], "offset", functionTerm(f, "mapSpan")));
  }

  /** Like `mapSpan`, with the line and column of each offset. */
  mapPositions<B>(f: (value: A, start: Position, end: Position) => B): Parser<B> {
    return new Parser(mapSpan(this[NODE], "position", functionTerm(f, "mapPositions")));
  }

  /** Marks what this consumes as trivia: white space or comment, which `mapSpan` leaves out. */
  trivia(): Parser<A> {
    return new Parser({ kind: "trivia", operand: this[NODE] });
  }

  /** Refuses a value that fails the test, with `message` at the place where the value began. */
  filter<B extends A>(test: (value: A) => value is B, message?: string | ((value: A) => string)): Parser<B>;
  filter(test: (value: A) => boolean, message?: Liftable<string> | ((value: A) => string)): Parser<A>;
  filter(test: (value: A) => boolean, message: unknown = STOCK_MESSAGE): Parser<A> {
    const reason = typeof message === "function" ? toTerm(message) : constant(requireText(message, "filter"));
    const isText = typeof stage(reason)([]) === "string";
    const accept = functionTerm(test, "filter");
    return new Parser({
      kind: "filter",
      operand: this[NODE],
      accept,
      message: isText ? lambda(1, () => reason) : reason,
    });
  }

  /** Changes the value, or refuses it: the error of the `Either` is the message. */
  mapFilter<B>(f: (value: A) => Either<string, B>): Parser<B> {
    return new Parser(build.unwrap(build.sequence(functionTerm(f, "mapFilter"), this[NODE])));
  }

  /** Goes on with a parser made from the value. That parser is never compiled, so prefer a register. */
  flatMap<P extends Parser<unknown>>(f: (value: A) => P): Parser<P extends Parser<infer B> ? B : never>;
  flatMap<B>(f: (value: A) => Parser<B>): Parser<B>;
  flatMap(f: (value: A) => Parser<unknown>): Parser<unknown> {
    return new Parser({
      kind: "flatMap",
      operand: this[NODE],
      next: functionTerm(f, "flatMap"),
      site: captureSite(),
    });
  }

  /** Then runs `other`, and keeps this value. */
  skip(other: Parser<unknown>): Parser<A> {
    return new Parser(build.pick(0, this[NODE], nodeOf(other)));
  }

  /** Then runs `other`, and keeps its value. */
  next<B>(other: Parser<B>): Parser<B> {
    return new Parser(build.pick(1, this[NODE], nodeOf(other)));
  }

  /** Runs `open`, this and `close`, and keeps this value. */
  between(open: Parser<unknown>, close: Parser<unknown>): Parser<A> {
    return new Parser(build.pick(1, nodeOf(open), this[NODE], nodeOf(close)));
  }

  /** Runs `other` if this fails without consuming. */
  or<B>(other: Parser<B>): Parser<A | B> {
    return new Parser(build.choice([this[NODE], nodeOf(other)], captureSite()));
  }

  /** Yields `fallback`, or `undefined`, if this fails without consuming. */
  optional(): Parser<A | undefined>;
  optional(fallback: Quoted<A>): Parser<A>;
  optional<B extends AnyLiteral>(fallback: Liftable<B>): Parser<A | B>;
  optional(fallback?: unknown): Parser<unknown> {
    return new Parser(build.optional(this[NODE], toTerm(fallback)));
  }

  /** Repeats this zero or more times, until it fails without consuming. Yields an array. */
  many(): Parser<A[]> {
    return this.repeat({});
  }

  /** Repeats this one or more times, until it fails without consuming. Yields an array. */
  many1(): Parser<A[]> {
    return this.repeat({ min: 1 });
  }

  /** Repeats this at least `min` times, stopping after `max`; or runs `count`, and repeats this exactly that often. Yields an array. */
  repeat(count: build.Bounds | Parser<number>): Parser<A[]> {
    const counter = nodeBehind(count);
    const item = this[NODE];
    return new Parser(counter ? build.counted(counter, list(item)) : list(item, count as build.Bounds));
  }

  /** Zero or more, until `end` matches. It is tried first at each turn, and consumed. */
  manyTill(end: Parser<unknown>): Parser<A[]> {
    return new Parser({ ...list(this[NODE]), until: nodeOf(end) });
  }

  /** Folds zero or more into a total, with no list. The step may mutate the total that `initial` made. */
  fold<B>(initial: () => B, step: (total: B, item: A) => B): Parser<B> {
    const first = build.pure(call(functionTerm(initial, "fold")));
    return new Parser(build.fold(first, this[NODE], functionTerm(step, "fold")));
  }

  /** Like `fold`, with a step that can refuse an item. The error stands at the start of that item. */
  tryFold<B>(initial: () => B, step: (total: B, item: A) => Either<string, B>): Parser<B> {
    const first = build.pure(call(functionTerm(initial, "tryFold")));
    return new Parser(tryFold(first, this[NODE], functionTerm(step, "tryFold")));
  }

  /** Zero or more, with `separator` between them. */
  sepBy(separator: Parser<unknown>, options: SepByOptions = {}): Parser<A[]> {
    return new Parser(separated(this[NODE], nodeOf(separator), options));
  }

  /** One or more, with `separator` between them. */
  sepBy1(separator: Parser<unknown>, options: SepByOptions = {}): Parser<A[]> {
    return this.sepBy(separator, { ...options, min: Math.max(options.min ?? 1, 1) });
  }

  /** In errors, expects `name` instead of what this expects at its start. */
  label(name: string): Parser<A> {
    return this.annotate("label", name);
  }

  /** Keeps what this expects out of errors, unless it fails after consuming. */
  hide(): Parser<A> {
    return new Parser({ kind: "hide", operand: this[NODE] });
  }

  /** Adds `message` to the error when this fails without consuming. */
  explain(message: string): Parser<A> {
    return this.annotate("explain", message);
  }

  /** Adds `name` to the context of errors from inside this. */
  context(name: string): Parser<A> {
    return this.annotate("context", name);
  }

  /** If this fails after consuming: keeps the error, runs `skip` from there, and yields the fallback. */
  recover<B>(skip: Parser<unknown>, fallback: (error: ParseError) => B): Parser<A | B> {
    const operand = this[NODE];
    return new Parser({
      kind: "recover",
      operand,
      skip: nodeOf(skip),
      fallback: functionTerm(fallback, "recover"),
    });
  }

  /** If this fails without consuming: keeps the error, and yields the fallback. */
  required<B>(fallback: (error: ParseError) => B): Parser<A | B> {
    const report: Node = { kind: "report", fallback: functionTerm(fallback, "required") };
    return new Parser(build.choice([this[NODE], report]));
  }

  /** Parses at most once at each offset. The value is shared, so callbacks must not mutate it. */
  memo(): Parser<A> {
    return new Parser({ kind: "memo", operand: this[NODE] });
  }

  /** Traces each entry and exit with `console.error`. */
  debug(name: string): Parser<A> {
    return this.annotate("debug", name);
  }

  private annotate(kind: "label" | "explain" | "context" | "debug", text: string): Parser<A> {
    return new Parser({ kind, operand: this[NODE], text: requireText(text, kind) });
  }
}
