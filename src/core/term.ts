/**
 * The values and callbacks of a grammar, as data that the optimiser can inspect: a call-by-value lambda
 * calculus over opaque JavaScript values. `name` is only for showing a term.
 */
export type Term = { readonly name?: string } & (
  | Constant
  /** A value with source for it, from `makeQ`. */
  | { readonly kind: "code"; readonly value: unknown; readonly code: string }
  | Variable
  | { readonly kind: "lambda"; readonly params: readonly Variable[]; readonly body: Term }
  | { readonly kind: "call"; readonly callee: Term; readonly args: readonly Term[] }
  | { readonly kind: "if"; readonly test: Term; readonly yes: Term; readonly no: Term }
  | { readonly kind: "array"; readonly items: readonly Term[] }
);

export interface Constant {
  readonly kind: "value";
  readonly value: unknown;
  /**
   * For a function. `true`: nobody can tell whether or when it is called, and it never throws. `false`: the
   * optimiser must not look into it. Otherwise its source may show which.
   */
  readonly isPure?: boolean;
  readonly intrinsic?: Intrinsic;
}

export type Intrinsic = "append" | "slice" | "character";

/** Variables are told apart by identity; the name is a hint for printing. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
}

export const constant = (value: unknown): Term => ({ kind: "value", value });
export const pureFunction = (value: unknown): Term => ({ kind: "value", value, isPure: true });
export const variable = (name: string): Variable => ({ kind: "variable", name });
export const call = (callee: Term, ...args: Term[]): Term => ({ kind: "call", callee, args });
export const array = (items: readonly Term[]): Term => ({ kind: "array", items });
export const named = (name: string, term: Term): Term => ({ ...term, name });

export const UNDEFINED = named("UNIT", constant(undefined));

export function lambda(arity: number, body: (...params: Variable[]) => Term): Term {
  const params = Array.from({ length: arity }, () => variable("x"));
  return { kind: "lambda", params, body: body(...params) };
}

export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "lambda":
      return [term.body];
    case "call":
      return [term.callee, ...term.args];
    case "if":
      return [term.test, term.yes, term.no];
    case "array":
      return term.items;
    default:
      return [];
  }
}

/** A copy of the term with each subterm replaced. */
export function mapSubterms(term: Term, replace: (subterm: Term) => Term): Term {
  switch (term.kind) {
    case "lambda":
      return { ...term, body: replace(term.body) };
    case "call":
      return { ...term, callee: replace(term.callee), args: term.args.map((arg) => replace(arg)) };
    case "if":
      return { ...term, test: replace(term.test), yes: replace(term.yes), no: replace(term.no) };
    case "array":
      return { ...term, items: term.items.map((item) => replace(item)) };
    default:
      return term;
  }
}

/** A copy of a term with what `swap` gives in place of each part that it has a term for. */
export function replaceTerms(term: Term, swap: (term: Term) => Term | undefined): Term {
  return swap(term) ?? mapSubterms(term, (each) => replaceTerms(each, swap));
}

/** Each occurrence of a variable that the term does not bind. */
export function freeVariables(term: Term): Variable[] {
  if (term.kind === "variable") return [term];
  const free = subterms(term).flatMap(freeVariables);
  return term.kind === "lambda" ? free.filter((each) => !term.params.includes(each)) : free;
}

/** Whether a function may look at its argument at `index`. */
export function usesArgument(f: Term, index: number): boolean {
  return f.kind !== "lambda" || freeVariables(f.body).includes(f.params[index]!);
}

/** Whether nobody can tell if a term is evaluated, or when. */
export function isPure(term: Term): boolean {
  if (term.kind === "call") return isPureToCall(term.callee) && term.args.every(isPure);
  return term.kind === "lambda" || subterms(term).every(isPure);
}

export function isPureToCall(f: Term): boolean {
  return f.kind === "lambda" ? isPure(f.body) : f.kind === "value" && f.isPure === true;
}

/** A readable form of a term. */
export function showTerm(term: Term, names: ReadonlyMap<Variable, string> = new Map()): string {
  const show = (each: Term): string => showTerm(each, names);
  if (term.kind === "variable") return names.get(term) ?? term.name;
  if (term.name !== undefined) return term.name;
  switch (term.kind) {
    case "value":
      return showValue(term.value);
    case "code":
      return term.code;
    case "lambda": {
      const params = term.params.map((param, i) => [param, `x${names.size + i}`] as const);
      const body = showTerm(term.body, new Map([...names, ...params]));
      return `(${params.map(([, name]) => name).join(", ")}) => ${body}`;
    }
    case "call": {
      const callee = show(term.callee);
      const isCompound = ["lambda", "code"].includes(term.callee.kind) && !/^[\w$.]+$/.test(callee);
      return `${isCompound ? `(${callee})` : callee}(${term.args.map(show).join(", ")})`;
    }
    case "if":
      return `(${show(term.test)} ? ${show(term.yes)} : ${show(term.no)})`;
    case "array":
      return `[${term.items.map(show).join(", ")}]`;
  }
}

function showValue(value: unknown, depth = 0): string {
  if (typeof value === "function") return value.name || "<function>";
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null || value instanceof RegExp) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  if (depth > 1) return "…";
  if (Array.isArray(value)) return `[${value.map((item) => showValue(item, depth + 1)).join(", ")}]`;
  const fields = Object.entries(value).map(([key, field]) => `${key}: ${showValue(field, depth + 1)}`);
  return `{${fields.join(", ")}}`;
}
