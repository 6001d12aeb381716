import { callbackOf, stage, type Callback } from "./evaluate.js";
import { requireFunction, requireText } from "./grammar-error.js";
import { array, call, constant, lambda, named, showTerm, UNDEFINED, type Term } from "./term.js";

const TERM: unique symbol = Symbol.for("chervil.term");

/** The part of a `Defunc` that carries its type. */
export interface Quoted<T> {
  readonly [TERM]: Term & { readonly type?: T };
}

/**
 * A value that the optimiser can inspect. A term for a function can also be called, which is what lets
 * it stand wherever a function does, generic type and all.
 */
export type Defunc<T> = Quoted<T> & ([T] extends [(...args: never[]) => unknown] ? T : unknown);

/** A plain value, or a term for one. */
export type Liftable<T> = T | Quoted<T>;

/** The term behind a `Defunc`, if the value is one. */
export function termBehind(value: unknown): Term | undefined {
  return typeof value === "function" ? (value as Partial<Quoted<unknown>>)[TERM] : undefined;
}

export function toTerm(value: unknown): Term {
  return termBehind(value) ?? constant(value);
}

export function functionTerm(f: unknown, combinator: string): Term {
  const term = toTerm(f);
  // Every Defunc is callable, so look at what it stands for where that takes no call.
  if (term.kind === "array") requireFunction(term.items, combinator);
  if ("value" in term) requireFunction(term.value, combinator);
  return term;
}

function defunc<D>(term: Term): D {
  let callback: Callback | undefined;
  return Object.assign((...args: unknown[]) => (callback ??= callbackOf(term))(...args), {
    [TERM]: term,
  }) as D;
}

const curried = (body: (x: Term) => Term): Term => lambda(1, body);
const known = <D>(name: string, body: (x: Term) => Term): D => defunc(named(name, curried(body)));
const prepend = (head: unknown, tail: unknown[]): unknown[] => [head, ...tail];
const equals = (a: unknown, b: unknown): boolean => a === b;

type Id = <A>(a: A) => A;
type After<B, C> = <A>(g: (a: A) => B) => (a: A) => C;
type Compose = <B, C>(f: (b: B) => C) => After<B, C>;
type Flip = <A, B, C>(f: (a: A) => (b: B) => C) => (b: B) => (a: A) => C;
type Const = <A>(a: A) => (b?: unknown) => A;
type FlipConst = (a: unknown) => <B>(b: B) => B;
type Cons = <A>(head: A) => (tail: readonly A[]) => A[];

// TypeScript instantiates the generic signature of an interface at each use, but not that of an intersection.
export interface IdTerm extends Quoted<Id>, Id {}
export interface ComposeTerm extends Quoted<Compose>, Compose {}
export interface FlipTerm extends Quoted<Flip>, Flip {}
export interface ConstTerm extends Quoted<Const>, Const {}
export interface FlipConstTerm extends Quoted<FlipConst>, FlipConst {}
export interface ConsTerm extends Quoted<Cons>, Cons {}

/** `a => a` */
export const ID: IdTerm = known("ID", (a) => a);
/** `f => g => a => f(g(a))` */
export const COMPOSE: ComposeTerm = known("COMPOSE", (f) =>
  curried((g) => curried((a) => call(f, call(g, a)))),
);
/** `f => b => a => f(a)(b)` */
export const FLIP: FlipTerm = known("FLIP", (f) => curried((b) => curried((a) => call(call(f, a), b))));
/** `a => b => a` */
export const CONST: ConstTerm = known("CONST", (a) => curried(() => a));
/** `a => b => b` */
export const FLIP_CONST: FlipConstTerm = known("FLIP_CONST", () => curried((b) => b));
/** `head => tail => [head, ...tail]` */
export const CONS: ConsTerm = known("CONS", (head) => curried((tail) => call(constant(prepend), head, tail)));
/** A new empty array each time it is evaluated. */
export const EMPTY: Defunc<never[]> = defunc(named("EMPTY", array([])));
/** `undefined` */
export const UNIT: Defunc<undefined> = defunc(UNDEFINED);

/** `f(x)` */
export function APP_H<A, B>(f: (a: A) => B, x: Liftable<A>): Defunc<B>;
export function APP_H<A, B, C>(f: Quoted<After<B, C>>, g: (a: A) => B): Defunc<(a: A) => C>;
export function APP_H(f: unknown, x: unknown): unknown {
  return defunc(call(functionTerm(f, "APP_H"), toTerm(x)));
}

/** `a => f(g(a))` */
export function COMPOSE_H<A, B, C>(f: (b: B) => C, g: (a: A) => B): Defunc<(a: A) => C> {
  return defunc(call(call(toTerm(COMPOSE), functionTerm(f, "COMPOSE_H")), functionTerm(g, "COMPOSE_H")));
}

/** `b => a => f(a)(b)` */
export function FLIP_H<A, B, C>(f: (a: A) => (b: B) => C): Defunc<(b: B) => (a: A) => C> {
  return defunc(call(toTerm(FLIP), functionTerm(f, "FLIP_H")));
}

/** `y => x === y` */
export function EQ_H<A>(x: Liftable<A>): Defunc<(y: A) => boolean> {
  return defunc(curried((y) => call(constant(equals), toTerm(x), y)));
}

/** Data, which the compiler writes into its output. */
export function LIFTED<T>(value: T): Defunc<T> {
  return defunc(toTerm(value));
}

/** A value that the optimiser does not look into. A function is called exactly as it would be. */
export function BLACK<T>(value: T): Defunc<T> {
  return defunc(termBehind(value) ?? { kind: "value", value, isPure: false });
}

/** `test ? yes : no`, evaluating one side only. */
export function IF_S<A, B = A>(test: Liftable<boolean>, yes: Liftable<A>, no: Liftable<B>): Defunc<A | B> {
  return defunc({ kind: "if", test: toTerm(test), yes: toTerm(yes), no: toTerm(no) });
}

/** A function whose body is a term. */
export function LAM_S<A, B>(body: (x: Defunc<A>) => Liftable<B>): Defunc<(a: A) => B> {
  return defunc(curried((x) => toTerm(requireFunction(body, "LAM_S")(defunc(x)))));
}

/** Evaluates `value` once, and names it in `body`. */
export function LET_S<A, B>(value: Liftable<A>, body: (x: Defunc<A>) => Liftable<B>): Defunc<B> {
  return defunc(call(toTerm(LAM_S(body)), toTerm(value)));
}

/** A value with its source given by hand: an expression that uses only globals, and means the same. */
export function makeQ<T>(value: T, code: string): Defunc<T> {
  return defunc({ kind: "code", value, code: requireText(code, "makeQ") });
}

/** The value of a term. */
export function evaluate<T>(term: Quoted<T>): T {
  return stage(toTerm(term))([]) as T;
}

/** A readable form of a term. */
export function show(term: Quoted<unknown>): string {
  return showTerm(toTerm(term));
}
