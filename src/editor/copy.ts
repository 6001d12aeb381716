// The two ways in which the editor's rewrites copy a grammar.
import { postorder } from "../analysis/graph.js";
import { EMPTY_NODE } from "../core/build.js";
import { alternativesOf, childrenOf, mapChildren, type Node, type Rule } from "../core/node.js";
import { cached } from "./nodes.js";

/** Gives the copy of a node. */
export type Rewrite = (node: Node) => Node;

/** Makes the copy of a node that is not a rule. `copyOf` gives those of its children. */
type Replace<Variant> = (
  node: Node,
  variant: Variant,
  copyOf: (child: Node, variant: Variant) => Node,
) => Node;

/** Copies the nodes of a grammar as they are asked for, each once for each variant. */
export class Copier<Variant> {
  private readonly copies = new Map<Variant, Map<Node, Node>>();
  private readonly unfinishedRules: [copy: Rule, body: Node, variant: Variant][] = [];
  private readonly replace: Replace<Variant>;

  constructor(replace: Replace<Variant>) {
    this.replace = replace;
  }

  /** The copy of a rule has no body until `finishRules`. */
  readonly copyOf = (node: Node, variant: Variant): Node => {
    const known = cached(this.copies, variant, () => new Map<Node, Node>());
    return cached(known, node, () => {
      if (node.kind !== "rule") return this.replace(flat(node), variant, this.copyOf);
      const copy = emptyCopy(node);
      this.unfinishedRules.push([copy, childrenOf(node)[0]!, variant]);
      return copy;
    });
  };

  finishRules(): void {
    // This finds more rules as it goes.
    for (const [copy, body, variant] of this.unfinishedRules) copy.body = this.copyOf(body, variant);
  }
}

/** Copies a grammar from the root down. A parent chooses the variant of each child. */
export function rewriteDown<Variant>(root: Node, variant: Variant, replace: Replace<Variant>): Node {
  const copier = new Copier(replace);
  const copy = copier.copyOf(root, variant);
  copier.finishRules();
  return copy;
}

/** Copies a grammar from the leaves up. `change` gets each copy after its children, and a rule's before its body. */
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

/** The grammar as it would be with no `recover` or `required`. */
export const withoutRecovery = (root: Node): Node =>
  rewriteUp(root, (node) =>
    node.kind === "recover" ? node.operand : node.kind === "report" ? EMPTY_NODE : node,
  );

const emptyCopy = ({ nests, site }: Rule): Rule => ({ kind: "rule", site, ...(nests && { nests }) });

/** A long chain of `or` would cost stack, so it becomes one choice. Any other node stays itself. */
function flat(node: Node): Node {
  if (node.kind !== "choice") return node;
  const operands = alternativesOf(node);
  return operands.length > node.operands.length ? { ...node, operands } : node;
}
