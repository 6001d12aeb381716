// A function that is only called shows neither its identity nor its properties, so less of it need be copied.
import { ts } from "ts-morph";
import { termBehind } from "../../../src/core/defunc.js";
import type { FunctionLiteral } from "../../load/literals.js";
import type { Closure } from "../../load/recorder.js";
import type { ExportIndex } from "../escape/exports.js";
import { mustImport } from "../escape/sharing.js";
import type { Fragment } from "../functions/fragment.js";
import { addedProperties } from "../functions/functions.js";

/** A function's code alone, or a fragment of it. */
export class Callee {
  constructor(
    readonly fn: object,
    readonly closure: Closure,
    readonly fragment?: Fragment,
  ) {}
}

/** Keeps one `Callee` for each way that a function is called. */
export class Callees {
  private readonly known = new Map<FunctionLiteral, { key: readonly unknown[]; callee: Callee }[]>();

  constructor(readonly index: ExportIndex) {}

  /** The closure of a function, but not a class, that is copied from its source. */
  closureOf(fn: unknown): Closure | undefined {
    const { recorder } = this.index;
    const isOther = termBehind(fn) ?? recorder.classOf(fn) ?? this.index.findInLibrary(fn);
    return isOther ? undefined : recorder.closureOf(fn);
  }

  /** Closures of one literal over the same values share a callee. */
  find(fn: object, fragment?: Fragment): Callee {
    const closure = this.closureOf(fn)!;
    const variables = new Map([...closure.read(), ...closure.sharedVariables()]);
    const identity = this.needsWhole(fn) ? fn : undefined;
    const key = [identity, ...variables.values(), fragment?.body, ...(fragment?.parameters ?? [])];
    const candidates = this.known.get(closure.literal) ?? [];
    const same = candidates.find((each) => isSameList(each.key, key));
    if (same) return same.callee;
    const callee = new Callee(fn, closure, fragment);
    this.known.set(closure.literal, [...candidates, { key, callee }]);
    return callee;
  }

  /**
   * What to copy or import in order to call a function or a callee. It is the function itself if it can be, so
   * that one copy also serves where the function is used as a value.
   */
  targetOf(called: unknown): unknown {
    const callee = called instanceof Callee ? called : this.closureOf(called) && this.find(called as object);
    if (!callee || callee.fragment) return called;
    const isBare =
      !this.index.find(callee.fn) && addedProperties(callee.fn, this.index.recorder).length === 0;
    return isBare || this.needsWhole(callee.fn) ? callee.fn : callee;
  }

  private needsWhole(fn: object): boolean {
    return mustImport(fn, this.index) || seesItself(this.closureOf(fn)!.literal.node);
  }
}

/** Whether a function has a name for itself, as `function again() {}` has where it is an expression. */
export const seesItself = (node: ts.Node): boolean =>
  ts.isFunctionExpression(node) && node.name !== undefined;

const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, i) => Object.is(item, b[i]));
