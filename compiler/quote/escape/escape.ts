// A value escapes where code does more than read it, call it or match with it. Only there can a copy of the value
// be told from the original.
import type { ts } from "ts-morph";

/** All that an expression may evaluate to. */
export type ValueSet = readonly unknown[];

/** A place where some values escape. */
export interface Escape {
  readonly how:
    | "changed"
    | "run" // by a constructor, getter or method of their own
    | "searched" // among the keys of a collection
    | "compared"
    | "returned"
    | "passed" // to anywhere that cannot be followed
    | "lent"; // the same, for the collection that `map` and its like give to a callback
  readonly node: ts.Node;
  readonly values: ValueSet;
}

/** Whether an escape lets code tell which function or pattern it has. */
export const showsIdentity = (how: Escape["how"]): boolean => !["changed", "run", "lent"].includes(how);

/** Whether an escape gives the values to other code, which may do anything with them. */
export const handsOn = (how: Escape["how"]): boolean => how === "returned" || how === "passed";
