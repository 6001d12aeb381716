import { types } from "node:util";
import { isPlainData } from "./identity.js";

/** An array or object that the analysed code makes, standing for the values that it may hold. */
export class Holder {
  constructor(
    readonly values: readonly unknown[],
    /** An `entry` is a key and a value, and any other may have each value under any key. A `receiver` may have methods. */
    readonly kind: "plain" | "entry" | "receiver" = "plain",
  ) {}
}

export const entry = (key: unknown, value: unknown): Holder => new Holder([key, value], "entry");

/** The values in a holder, or else the value itself. */
export const unwrap = (value: unknown): unknown[] =>
  value instanceof Holder ? value.values.flatMap(unwrap) : [value];

/** Whether a value's methods are those of the language's own collections. */
export function isCollection(value: unknown): boolean {
  if (value instanceof Holder) return value.kind !== "receiver";
  const isBuiltIn =
    Array.isArray(value) || types.isMap(value) || types.isSet(value) || types.isTypedArray(value);
  return isBuiltIn && isPlainData(value);
}
