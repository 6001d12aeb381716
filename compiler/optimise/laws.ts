import { effectsOf, mayRecover } from "../../src/analysis/effects.js";
import { outcomesOf, succeeds } from "../../src/analysis/outcomes.js";
import { choice, pick } from "../../src/core/build.js";
import type { Node, NodeOf } from "../../src/core/node.js";
import { isPure, isPureToCall, lambda, UNDEFINED, usesArgument, type Term } from "../../src/core/term.js";
import { isInert } from "../analysis/values.js";
import { rewrite, type Program } from "../bindings/program.js";
import { apply } from "./reduce.js";

/** A rewrite that keeps values, consumption, errors, events and calls. It returns nothing where it does not apply. */
export type Law = (node: Node) => Node | undefined;

function law<Kind extends Node["kind"]>(
  kind: Kind,
  body: (node: NodeOf<Kind>) => Node | undefined | false,
): Law {
  return (node) => (node.kind === kind && body(node as NodeOf<Kind>)) || undefined;
}

export const LAWS = {
  /** p.map(ID) = p */
  identity: law("sequence", ({ operands, combine, soft }) => {
    const isIdentity = combine.kind === "lambda" && combine.body === combine.params[0];
    return operands.length === 1 && !soft && isIdentity && operands[0];
  }),

  /** lift(f) = pure(f()) */
  homomorphism: law("sequence", ({ operands, combine }) => {
    return operands.length === 0 && { kind: "pure", value: apply(combine, []) };
  }),

  /** lift(f, p, pure(x)) = lift(a => f(a, x), p) */
  interchange: law("sequence", (node) => {
    const index = node.operands.findIndex((operand) => operand.kind === "pure" && isPure(operand.value));
    const operand = node.operands[index];
    return operand?.kind === "pure" && splice(node, index, [], () => operand.value);
  }),

  /** lift(f, p, lift(g, q, r)) = lift((a, b, c) => f(a, g(b, c)), p, q, r), if that puts off no impure callback */
  composition: law("sequence", (node) => {
    const index = node.operands.findIndex((operand, i) => {
      if (node.soft || operand.kind !== "sequence" || operand.soft) return false;
      return isPureToCall(operand.combine) || node.operands.slice(i + 1).every(isInert);
    });
    const inner = node.operands[index];
    return (
      inner?.kind === "sequence" && splice(node, index, inner.operands, (args) => apply(inner.combine, args))
    );
  }),

  /** seq(p, empty, q) = seq(p, empty) */
  absorption: law("sequence", (node) => {
    const operands = upTo(node.operands, (operand) => !succeeds(outcomesOf(operand)));
    return operands && { ...node, operands, combine: lambda(operands.length, () => UNDEFINED) };
  }),

  /** choice(choice(p, q), r) = choice(p, q, r) */
  associativity: law("choice", (node) => {
    if (!node.operands.some((operand) => operand.kind === "choice")) return undefined;
    const groups = node.operands.map((operand) => (operand.kind === "choice" ? operand.operands : [operand]));
    // Each link of a long chain copies all those before it, which `flat` does far more slowly.
    return { ...node, operands: new Array<Node>().concat(...groups) };
  }),

  /** choice(p, pure(x), q) = choice(p, pure(x)) */
  leftCatch: law("choice", (node) => {
    const operands = upTo(node.operands, (operand) => !outcomesOf(operand).misses);
    return operands && choice(operands);
  }),

  /** choice(p.skip(t), q.skip(t)) = choice(p, q).skip(t), if p and q always consume */
  distribution: law("choice", (node) => {
    const parts = node.operands.map(splitTail);
    const tail = parts[0]?.tail;
    const isShared = parts.every((part) => part && part.tail === tail && !outcomesOf(part.head).stays);
    return isShared && pick(0, { ...node, operands: parts.map((part) => part!.head) }, tail!);
  }),

  /** attempt(p) = p, if p leaves nothing to undo */
  needlessAttempt: law("attempt", ({ operand }) => {
    const leavesState = effectsOf(operand).writes.length > 0 || mayRecover(operand);
    return !outcomesOf(operand).breaks && !leavesState && operand;
  }),

  /** lookAhead(attempt(p)) = lookAhead(lookAhead(p)) = lookAhead(p) */
  lookAheadRewinds: law("lookAhead", (node) => withoutRewind(node)),

  /** notFollowedBy(attempt(p)) = notFollowedBy(lookAhead(p)) = notFollowedBy(p) */
  negationRewinds: law("notFollowedBy", (node) => withoutRewind(node)),
} satisfies Record<string, Law>;

/** Applies the laws until none fits. */
export function applyLaws(program: Program, laws: readonly Law[] = Object.values(LAWS)): Program {
  const simplify = (node: Node): Node => {
    for (const each of laws) {
      const simpler = each(node);
      if (simpler) return simplify(simpler);
    }
    return node;
  };
  return rewrite(program, simplify);
}

/** Replaces one operand by several, from whose values `value` makes the one that it had. */
function splice(
  node: NodeOf<"sequence">,
  at: number,
  inner: readonly Node[],
  value: (args: Term[]) => Term,
): Node {
  const operands = node.operands.toSpliced(at, 1, ...inner);
  const combine = lambda(operands.length, (...args: Term[]) =>
    apply(node.combine, args.toSpliced(at, inner.length, value(args.slice(at, at + inner.length)))),
  );
  return { ...node, operands, combine };
}

/** A sequence as `head.skip(tail)`, if that makes no call happen any earlier. */
function splitTail(node: Node): { head: Node; tail: Node } | undefined {
  if (node.kind !== "sequence" || node.soft || node.operands.length < 2) return undefined;
  const last = node.operands.length - 1;
  if (!isPureToCall(node.combine) || usesArgument(node.combine, last)) return undefined;
  return { head: splice(node, last, [], () => UNDEFINED), tail: node.operands[last]! };
}

/**
 * The operands up to the first that is final, if that leaves any out. One that uses a register stays, though it
 * never runs: a `memo` around it tells its entries apart by that register, in the interpreter too.
 */
function upTo(operands: readonly Node[], isFinal: (operand: Node) => boolean): Node[] | undefined {
  const length = operands.findIndex(isFinal) + 1;
  const unreached = length > 0 ? operands.slice(length) : [];
  const canGo = unreached.length > 0 && unreached.every((operand) => effectsOf(operand).uses.length === 0);
  return canGo ? operands.slice(0, length) : undefined;
}

function withoutRewind(node: NodeOf<"lookAhead" | "notFollowedBy">): Node | false {
  const { operand } = node;
  return (
    (operand.kind === "attempt" || operand.kind === "lookAhead") && { ...node, operand: operand.operand }
  );
}
