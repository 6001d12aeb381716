import { functionTerm, toTerm, type Liftable } from "../core/defunc.js";
import { GrammarError, requireFunction, requireText } from "../core/grammar-error.js";
import type { Node } from "../core/node.js";
import { nodeOf } from "../core/operand.js";
import { captureSite } from "../core/site.js";
import { call, lambda } from "../core/term.js";
import type { Either } from "../runtime/either.js";
import type { Value } from "../runtime/result.js";
import * as build from "../core/build.js";
import { Parser, type AnyLiteral } from "./parser.js";

/** The value of each parser in a tuple. */
export type Values<Ps extends readonly Parser<unknown>[]> = { -readonly [I in keyof Ps]: Value<Ps[I]> };

/**
 * The value of any parser in a tuple. `Wanted` is never the answer: it carries a rule's annotation down to
 * the alternatives, so that `{ kind: "leaf" }` needs no `as const`.
 */
export type AnyValue<Ps, Wanted> = Ps extends readonly (infer P)[] ? Value<P> : Wanted;

const nodesOf = (parsers: readonly unknown[]): Node[] => parsers.map((parser) => nodeOf(parser));

/** Yields `value`, and consumes nothing. */
export function pure<A>(value: Liftable<A>): Parser<A> {
  return new Parser(build.pure(toTerm(value)));
}

/** Yields `undefined`, and consumes nothing. */
export const unit: Parser<undefined> = new Parser(build.UNIT_NODE);

/** Fails without consuming, and expects nothing. */
export const empty: Parser<never> = new Parser(build.EMPTY_NODE);

/** Fails without consuming, with a message. */
export function fail(message: string): Parser<never> {
  return new Parser({ kind: "fail", message: requireText(message, "fail") });
}

/** Runs the parsers in order, and yields a tuple of their values. */
export function seq<Ps extends readonly Parser<unknown>[]>(...parsers: Ps): Parser<Values<Ps>> {
  return new Parser(build.tuple(nodesOf(parsers)));
}

/** Runs the parsers in order, and calls `f` with their values. */
export function lift<Ps extends readonly Parser<unknown>[], B>(
  f: (...values: Values<Ps>) => B,
  ...parsers: Ps
): Parser<B> {
  return new Parser(build.sequence(functionTerm(f, "lift"), ...nodesOf(parsers)));
}

const APPLY = lambda(2, (f, x) => call(f, x));

/** Parses a function, then its argument. */
export function ap<A, B>(f: Parser<(value: A) => B>, argument: Parser<A>): Parser<B> {
  return new Parser(build.sequence(APPLY, nodeOf(f), nodeOf(argument)));
}

/** Like `seq`, but if `second` fails without consuming, `first` gives back what it consumed. */
export function soft<A, B>(first: Parser<A>, second: Parser<B>): Parser<[A, B]> {
  return new Parser({ ...build.tuple(nodesOf([first, second])), soft: true });
}

/** Yields the value of the first parser that matches. It moves on only after a failure that consumed nothing: see `attempt`. */
export function choice<Ps extends readonly Parser<unknown>[], Wanted = unknown>(
  ...parsers: Ps & readonly Parser<NoInfer<Wanted> | AnyLiteral>[]
): Parser<AnyValue<Ps, Wanted>> {
  return new Parser(build.choice(nodesOf(parsers), captureSite()));
}

/** A choice that says which side matched: `first` gives a right, and `second` a left. */
export function eitherOr<A, E>(first: Parser<A>, second: Parser<E>): Parser<Either<E, A>> {
  return first
    .map((value): Either<E, A> => ({ ok: true, value }))
    .or(second.map((error) => ({ ok: false, error })));
}

/** Gives back what `parser` consumed if it fails, so that a choice can move on. */
export function attempt<A>(parser: Parser<A>): Parser<A> {
  return new Parser({ kind: "attempt", operand: nodeOf(parser) });
}

/** Yields the value of `parser`, and never consumes. */
export function lookAhead<A>(parser: Parser<A>): Parser<A> {
  return new Parser({ kind: "lookAhead", operand: nodeOf(parser) });
}

/** Succeeds only where `parser` fails, and never consumes. */
export function notFollowedBy(parser: Parser<unknown>): Parser<undefined> {
  return new Parser({ kind: "notFollowedBy", operand: nodeOf(parser) });
}

const MOST_GENERATIONS = 2000;
/** How many `lazy` callbacks, each made by the one before, have led to the one that is running. */
let generation = 0;

/**
 * Refers to a rule that is defined later, or to itself. One rule of a cycle needs a type annotation.
 * @example const list: Parser<unknown[]> = lazy(() => list).many().between(char("("), char(")"));
 */
export function lazy<A>(get: () => Parser<A>): Parser<A> {
  requireFunction(get, "lazy");
  const site = captureSite();
  if (generation > MOST_GENERATIONS) {
    throw new GrammarError(
      "This lazy() builds a new rule each time round, so the grammar has no end. Refer to one rule that is " +
        "kept in a constant, or use recursive().",
      site,
    );
  }
  const ownGeneration = generation;
  const tooEarly = (detail: string): GrammarError =>
    new GrammarError(
      `This rule is used before it is defined (${detail}). Parse only after every rule is defined.`,
      site,
    );
  const define = (): Node => {
    const outer = generation;
    let parser: unknown;
    try {
      generation = ownGeneration + 1;
      parser = get();
    } catch (error) {
      throw error instanceof ReferenceError ? tooEarly(error.message) : error;
    } finally {
      generation = outer;
    }
    if (parser === undefined) throw tooEarly("lazy() got undefined");
    return nodeOf(parser, site);
  };
  return new Parser({ kind: "rule", define, site });
}

/** A rule that refers to itself. Give its type, as `recursive<Tree>(…)`, or it yields `unknown`. */
export function recursive<A>(define: (self: Parser<A>) => Parser<A>): Parser<A> {
  const self: Parser<A> = lazy(() => body);
  const body = requireFunction(define, "recursive")(self);
  return self;
}
