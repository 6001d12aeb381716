/** A piece of a text. The leaves of a tree, in order, are exactly that text. */
export interface SyntaxNode<Name extends string = string> {
  /**
   * One of the names given to `syntaxTree`, or `"root"`. A leaf is a `"token"`, `"trivia"`, an `"error"` for text
   * that was skipped, or `"missing"`, which is empty.
   */
  readonly kind: Name | "root" | "token" | "trivia" | "error" | "missing";
  /** UTF-16 offsets, good for `slice()`. */
  readonly start: number;
  readonly end: number;
  readonly children: readonly SyntaxNode<Name>[];
}

/**
 * Calls `visit` with each node, in the order of the text and before its children. `ancestors` runs from the root
 * to the node's parent, and changes as the walk goes on. Return `false` to pass over the node's children.
 */
export function walk<Name extends string>(
  tree: SyntaxNode<Name>,
  visit: (node: SyntaxNode<Name>, ancestors: readonly SyntaxNode<Name>[]) => unknown,
): void {
  // A chain such as `a.b.c…` is as deep as it is long, so this uses no stack.
  const ancestors: SyntaxNode<Name>[] = [];
  const visited: number[] = [];
  for (let node: SyntaxNode<Name> | undefined = tree; node;) {
    if (visit(node, ancestors) !== false) {
      ancestors.push(node);
      visited.push(0);
    }
    for (node = undefined; !node && ancestors.length > 0;) {
      node = ancestors.at(-1)!.children[visited[visited.length - 1]!++];
      if (node) break;
      ancestors.pop();
      visited.pop();
    }
  }
}

/**
 * The nodes that hold the character at `offset`, from its leaf up to the root. At the end of the text, those that
 * hold the last character. There are none for an offset outside the tree.
 */
export function nodesAt<Name extends string>(tree: SyntaxNode<Name>, offset: number): SyntaxNode<Name>[] {
  if (!(offset >= tree.start && offset <= tree.end)) return [];
  const index = Math.min(offset, tree.end - 1);
  const path: SyntaxNode<Name>[] = [];
  for (let node: SyntaxNode<Name> | undefined = tree; node; node = childAt(node, index)) path.push(node);
  return path.reverse();
}

function childAt<Name extends string>(
  { children }: SyntaxNode<Name>,
  index: number,
): SyntaxNode<Name> | undefined {
  let [low, high] = [0, children.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (children[middle]!.end <= index) low = middle + 1;
    else high = middle;
  }
  const child = children[low];
  return child && child.start <= index ? child : undefined;
}
