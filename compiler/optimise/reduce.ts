import {
  call,
  freeVariables,
  isPure,
  mapSubterms,
  subterms,
  UNDEFINED,
  variable,
  type Term,
  type Variable,
} from "../../src/core/term.js";
import { ADD_ENTRY, ADD_PAIR, isCallOf, NUMBER_AT, SLICE } from "./builtins.js";

/** Whether a term can be copied or moved with no work repeated and no identity split. */
export const isAtom = (term: Term): boolean =>
  term.kind === "value" || term.kind === "code" || term.kind === "variable";

/** The normal form of a term, with `values` in place of its variables. */
export function reduce(term: Term, values: ReadonlyMap<Variable, Term> = new Map()): Term {
  const inner = (each: Term): Term => reduce(each, values);
  switch (term.kind) {
    case "variable":
      return values.get(term) ?? term;
    case "lambda": {
      // Fresh parameters, so that a term substituted into a copy of itself captures nothing.
      const params = term.params.map((param) => variable(param.name));
      const renamed = new Map([...values, ...term.params.map((param, i) => [param, params[i]!] as const)]);
      return { ...term, params, body: reduce(term.body, renamed) };
    }
    case "call":
      return apply(inner(term.callee), term.args.map(inner));
    case "if": {
      const test = inner(term.test);
      if (test.kind === "value") return inner(test.value ? term.yes : term.no);
      return { kind: "if", test, yes: inner(term.yes), no: inner(term.no) };
    }
    default:
      return mapSubterms(term, inner);
  }
}

/**
 * The normal form of a call, whose parts are in normal form. An argument moves into the body only if nobody
 * could tell. The others stay bound, and so are still evaluated once each, in order, before the body.
 */
export function apply(callee: Term, args: readonly Term[]): Term {
  if (callee.kind !== "lambda") return shortcut(callee, args) ?? { kind: "call", callee, args };
  const moved = new Map<Variable, Term>();
  const kept = new Map<Variable, Term>();
  for (let i = 0; i < Math.max(callee.params.length, args.length); i++) {
    const [param, arg] = [callee.params[i] ?? variable("x"), args[i] ?? UNDEFINED];
    (canMove(arg, param, callee.body) ? moved : kept).set(param, arg);
  }
  const body = reduce(callee.body, moved);
  if (kept.size === 0) return body;
  const param = [...kept.keys()][0]!;
  if (kept.size === 1 && occurrences(param, body) === 1 && comesFirst(param, body)) return reduce(body, kept);
  return call({ kind: "lambda", params: [...kept.keys()], body }, ...kept.values());
}

/** Whether an argument can take the place of its parameter, with no effect moved and no identity split. */
export function canMove(arg: Term, param: Variable, body: Term): boolean {
  if (isAtom(arg)) return true;
  // A function that is only called shows no identity, but a list or an object that it is made from might.
  const isCopyable = arg.kind === "lambda" || subterms(arg).every(isAtom);
  return isPure(arg) && (occurrences(param, body) <= 1 || (isCopyable && isOnlyCalled(param, body)));
}

/** Whether a term always evaluates a variable, and before anything impure. */
function comesFirst(sought: Variable, term: Term): boolean {
  if (term.kind !== "call" && term.kind !== "array") return term === sought;
  const first = subterms(term).find((each) => !isPure(each) || freeVariables(each).includes(sought));
  return first !== undefined && comesFirst(sought, first);
}

function isOnlyCalled(sought: Variable, term: Term): boolean {
  const others = term.kind === "call" && term.callee === sought ? term.args : subterms(term);
  return term !== sought && others.every((each) => isOnlyCalled(sought, each));
}

/** Calls of known functions that need not build their argument. */
function shortcut(callee: Term, [first, second]: readonly Term[]): Term | undefined {
  if (isConstant(callee, Number) && isCallOf(SLICE, first) && !second) return call(NUMBER_AT, ...first.args);
  return callee === ADD_PAIR && second?.kind === "array"
    ? call(ADD_ENTRY, first!, ...second.items)
    : undefined;
}

export const isConstant = (term: Term, value: unknown): boolean =>
  term.kind === "value" && term.value === value && term.isPure !== false;

/** How often evaluating a term may evaluate a variable. */
export function occurrences(sought: Variable, term: Term): number {
  if (term.kind === "lambda") return freeVariables(term).includes(sought) ? Infinity : 0;
  return subterms(term).reduce((sum, each) => sum + occurrences(sought, each), term === sought ? 1 : 0);
}
