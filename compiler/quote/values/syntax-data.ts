// Nodes and terms as data, for the parsers that a flatMap callback hands to the interpreter.
import { postorder } from "../../../src/analysis/graph.js";
import type { Cell } from "../../../src/core/node.js";
import { isObject } from "../../load/heap.js";

/** Code to write out in place of a value. */
export class Verbatim {
  readonly code: string;

  constructor(code: string) {
    this.code = code;
  }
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
export function partsOf(root: object): object[] {
  return postorder([root], (part) =>
    holdsValue(part)
      ? []
      : fieldsOf(part).flatMap(([, field]) => (isObject(field) && !(field instanceof RegExp) ? [field] : [])),
  );
}

/** The grammar's own values and callbacks in a node or a term. */
export function valuesIn(root: object): unknown[] {
  return partsOf(root).flatMap((part) => (holdsValue(part) ? [part.value] : []));
}

/** Whether a value is the cell behind a `Register`. */
export function isRegister(value: unknown): value is Cell {
  return isObject(value) && (value as Cell).kind === "cell" && (value as Cell).site instanceof Error;
}
