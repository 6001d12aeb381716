// A function that is only called shows neither its identity nor its properties, so less of it need be copied.
import { ts } from "ts-morph";
import { termBehind } from "../../../src/core/defunc.js";
import type { Literal } from "../../load/literals.js";
import type { Closure } from "../../load/recorder.js";
import type { ExportIndex } from "../escape/exports.js";
import { isImported } from "../escape/sharing.js";
import type { Fragment } from "../functions/fragment.js";
import { addedProperties } from "../functions/functions.js";
import { hintFor } from "./hints.js";

/** A function's code alone, or a fragment of it. */
export class Callee {
  constructor(
    readonly fn: object,
    readonly name: string,
    readonly fragment: Fragment | undefined,
  ) {}
}

/** Keeps one `Callee` for each way that a function is called. */
export class Callees {
  private readonly known = new Map<Literal, { key: readonly unknown[]; callee: Callee }[]>();

  constructor(private readonly index: ExportIndex) {}

  /** The closure of a function whose source is at hand. */
  closureOf(fn: unknown): Closure | undefined {
    const { index } = this;
    const closure = termBehind(fn) ? undefined : index.grammar.recorder.closures.get(fn as object);
    return closure && !ts.isClassLike(closure.literal.node) && !index.findInLibrary(fn) ? closure : undefined;
  }

  isImported(fn: unknown): boolean {
    return isImported(fn, this.index);
  }

  /** Closures of one literal over the same values share a callee. */
  find(fn: object, fragment?: Fragment): Callee {
    const closure = this.closureOf(fn)!;
    const { literal } = closure;
    const variables = new Map([...closure.read(), ...closure.sharedVariables()]);
    const identity = this.isImported(fn) || seesItself(literal) ? fn : undefined;
    const key = [identity, ...variables.values(), fragment?.body, ...(fragment?.parameters ?? [])];
    const candidates = this.known.get(literal) ?? [];
    const isSame = (other: readonly unknown[]): boolean =>
      other.length === key.length && other.every((part, i) => Object.is(part, key[i]));
    const same = candidates.find((each) => isSame(each.key));
    if (same) return same.callee;
    const callee = new Callee(fn, hintFor(fn, this.index.grammar.recorder), fragment);
    this.known.set(literal, [...candidates, { key, callee }]);
    return callee;
  }

  /**
   * What to copy or import in order to call a function or a callee. It is the function itself if it can be, so
   * that one copy also serves where the function is used as a value.
   */
  targetOf(called: unknown): unknown {
    const callee = called instanceof Callee ? called : this.closureOf(called) && this.find(called as object);
    if (!callee || callee.fragment) return called;
    const { fn } = callee;
    const { index } = this;
    const isBare = !index.find(fn) && addedProperties(fn, index.grammar.recorder).length === 0;
    return isBare || this.isImported(fn) || seesItself(this.closureOf(fn)!.literal) ? fn : callee;
  }
}

const seesItself = ({ node }: Literal): boolean => ts.isFunctionExpression(node) && node.name !== undefined;
