// Nodes and terms as data, for the parsers that a flatMap callback hands to the interpreter.
import { postorder } from "../../../src/analysis/graph.js";
import type { Cell } from "../../../src/core/node.js";
import { isObject } from "../../load/heap.js";

/** Code to write out in place of a value. */
export class Verbatim {
  constructor(readonly code: string) {}
}

const holdsValue = (part: object): part is { kind: string; value: unknown; code?: string } =>
  "kind" in part && (part.kind === "value" || part.kind === "code");

/** The fields of a node, a term or a part of one that the interpreter needs. */
export function fieldsOf(part: object): [string, unknown][] {
  const fields = Object.entries(part).filter(
    ([key, value]) => key !== "site" && key !== "define" && value !== undefined,
  );
  if (!holdsValue(part) || part.code === undefined) return fields;
  return fields.map(([key, value]) => [key, key === "value" ? new Verbatim(`(${part.code}\n)`) : value]);
}

/** A node or a term, with every object that it is made of. The grammar's own values are not among them. */
export function piecesOf(root: object, seen?: Set<object>): object[] {
  const isPart = (field: unknown): field is object => isObject(field) && !(field instanceof RegExp);
  const fields = (part: object): unknown[] =>
    holdsValue(part) ? [] : fieldsOf(part).map(([, field]) => field);
  return postorder([root], (part) => fields(part).filter(isPart), seen);
}

/** The grammar's own value or callback in one part. Until a lazy rule is opened, that is its definition. */
export function valuesAt(part: object): unknown[] {
  if (holdsValue(part)) return [part.value];
  return "define" in part && !("body" in part) ? [part.define] : [];
}

/** All those in a node or a term. */
export const valuesIn = (root: object): unknown[] => piecesOf(root).flatMap(valuesAt);

/** Whether a value is the cell behind a `Register`. */
export function isRegister(value: unknown): value is Cell {
  return isObject(value) && (value as Cell).kind === "cell" && (value as Cell).site instanceof Error;
}
