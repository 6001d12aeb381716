// Functions that the compiler knows, and writes its own code for. Each is the value of a constant term.
import type { Intrinsic, Term } from "../../src/core/term.js";

/** A function of src/runtime, which the output gets a copy of. */
export class Helper {
  constructor(
    readonly name: string,
    readonly takesRun = false,
  ) {}
}

/** Calls a method of its first argument with the others. */
export class Method {
  constructor(readonly name: string) {}
}

/** Stands in an `ObjectLiteral` for `...value`. */
export const SPREAD = Symbol("spread");

/** Makes an object, with one argument for each key. */
export class ObjectLiteral {
  constructor(readonly keys: readonly (string | typeof SPREAD)[]) {}
}

/** Not a function but a value: that of a closed term, which is evaluated once, as the module loads. */
export class EvaluatedOnce {
  /** `copy` tells it from others with the same definition, since each makes its own objects. */
  constructor(
    readonly definition: Term,
    readonly copy: number,
  ) {}
}

const builtin = (value: Helper | Method, isPure: boolean): Term => ({
  kind: "value",
  value,
  name: value.name,
  isPure,
});

const pureHelpers = new Map<string, Term>();

/** The one term for a pure function of src/runtime. */
export function pureHelper(name: string): Term {
  return pureHelpers.get(name) ?? pureHelpers.set(name, builtin(new Helper(name), true)).get(name)!;
}

/** `!x` */
export const NOT: Term = { kind: "value", value: (x: unknown) => !x, name: "!", isPure: true };

export const SLICE = builtin(new Method("slice"), true);
export const JOIN = builtin(new Method("join"), false);
export const APPEND = pureHelper("append");
export const CHARACTER = pureHelper("characterOf");
export const NUMBER_AT = pureHelper("numberAt");
export const KEY_AT = builtin(new Helper("keyAt", true), true);
export const POSITION_OF = builtin(new Helper("positionOf", true), true);
export const TRIVIA_TEXT = builtin(new Helper("triviaText", true), true);
export const LEAVE_TRIVIA = builtin(new Helper("leaveTrivia", true), false);
export const ADD_PART = pureHelper("addPart");
export const JOIN_PARTS = builtin(new Helper("joinParts"), false);
export const ADD_ENTRY = pureHelper("addEntry");
export const ADD_PAIR = pureHelper("addPair");
export const FINISH_OBJECT = builtin(new Helper("finishObject"), false);

/** What stands for each of the library's intrinsics. */
export const INTRINSICS: Record<Intrinsic, Term> = { append: APPEND, slice: SLICE, character: CHARACTER };

/** An object literal. It is pure unless it spreads something, which may have getters. */
export function objectTerm(keys: ObjectLiteral["keys"], values: readonly Term[]): Term {
  const name = `{${keys.map((key) => (key === SPREAD ? "..." : key)).join(", ")}}`;
  const callee: Term = {
    kind: "value",
    value: new ObjectLiteral(keys),
    name,
    isPure: !keys.includes(SPREAD),
  };
  return { kind: "call", callee, args: values };
}

/** The value of a constant term, if it is of a class. */
export function valueAs<T>(
  type: abstract new (...args: never[]) => T,
  term: Term | undefined,
): T | undefined {
  return term?.kind === "value" && term.value instanceof type ? term.value : undefined;
}

/** The same for the function that a term calls. */
export function calleeAs<T>(type: abstract new (...args: never[]) => T, term: Term): T | undefined {
  return term.kind === "call" ? valueAs(type, term.callee) : undefined;
}

export const isCallOf = (callee: Term, term: Term | undefined): term is Term & { kind: "call" } =>
  term?.kind === "call" && term.callee === callee;
