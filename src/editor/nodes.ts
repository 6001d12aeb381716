// What the editor's rewrites share: a way to copy a grammar, and the small nodes that they add to it.
import { postorder } from "../analysis/graph.js";
import { EMPTY_NODE, pure, sequence, UNIT_NODE } from "../core/build.js";
import { complement, toCharSet } from "../core/char-set.js";
import { alternativesOf, childrenOf, mapChildren, type Node, type Rule } from "../core/node.js";
import { constant, UNDEFINED, lambda } from "../core/term.js";

/** Gives the rewritten form of a node. */
export type Rewrite = (node: Node) => Node;

/**
 * Copies a grammar in one or more variants, each node once for each variant. Rules are copied here, and
 * `replace` gets every other node, with the way to rewrite its children.
 */
export function rewriteAs<Variant>(
  root: Node,
  first: Variant,
  replace: (node: Node, variant: Variant, rewritten: (child: Node, variant: Variant) => Node) => Node,
): Node {
  const copies = new Map<Variant, Map<Node, Node>>();
  const unfinishedRules: (() => void)[] = [];
  const copyRule = (rule: Rule, variant: Variant): Rule => {
    const copy = emptyCopy(rule);
    unfinishedRules.push(() => (copy.body = rewritten(childrenOf(rule)[0]!, variant)));
    return copy;
  };
  const rewritten = (node: Node, variant: Variant): Node => {
    const known = copies.get(variant) ?? new Map<Node, Node>();
    copies.set(variant, known);
    if (!known.has(node))
      known.set(
        node,
        node.kind === "rule" ? copyRule(node, variant) : replace(flat(node), variant, rewritten),
      );
    return known.get(node)!;
  };
  const result = rewritten(root, first);
  for (const finish of unfinishedRules) finish();
  return result;
}

/** A copy in which `change` has had each node, after its children. The copy of a rule has no body yet. */
export function rewriteUp(root: Node, change: (copy: Node, original: Node) => Node): Node {
  const copies = new Map<Node, Node>();
  const rules: [Rule, Rule][] = [];
  const copyOf = (node: Node): Node => {
    if (node.kind !== "rule") return mapChildren(node, (child) => copies.get(child)!);
    rules.push([emptyCopy(node), node]);
    return rules.at(-1)![0];
  };
  const nodes = postorder([root], childrenOf);
  for (const node of postorder(nodes, (each) => (each.kind === "rule" ? [] : childrenOf(each))))
    copies.set(node, change(copyOf(node), node));
  for (const [copy, rule] of rules) copy.body = copies.get(rule.body!)!;
  return copies.get(root)!;
}

const emptyCopy = ({ nests, site }: Rule): Rule => ({ kind: "rule", site, ...(nests && { nests }) });

/** The grammar as it would be with no `recover` or `required`. */
export const withoutRecovery = (root: Node): Node =>
  rewriteUp(root, (node) =>
    node.kind === "recover" ? node.operand : node.kind === "report" ? EMPTY_NODE : node,
  );

/** A long chain of `or` would cost stack. */
function flat(node: Node): Node {
  const isChain = node.kind === "choice" && node.operands.some(({ kind }) => kind === "choice");
  return isChain ? { ...node, operands: alternativesOf(node) } : node;
}

export const branch = (test: Node, yes: Node, no: Node): Node => ({ kind: "branch", test, yes, no });
export const attempt = (operand: Node): Node => ({ kind: "attempt", operand });
export const lookAhead = (operand: Node): Node => ({ kind: "lookAhead", operand });
export const notFollowedBy = (operand: Node): Node => ({ kind: "notFollowedBy", operand });

export const RUN: Node = { kind: "place", of: "run" };
export const ANY_CHARACTER: Node = { kind: "set", set: complement(toCharSet("")) };
export const END_OF_INPUT: Node = {
  kind: "notFollowedBy",
  operand: ANY_CHARACTER,
  expected: ["end of input"],
};
export const REST_OF_INPUT: Node = { kind: "regex", pattern: /[^]*/y, expected: [] };

export const value = (data: unknown): Node => pure(constant(data));

/** Yields `f` of the operands' values. */
export const compute = (f: (...values: never[]) => unknown, ...operands: Node[]): Node =>
  sequence(constant(f), ...operands);

/** Fails, where it stands, unless `test` of the operands' values is true. */
export const check = (test: (...values: never[]) => boolean, ...operands: Node[]): Node =>
  branch(compute(test, ...operands), UNIT_NODE, EMPTY_NODE);

/** Runs the operands in order, and yields nothing. */
export const inOrder = (...operands: Node[]): Node =>
  sequence(
    lambda(operands.length, () => UNDEFINED),
    ...operands,
  );

/** If `operand` fails after consuming, goes on with `next` from there. No error is kept. It needs `quiet` round it. */
export const resume = (operand: Node, next: Node): Node => ({ kind: "resume", operand, skip: next });

export const quiet = (operand: Node): Node => ({ kind: "quiet", operand });
