/** These fields are for people, and do not change what a thing means. */
const INCIDENTAL = new Set(["name", "hint", "site", "comment"]);

/** Numbers things by identity, in the order in which they are first seen. */
export function numbering(): (thing: unknown) => number {
  const numbers = new Map<unknown, number>();
  // A Map takes -0 for 0.
  const minusZero = Symbol();
  return (thing) => {
    const key = Object.is(thing, -0) ? minusZero : thing;
    return numbers.get(key) ?? numbers.set(key, numbers.size).get(key)!;
  };
}

/**
 * Makes a function that gives the same key to trees of data (nodes, terms or expressions) that differ only in
 * their choice of variables. The grammar's values count by identity, and so does any part for which
 * `identityOf` gives one.
 */
export function fingerprinter(identityOf: (part: { kind?: string }) => unknown): (root: object) => string {
  const numberOf = numbering();
  return (root) => {
    const localNumberOf = numbering();
    const describe = (part: unknown): unknown => {
      if (typeof part !== "object") return typeof part === "string" ? part : [String(part)];
      if (part instanceof RegExp) return [String(part)];
      if (Array.isArray(part)) return part.map(describe);
      const { kind, role } = part as { kind?: string; role?: string };
      if (kind === "variable") return [kind, role, localNumberOf(part)];
      const identity = part === root ? undefined : identityOf(part as object);
      if (identity) return numberOf(identity);
      const holdsValue = kind === "value" || kind === "code" || kind === "source" || kind === "callback";
      return Object.entries(part as object)
        .filter(([key]) => !INCIDENTAL.has(key))
        .map(([key, field]) => [key, holdsValue && key === "value" ? numberOf(field) : describe(field)]);
    };
    return JSON.stringify(describe(root));
  };
}
