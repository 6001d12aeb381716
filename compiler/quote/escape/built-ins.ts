// What the escape analysis knows of the language's own collections and functions. Any other function may do
// anything with what it gets.
import { types } from "node:util";
import { ownProperties } from "../../load/heap.js";
import { isPlainData } from "./identity.js";

/** Stands for an array or object that the analysed code would make, as `[...TABLE]` or `{ op }` does. */
export class Container {
  constructor(
    readonly values: readonly unknown[],
    /** An `entry` is a key and a value. Any other may have its values in any order. */
    readonly kind: "plain" | "entry" | "withMethods" = "plain",
    /** The one key that they are under, if that is known. */
    readonly key?: string,
  ) {}

  /** What it may have under a key, or under any key. */
  at(key: string | symbol | undefined): readonly unknown[] {
    if (!key) return this.values;
    if (this.key) return key === this.key ? this.values : [];
    if (key === "length") return [];
    return this.kind === "entry" ? [this.values[Number(key)]] : this.values;
  }
}

export const entry = (key: unknown, value: unknown): Container => new Container([key, value], "entry");

/** The object that `{ ...owner }` makes, as a container for each of its keys. */
export function spreadFields(owner: object): Container[] {
  if (owner instanceof Container) return [new Container(owner.values, "withMethods", owner.key)];
  return ownProperties(owner).map(
    ([key, { value }]) => new Container([value], "withMethods", typeof key === "string" ? key : undefined),
  );
}

/** The values in a container, or else the value itself. */
export const unpack = (value: unknown): unknown[] =>
  value instanceof Container ? value.values.flatMap(unpack) : [value];

/** Whether a value's methods are those in `METHODS`. */
export function isCollection(value: unknown): boolean {
  if (value instanceof Container) return value.kind !== "withMethods";
  const isBuiltIn = [Array.isArray, types.isMap, types.isSet, types.isTypedArray].some((is) => is(value));
  return isBuiltIn && isPlainData(value as object);
}

/** What a method of arrays, maps, sets and their iterators does with its collection. */
export interface CollectionMethod {
  readonly changes?: true;
  /** It compares its argument with the keys. */
  readonly searches?: true;
  /** It calls its argument with an item and its key, or with two items. */
  readonly visits?: "item" | "pair";
  /** Its result is one item, or a collection of these. */
  readonly gives?: "item" | "items" | "flattened" | "keys" | "entries";
}

function byName<T>(rows: Record<string, T>): ReadonlyMap<string | undefined, T> {
  return new Map(Object.entries(rows).flatMap(([names, row]) => names.split(" ").map((name) => [name, row])));
}

export const METHODS = byName<CollectionMethod>({
  "hasOwnProperty join toLocaleString toString": {},
  "has includes indexOf lastIndexOf isDisjointFrom isSubsetOf isSupersetOf": { searches: true },
  "difference intersection symmetricDifference union": { searches: true, gives: "items" },
  get: { searches: true, gives: "item" },
  at: { gives: "item" },
  "concat drop next slice take toArray toReversed toSpliced values with": { gives: "items" },
  flat: { gives: "flattened" },
  keys: { gives: "keys" },
  entries: { gives: "entries" },
  "every findIndex findLastIndex flatMap forEach map some": { visits: "item" },
  "find findLast": { visits: "item", gives: "item" },
  filter: { visits: "item", gives: "items" },
  "reduce reduceRight": { visits: "pair" },
  toSorted: { visits: "pair", gives: "items" },
  "add clear delete push set unshift": { changes: true },
  "pop shift": { changes: true, gives: "item" },
  "copyWithin fill reverse splice": { changes: true, gives: "items" },
  sort: { changes: true, visits: "pair", gives: "items" },
});

/** What a global function does with its first argument. One that only reads it does so with the others too. */
export const FUNCTIONS = byName<"reads" | "changes" | "items" | "values" | "entries" | "map">({
  "Array.isArray Boolean JSON.stringify Object.hasOwn Object.keys RegExp String": "reads",
  "Object.assign Object.defineProperties Object.defineProperty Object.setPrototypeOf": "changes",
  "Reflect.defineProperty Reflect.deleteProperty Reflect.set Reflect.setPrototypeOf": "changes",
  "Array.from Set": "items",
  "Object.values": "values",
  "Object.entries": "entries",
  Map: "map",
});

const MATCHERS = ["from", "match", "matchAll", "replace", "replaceAll", "search", "split"];

/** Whether a method of this name only calls the functions that it gets, and matches with the patterns. */
export const onlyApplies = (name: string): boolean => MATCHERS.includes(name) || !!METHODS.get(name)?.visits;
