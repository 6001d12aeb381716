// What the escape analysis knows of the language's own functions. Any other may do anything with what it gets.

/** What a method of arrays, maps and sets does with its collection. */
export interface Method {
  readonly changes?: true;
  /** It compares its argument with the keys. */
  readonly searches?: true;
  /** It calls its argument with an item and its key, or with two items. */
  readonly visits?: "item" | "pair";
  readonly gives?: "item" | "items" | "keys" | "entries";
}

function table<T>(rows: Record<string, T>): ReadonlyMap<string | undefined, T> {
  return new Map(Object.entries(rows).flatMap(([names, row]) => names.split(" ").map((name) => [name, row])));
}

export const METHODS = table<Method>({
  "hasOwnProperty join toString": {},
  "has includes indexOf lastIndexOf": { searches: true },
  get: { searches: true, gives: "item" },
  at: { gives: "item" },
  "concat slice toReversed values": { gives: "items" },
  keys: { gives: "keys" },
  entries: { gives: "entries" },
  "every findIndex findLastIndex flatMap forEach map some": { visits: "item" },
  "find findLast": { visits: "item", gives: "item" },
  filter: { visits: "item", gives: "items" },
  "reduce reduceRight": { visits: "pair" },
  toSorted: { visits: "pair", gives: "items" },
  "add clear delete push set unshift": { changes: true },
  "pop shift": { changes: true, gives: "item" },
  "reverse splice": { changes: true, gives: "items" },
  sort: { changes: true, visits: "pair", gives: "items" },
});

/** What a global function does with its first argument. */
export const FUNCTIONS = table<"reads" | "items" | "values" | "entries" | "map">({
  "Array.isArray Boolean JSON.stringify Object.hasOwn Object.keys RegExp String": "reads",
  "Array.from Set": "items",
  "Object.values": "values",
  "Object.entries": "entries",
  Map: "map",
});

const MATCHERS = new Set(["from", "match", "matchAll", "replace", "replaceAll", "search", "split"]);

/** Whether a method of this name only calls the functions that it gets, and matches with the patterns. */
export const onlyApplies = (name: string): boolean =>
  MATCHERS.has(name) || Boolean(METHODS.get(name)?.visits);
