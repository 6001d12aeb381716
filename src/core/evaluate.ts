import { GrammarError } from "./grammar-error.js";
import type { Term, Variable } from "./term.js";

export type Callback = (...args: unknown[]) => unknown;

/** A function of the values of some variables, given in the order of those variables. */
export type Staged = (values: unknown[]) => unknown;

/** Walks the term once, so that evaluating it is only calls. */
export function stage(term: Term, scope: readonly Variable[] = []): Staged {
  const inScope = (each: Term): Staged => stage(each, scope);
  switch (term.kind) {
    case "value":
    case "code": {
      const { value } = term;
      return () => value;
    }
    case "variable": {
      const index = scope.lastIndexOf(term);
      if (index < 0) throw new GrammarError("A variable of LAM_S or LET_S is used outside its body.");
      return (values) => values[index];
    }
    case "lambda":
      return stageLambda(term, scope);
    case "call": {
      const callee = inScope(term.callee);
      const args = term.args.map(inScope);
      const [a, b, c] = args as [Staged, Staged, Staged];
      if (args.length === 1) return (values) => (callee(values) as Callback)(a(values));
      if (args.length === 2) return (values) => (callee(values) as Callback)(a(values), b(values));
      if (args.length === 3) return (values) => (callee(values) as Callback)(a(values), b(values), c(values));
      return (values) => (callee(values) as Callback)(...args.map((arg) => arg(values)));
    }
    case "if": {
      const [test, yes, no] = [inScope(term.test), inScope(term.yes), inScope(term.no)];
      return (values) => (test(values) ? yes(values) : no(values));
    }
    case "array": {
      const items = term.items.map(inScope);
      return (values) => items.map((item) => item(values));
    }
  }
}

/** Each function that it makes has the `length` that it has in compiled code. */
function stageLambda({ params, body }: Term & { kind: "lambda" }, scope: readonly Variable[]): Staged {
  const stagedBody = stage(body, [...scope, ...params]);
  const enter = (values: unknown[], args: unknown[]): unknown => {
    const inner = new Array<unknown>(scope.length + params.length);
    for (let i = 0; i < inner.length; i++) inner[i] = i < scope.length ? values[i] : args[i - scope.length];
    return stagedBody(inner);
  };
  if (params.length === 1) return (values) => (a: unknown) => enter(values, [a]);
  if (params.length === 2) return (values) => (a: unknown, b: unknown) => enter(values, [a, b]);
  return (values) =>
    Object.defineProperty((...args: unknown[]) => enter(values, args), "length", { value: params.length });
}

/** A function term, as a function of a new list of its arguments, which it may keep. */
export function stageCall(term: Term): Staged {
  if (term.kind !== "lambda") {
    const callee = callbackOf(term);
    return (args) => callee(...args);
  }
  const { params, body } = term;
  const isTuple =
    body.kind === "array" &&
    body.items.length === params.length &&
    body.items.every((item, i) => item === params[i]);
  return isTuple ? (args) => args : stage(body, params);
}

export function callbackOf(term: Term): Callback {
  return stage(term)([]) as Callback;
}
