// What the passes that build a value in place of a list have in common.
import { mapChildren, type Node } from "../../src/core/node.js";
import {
  call,
  isPure,
  lambda,
  replaceTerms,
  subterms,
  type Term,
  type Variable,
} from "../../src/core/term.js";
import { sourceOf } from "../analysis/values.js";
import { rewrite, type Program } from "../bindings/program.js";
import { memoised } from "../memoised.js";
import { occurrences } from "./reduce.js";

export type Rewrite = (node: Node) => Node | undefined;

/** A way to convert a list while it is being read. */
export interface Fusion {
  /** Whether a function converts the list that is its first argument. */
  readonly isConversion: (callee: Term) => boolean;
  /** Turns a parser of the list into one that does what part of the conversion nobody could notice. */
  readonly direct: Rewrite;
  /** The function that does the rest, where the conversion stood. */
  readonly finish: Term;
}

/** Fuses each list that is made only to be converted. */
export function fuse(program: Program, { isConversion, direct, finish }: Fusion): Program {
  // Fusing drops any other arguments.
  const findConversion = (term: Term, list: Variable): Term | undefined =>
    term.kind === "call" && isConversion(term.callee) && term.args[0] === list && term.args.every(isPure)
      ? term
      : subterms(term)
          .map((each) => findConversion(each, list))
          .find(Boolean);

  return rewrite(program, (node) => {
    if (node.kind !== "sequence") return node;
    const combine = isConversion(node.combine)
      ? lambda(node.operands.length, (...args) => call(node.combine, ...args))
      : node.combine;
    if (combine.kind !== "lambda") return node;
    let { body } = combine;
    const operands = node.operands.map((operand, i) => {
      const list = combine.params[i];
      const conversion = list && occurrences(list, body) === 1 && findConversion(body, list);
      const fused = conversion && direct(operand);
      if (fused) body = replaceTerms(body, (term) => (term === conversion ? call(finish, list) : undefined));
      return fused || operand;
    });
    return { ...node, operands, combine: { ...combine, body } };
  });
}

/**
 * Changes the nodes that make a parser's value, looking through those that only pass it on. If `change`
 * refuses one of them, so does this. Results are kept, so that what was shared stays shared.
 */
export function throughResults(change: Rewrite): Rewrite {
  const visit = memoised((node: Node): Node | undefined => {
    if (node.kind === "choice") {
      const operands = node.operands.map(visit);
      return operands.every((operand) => operand !== undefined) ? { ...node, operands } : undefined;
    }
    const source = sourceOf(node);
    if (!source) return change(node);
    const changed = visit(source);
    return changed && passingOn(node, changed);
  });
  return visit;
}

/** A copy of a node that passes on the value of `source` instead. */
function passingOn(node: Node, source: Node): Node {
  if (node.kind === "rule") return source === node.body ? node : { ...node, body: source };
  if (node.kind !== "sequence" || node.combine.kind !== "lambda") return mapChildren(node, () => source);
  const kept = node.combine.params.indexOf(node.combine.body as Variable);
  return { ...node, operands: node.operands.with(kept, source) };
}
