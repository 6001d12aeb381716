import { childrenOf, type Node } from "../core/node.js";

/** Everything reachable, each after what it leads to (cycles aside). Uses no stack, since grammars run deep. */
export function postorder<T>(roots: Iterable<T>, next: (item: T) => readonly T[], seen = new Set<T>()): T[] {
  const order: T[] = [];
  const path: { item: T; children: readonly T[]; visited: number }[] = [];
  const visit = (item: T): void => {
    if (seen.has(item)) return;
    seen.add(item);
    path.push({ item, children: next(item), visited: 0 });
  };
  for (const root of roots) {
    visit(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.visited < top.children.length) visit(top.children[top.visited++]!);
      else order.push(path.pop()!.item);
    }
  }
  return order;
}

/** The groups of items that can all reach each other, by Kosaraju's method. */
export function cycles<T>(items: readonly T[], next: (item: T) => readonly T[]): T[][] {
  const sources = new Map(items.map((item) => [item, [] as T[]]));
  const targets = new Map(items.map((item) => [item, next(item).filter((target) => sources.has(target))]));
  const within = (item: T): T[] => targets.get(item)!;
  for (const item of items) for (const target of within(item)) sources.get(target)!.push(item);
  const seen = new Set<T>();
  return postorder(items, within)
    .reverse()
    .map((item) => postorder([item], (each) => sources.get(each)!, seen))
    .filter((group) => group.length > 1 || (group.length === 1 && within(group[0]!).includes(group[0]!)));
}

/**
 * A property of nodes that follows from that of their children: the least solution where there are
 * cycles. It is worked out on first use, and kept.
 */
export function nodeProperty<P>(
  least: P,
  derive: (node: Node, of: (child: Node) => P) => P,
  same: (a: P, b: P) => boolean,
): (node: Node) => P {
  const known = new WeakMap<Node, P>();
  const soFar = (node: Node): P => known.get(node) ?? least;
  return (root) => {
    if (known.has(root)) return soFar(root);
    const nodes = postorder([root], (node) => childrenOf(node).filter((child) => !known.has(child)));
    const mayCycle = nodes.some((node) => node.kind === "rule");
    let hasChanged: boolean;
    do {
      hasChanged = false;
      for (const node of nodes) {
        const property = derive(node, soFar);
        hasChanged ||= !same(property, soFar(node));
        known.set(node, property);
      }
    } while (hasChanged && mayCycle);
    return soFar(root);
  };
}
