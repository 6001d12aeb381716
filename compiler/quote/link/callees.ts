// A function that is only called shows neither its identity nor its properties, so less of it need be copied.
import { ts } from "ts-morph";
import type { Literal } from "../../load/literals.js";
import type { Closure, Recorder } from "../../load/recorder.js";
import { addedProperties } from "../functions/functions.js";
import type { Parameter } from "../functions/source.js";

/** A function's code alone, with its own parameters or with its patterns opened. */
export class Callee {
  readonly closure: Closure;
  readonly parameters: readonly Parameter[] | undefined;

  constructor(closure: Closure, parameters: readonly Parameter[] | undefined) {
    this.closure = closure;
    this.parameters = parameters;
  }
}

interface Candidate {
  readonly key: readonly unknown[];
  readonly copy: unknown;
}

/** Keeps one `Callee` for each way that a function is called. */
export class Callees {
  private readonly recorder: Recorder;
  private readonly known = new Map<Literal, Candidate[]>();

  constructor(recorder: Recorder) {
    this.recorder = recorder;
  }

  /**
   * What to copy in order to call `fn`. Closures of one literal over the same values share it. It is the
   * function itself if it can be, so that one copy also serves where the function is used as a value.
   */
  find(fn: object, isExported: boolean, parameters?: readonly Parameter[]): unknown {
    const closure = this.recorder.closures.get(fn)!;
    const { literal } = closure;
    // Through its own name it can see itself.
    if (ts.isFunctionExpression(literal.node) && literal.node.name) return fn;
    const variables = new Map([...closure.read(), ...closure.sharedVariables()]);
    const key = [parameters?.map(({ pos }) => pos).join(), ...variables.values()];
    const candidates = this.known.get(literal) ?? [];
    const same = candidates.find((each) => each.key.every((part, i) => Object.is(part, key[i])));
    if (same) return same.copy;
    const isWhole = !parameters && !isExported && addedProperties(fn, this.recorder).length === 0;
    const copy = isWhole ? fn : new Callee(closure, parameters);
    this.known.set(literal, [...candidates, { key, copy }]);
    return copy;
  }
}
