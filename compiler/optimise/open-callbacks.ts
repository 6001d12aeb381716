import { call, lambda, mapSubterms, type Term } from "../../src/core/term.js";
import { rewrite, type Program } from "../bindings/program.js";
import { reduce } from "./reduce.js";

/** What the syntax trees of a grammar's callbacks show about them. */
export interface Callbacks {
  /** Whether its answers depend on its arguments alone. */
  isSelfContained(callback: unknown): boolean;
  /** Whether a term is a function of the lexer, which is pure since it sees only what its own parsers yield. */
  isLexers(term: Term): boolean;
  /**
   * A call as a term that shows what the callback does with its arguments, if its source allows. The lowering
   * has the last word, and gives `isUnbuilt`, which says whether an argument is an object that is not yet built.
   * Before then, a call is left alone if knowing more about its arguments could open it further.
   */
  open(callee: Term, args: readonly Term[], isUnbuilt?: (arg: Term) => boolean): Term | undefined;
  /** Whether a term only makes a function, so that it can wait until that is called. */
  makesFunction(term: Term): boolean;
}

export const OPAQUE: Callbacks = {
  isSelfContained: () => false,
  isLexers: () => false,
  open: () => undefined,
  makesFunction: () => false,
};

/** Reads callbacks as terms, so that later passes see which are pure, what they ignore, and what they build. */
export function openCallbacks(program: Program, callbacks: Callbacks): Program {
  const openCalls = (term: Term): Term => {
    const inner = mapSubterms(term, openCalls);
    return (inner.kind === "call" && callbacks.open(inner.callee, inner.args)) || inner;
  };
  const opened = (f: Term, arity: number): Term => {
    if (f.kind === "value" && f.isPure) return f;
    return reduce(openCalls(f.kind === "lambda" ? f : lambda(arity, (...args) => call(f, ...args))));
  };
  return rewrite(program, (node) => {
    if (node.kind === "pure") return { ...node, value: reduce(openCalls(node.value)) };
    if (node.kind === "sequence") return { ...node, combine: opened(node.combine, node.operands.length) };
    return node.kind === "loop" ? { ...node, step: opened(node.step, 2) } : node;
  });
}
