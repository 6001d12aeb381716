import { randomUUID } from "node:crypto";
import { types } from "node:util";

/** Stands before the digits of a number while they pass through `JSON.stringify` as a string. */
const NUMBER_TAG = randomUUID();
const TAGGED_NUMBER = new RegExp(`"${NUMBER_TAG}([\\d.eE+-]+)"`, "g");

/** A string that `toJson` prints as this number, however many digits it has. */
export const exactNumber = (digits: string): string => NUMBER_TAG + digits;

/** Any value as JSON, losing as little as it can. Throws if the value has a cycle, or is too deep. */
export function toJson(value: unknown, indent = 0): string {
  return JSON.stringify(value, representable, indent).replace(TAGGED_NUMBER, "$1");
}

function representable(key: string, value: unknown): unknown {
  if (typeof value === "bigint") return exactNumber(String(value));
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "function") return `[function ${value.name}]`;
  if (typeof value === "symbol" || types.isRegExp(value)) return String(value);
  if (types.isSet(value) || types.isTypedArray(value)) return [...value];
  if (types.isMap(value))
    return [...value.keys()].every((each) => typeof each === "string")
      ? Object.fromEntries(value)
      : [...value];
  return value === undefined && key === "" ? null : value;
}
