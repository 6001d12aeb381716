// A value stays a term for as long as nobody could tell. A tuple that is taken apart again is then never built,
// nor is an object that is only spread, nor a function that is only called. Such a term is said to be settled.
import {
  array,
  call,
  pureFunction,
  subterms,
  UNDEFINED,
  type Term,
  type Variable,
} from "../../src/core/term.js";
import { binary, literal, local, type Expression, type Local } from "../machine/expressions.js";
import type { Instruction } from "../machine/instructions.js";
import { calleeAs, NOT, ObjectLiteral, objectTerm, SPREAD, valueAs } from "../optimise/builtins.js";
import { apply, canMove, isAtom } from "../optimise/reduce.js";
import type { Context } from "./context.js";
import { Cases, expressionOf } from "./terms.js";

/** Past this many paths, telling them apart again costs more than it saves. */
const MOST_CASES = 16;
/** Cases that are used together multiply, and each combination gets code of its own. */
const MOST_COMBINATIONS = 64;

/** Emits the work in a term, in order. */
export function settle(term: Term, context: Context): Term {
  const settleAll = (terms: readonly Term[]): Term[] => terms.map((each) => settle(each, context));
  switch (term.kind) {
    case "array": {
      const tuple = array(settleAll(term.items));
      return context.module.isOn("tuples") ? tuple : hold(tuple, context);
    }
    case "if": {
      const join = new Join(context);
      const arm = (value: Term) => () => join.add(settle(value, context));
      context.out.when(expressionOf(settle(term.test, context)), arm(term.yes), arm(term.no));
      return join.value();
    }
    case "call":
      return invoke(settle(term.callee, context), settleAll(term.args), context);
    default:
      return term;
  }
}

/** An atom for a settled value, which may then be used any number of times. */
export function hold(term: Term, { out }: Context): Term {
  if (isAtom(term)) return term;
  const value = expressionOf(term);
  return value.kind === "variable" ? value : out.define("value", value);
}

/** Calls a settled function on settled values. */
export function invoke(f: Term, args: readonly Term[], context: Context): Term {
  const { callbacks, isOn } = context.module;
  if (f.kind === "lambda") {
    const prepared = (arg: Term, param: Variable): Term =>
      canMove(arg, param, f.body) ? arg : hold(arg, context);
    return settle(
      apply(
        f,
        f.params.map((param, i) => prepared(args[i] ?? UNDEFINED, param)),
      ),
      context,
    );
  }
  if (f === NOT || valueAs(Cases, f)) return call(f, ...args);
  const object = valueAs(ObjectLiteral, f);
  if (object) return makeObject(object.keys, args, context);
  const cases = calleeAs(Cases, f);
  if (cases) return splitCases(cases, (each) => invoke(each, args, context), context);

  const opened = callbacks.open(f, args, (arg) => isOn("spreads") && isUnbuiltObject(arg));
  if (opened) return settle(opened, context);
  const applied = apply(f, args);
  if (applied.kind !== "call" || applied.callee !== f) return settle(applied, context);
  // A callback that is written in place may mention an argument twice.
  const result = call(f, ...args.map((arg) => hold(arg, context)));
  return isOn("operators") && callbacks.makesFunction(result) ? result : hold(result, context);
}

/** How many copies of its user a value can ask for, if all its cases are told apart. */
function combinationsIn(term: Term): number {
  const cases = calleeAs(Cases, term);
  if (cases) return cases.unbuilt.reduce((sum, each) => sum + combinationsIn(each), 0);
  // The fields of an object are never taken out again.
  const parts = calleeAs(ObjectLiteral, term) ? [] : subterms(term);
  return parts.reduce((product, each) => product * combinationsIn(each), 1);
}

function isUnbuiltObject(term: Term): boolean {
  return calleeAs(Cases, term)?.unbuilt.every(isUnbuiltObject) ?? calleeAs(ObjectLiteral, term) !== undefined;
}

/** `{ ...{ a, b }, c }` is `{ a, b, c }`. A key keeps its first place and its last value. */
function makeObject(keys: ObjectLiteral["keys"], values: readonly Term[], context: Context): Term {
  const at = keys.indexOf(SPREAD);
  if (at < 0) {
    const fields = new Map(keys.map((key, i) => [key as string, values[i]!]));
    return objectTerm([...fields.keys()], [...fields.values()]);
  }
  if (combinationsIn(array(values.filter((_, i) => keys[i] === SPREAD))) > MOST_COMBINATIONS) {
    const built = values.map((value) => hold(value, context));
    return hold(objectTerm(keys, built), context);
  }
  const spread = (source: Term): Term => {
    const cases = calleeAs(Cases, source);
    if (cases) return splitCases(cases, spread, context);
    const { args } = source as Term & { kind: "call" };
    const ownKeys = calleeAs(ObjectLiteral, source)!.keys;
    return makeObject(keys.toSpliced(at, 1, ...ownKeys), values.toSpliced(at, 1, ...args), context);
  };
  return spread(values[at]!);
}

/** Goes back to the path that made a value, to `use` what that would have built. */
function splitCases({ tag, unbuilt }: Cases, use: (value: Term) => Term, context: Context): Term {
  const join = new Join(context);
  const from = (i: number) => (): void => {
    const arm = (): void => join.add(use(unbuilt[i]!));
    if (i === unbuilt.length - 1) arm();
    else context.out.when(binary(tag, "===", i), arm, from(i + 1));
  };
  from(0)();
  return join.value();
}

/** Where several paths meet, each with a value. */
export class Join {
  private readonly paths: { value: Term; emit: (instruction: Instruction) => void }[] = [];

  constructor(private readonly context: Context) {}

  /** The path being written ends with this value. */
  add(value: Term): void {
    this.paths.push({ value, emit: this.context.out.later() });
  }

  /** The value once the paths have met. */
  value(): Term {
    return this.merge(this.paths.map((path) => path.value));
  }

  private merge(values: readonly Term[]): Term {
    const [first = UNDEFINED] = values;
    if (values.every((value) => value === first)) return first;
    const tuples = values.flatMap((value) => (value.kind === "array" ? [value.items] : []));
    if (tuples.length === values.length && tuples.every((items) => items.length === tuples[0]!.length)) {
      return array(tuples[0]!.map((_, i) => this.merge(tuples.map((items) => items[i]!))));
    }
    const built = this.assignOnEachPath(local("value"), (i) => expressionOf(values[i]!));
    if (!this.isWorthSplitting(values)) return built;
    // Whichever of the two variables goes unused is dropped as dead code.
    const tag = this.assignOnEachPath(local("count"), literal);
    return call(pureFunction(new Cases(tag, values)), built);
  }

  private isWorthSplitting(values: readonly Term[]): boolean {
    const { callbacks, isOn } = this.context.module;
    const combinations = values.reduce((sum, value) => sum + combinationsIn(value), 0);
    if (values.length > MOST_CASES || combinations > MOST_COMBINATIONS) return false;
    const isKnownFunction = (value: Term): boolean => {
      if (value.kind === "value") return typeof value.value === "function";
      const cases = calleeAs(Cases, value);
      return cases
        ? cases.unbuilt.some(isKnownFunction)
        : value.kind === "lambda" || callbacks.makesFunction(value);
    };
    return values.every(isUnbuiltObject) || (isOn("operators") && values.some(isKnownFunction));
  }

  private assignOnEachPath(target: Local, valueOn: (path: number) => Expression): Local {
    this.paths.forEach(({ emit }, i) => emit({ op: "assign", target, value: valueOn(i) }));
    return target;
  }
}
