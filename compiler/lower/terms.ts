// Terms as expressions of the machine.
import { freeVariables, type Term, type Variable } from "../../src/core/term.js";
import {
  arrayOf,
  conditional,
  helper,
  literal,
  local,
  member,
  moduleConstant,
  pureCallOf,
  RUN,
  type Expression,
  type Local,
} from "../machine/expressions.js";
import { EvaluatedOnce, Helper, Method, NOT, ObjectLiteral } from "../optimise/builtins.js";

/**
 * The identity function, on a value that one of several paths has built. `tag` is the number of that path, and
 * `unbuilt` has each path's value as a term, for a user that can do without the built one.
 */
export class Cases {
  constructor(
    readonly tag: Local,
    readonly unbuilt: readonly Term[],
  ) {}
}

/** Any variable of the term that is not among `parameters` is one of the machine's own. */
export function expressionOf(term: Term, parameters: ReadonlyMap<Variable, Local> = new Map()): Expression {
  const inner = (each: Term): Expression => expressionOf(each, parameters);
  switch (term.kind) {
    case "value":
      if (term.value instanceof EvaluatedOnce)
        return moduleConstant("term", inner(term.value.definition), term.value.copy);
      return term.value instanceof Helper ? helper(term.value.name) : literal(term.value);
    case "code":
      return { kind: "source", source: term.code, value: term.value };
    case "variable":
      return parameters.get(term) ?? (term as Local);
    case "array":
      return arrayOf(term.items.map(inner));
    case "if":
      return conditional(inner(term.test), inner(term.yes), inner(term.no));
    case "call":
      return callExpression(term.callee, term.args.map(inner), inner);
    case "lambda":
      return closureOf(term, parameters);
  }
}

function callExpression(callee: Term, args: Expression[], inner: (term: Term) => Expression): Expression {
  if (callee.kind !== "value") return { kind: "call", isPure: false, operands: [inner(callee), ...args] };
  const { value, isPure = false } = callee;
  if (callee === NOT) return { kind: "unary", operator: "!", operands: args };
  if (value instanceof Cases) return args[0]!;
  if (value instanceof ObjectLiteral) return { kind: "object", keys: value.keys, operands: args };
  if (value instanceof Method)
    return { kind: "call", isPure, operands: [member(args[0]!, value.name), ...args.slice(1)] };
  if (value instanceof Helper && value.takesRun) args = [RUN, ...args];
  if (value instanceof Helper || value instanceof EvaluatedOnce)
    return { kind: "call", isPure, operands: [inner(callee), ...args] };
  return { kind: "callback", value, isPure, operands: args };
}

/** A new function each time it is evaluated, as in the interpreter, even if it captures nothing. */
function closureOf(lambda: Term & { kind: "lambda" }, outer: ReadonlyMap<Variable, Local>): Expression {
  const free = [...new Set(freeVariables(lambda))];
  // The machine reuses its variables, so a closure takes copies of them.
  const captured = free.filter((variable) => !outer.has(variable));
  const parameters = new Map(outer);
  for (const variable of [...captured, ...lambda.params]) parameters.set(variable, local("parameter"));
  const functionOf = (variables: readonly Variable[], body: Expression): Expression => ({
    kind: "function",
    parameters: variables.map((variable) => parameters.get(variable)!),
    operands: [body],
  });
  const closure = functionOf(lambda.params, expressionOf(lambda.body, parameters));
  return captured.length > 0 ? pureCallOf(functionOf(captured, closure), ...(captured as Local[])) : closure;
}
