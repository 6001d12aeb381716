// Text that was missing or skipped has no value, and nor has anything made from it. No callback ever sees that.
import { effectsOf } from "../../analysis/effects.js";
import { postorder } from "../../analysis/graph.js";
import { bind, EMPTY_NODE, get } from "../../core/build.js";
import { childrenOf, type Cell, type Node } from "../../core/node.js";
import { call, constant, lambda, usesArgument, type Term } from "../../core/term.js";
import { rewriteUp } from "../copy.js";
import { branch, compute, value } from "../nodes.js";
import { isStructure, mayBeEmpty, readsNothing } from "./shapes.js";

const LOST = Symbol("lost");
const isLost = (value: unknown): boolean => value === LOST;

export const LOST_VALUE = value(LOST);

/** `f`, except that it gives `otherwise` if an argument that it uses, and that `mayBeLost`, is lost. */
function guarded(f: Term, mayBeLost: readonly boolean[], otherwise: unknown = LOST): Term {
  const onlyRoutes = f.kind === "lambda" && f.body.kind === "variable" && otherwise === LOST;
  const isRisky = (i: number): boolean => mayBeLost[i]! && usesArgument(f, i);
  if (onlyRoutes || !mayBeLost.some((_, i) => isRisky(i))) return f;
  return lambda(mayBeLost.length, (...args) =>
    args
      .filter((_, i) => isRisky(i))
      .reduce<Term>(
        (no, arg) => ({ kind: "if", test: call(constant(isLost), arg), yes: constant(otherwise), no }),
        call(f, ...args),
      ),
  );
}

/** The registers that live across tokens, and so may be given a lost value. */
export function registersOf(root: Node): Cell[] {
  const scopes = postorder([root], childrenOf).filter((node) => node.kind === "scope");
  // Those that come from outside are the editor's own.
  const { uses } = effectsOf(root);
  return [...new Set(scopes.filter(isStructure).map(({ cell }) => cell))].filter(
    (cell) => !uses.includes(cell),
  );
}

/** Makes a grammar pass lost values on. A `filter` accepts one, and a `branch` takes it as true. */
export function passingLostValues(root: Node): Node {
  const registers = new Set(registersOf(root));
  return rewriteUp(root, (node, original) => {
    const isLossy = (child: Node): boolean =>
      effectsOf(child).uses.some((cell) => registers.has(cell)) ||
      (isStructure(original) && !readsNothing(child));
    const lossy = childrenOf(original).map(isLossy);
    switch (node.kind) {
      case "sequence":
        return { ...node, combine: guarded(node.combine, lossy) };
      case "loop": {
        const loop = lossy.includes(true) ? { ...node, step: guarded(node.step, [true, true]) } : node;
        if (!node.times || !registers.has(node.times)) return loop;
        return branch(compute(isLost, get(node.times)), LOST_VALUE, loop);
      }
      case "filter":
        // Inside a token it is the test of a character, say, and to accept would read on for ever.
        if (!isStructure(original))
          return {
            ...node,
            accept: guarded(node.accept, lossy, false),
            message: guarded(node.message, lossy, ""),
          };
        return { ...node, accept: guarded(node.accept, lossy, true) };
      case "flatMap": {
        if (!lossy[0]) return node;
        // With no value there is no parser to run. To match nothing in its place could leave a loop stuck.
        const instead = mayBeEmpty(childrenOf(original)[0]!) ? EMPTY_NODE : LOST_VALUE;
        return bind(node.operand, (operand) =>
          branch(compute(isLost, operand), instead, { ...node, operand }),
        );
      }
      default:
        return node;
    }
  });
}
