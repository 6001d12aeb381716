// Nodes and terms as data, for the parsers that a flatMap callback hands to the interpreter. A piece is any
// object that they are made of: a node, a term, a register, a character set or a list of those.
import { postorder } from "../../../src/analysis/graph.js";
import type { Cell } from "../../../src/core/node.js";
import { isObject } from "../../load/heap.js";

/** Code to write out in place of a value. */
export class Verbatim {
  constructor(readonly code: string) {}
}

const holdsValue = (piece: object): piece is { kind: string; value: unknown; code?: string } =>
  "kind" in piece && (piece.kind === "value" || piece.kind === "code");

/** The fields of a node, a term or a piece of one that the interpreter needs. */
export function fieldsOf(piece: object): [string, unknown][] {
  const fields = Object.entries(piece).filter(
    ([key, value]) => key !== "site" && key !== "define" && value !== undefined,
  );
  if (!holdsValue(piece) || piece.code === undefined) return fields;
  return fields.map(([key, value]) => [key, key === "value" ? new Verbatim(`(${piece.code}\n)`) : value]);
}

/** A node or a term, with every object that it is made of. The grammar's own values are not among them. */
export function piecesOf(root: object, seen?: Set<object>): object[] {
  const isPiece = (field: unknown): field is object => isObject(field) && !(field instanceof RegExp);
  const fields = (piece: object): unknown[] =>
    holdsValue(piece) ? [] : fieldsOf(piece).map(([, field]) => field);
  return postorder([root], (piece) => fields(piece).filter(isPiece), seen);
}

/** The grammar's own value or callback in one piece. Until a lazy rule is opened, that is its definition. */
export function valuesAt(piece: object): unknown[] {
  if (holdsValue(piece)) return [piece.value];
  return "define" in piece && !("body" in piece) ? [piece.define] : [];
}

/** All those in a node or a term. */
export const valuesIn = (root: object): unknown[] => piecesOf(root).flatMap(valuesAt);

/** Whether a value is the cell behind a `Register`. */
export function isRegister(value: unknown): value is Cell {
  return isObject(value) && (value as Cell).kind === "cell" && (value as Cell).site instanceof Error;
}
