// For a source map, each callback's text carries comments that say where its parts came from. They travel
// through the printer as any text does, and emit/source-map.ts takes them out and notes where they stood.
import { randomInt } from "node:crypto";
import type { ts } from "ts-morph";
import { isErased, isType, walk } from "../../load/syntax.js";
import { insert, type Edit } from "./edits.js";

/** Random, so that no text of a grammar is taken for a mark. The form feed keeps it from joining a slash. */
const TAG = randomInt(2 ** 47);
const markText = (origin: string): string => `\f/*${TAG}${origin}*/`;

/** A mark, with the number of a file and an offset in it. One with neither ends a callback. */
export const MARK = new RegExp(String.raw`\f/\*${TAG}(?::(\d+):(\d+))?\*/`, "g");

/** Marks the start of each part of a function or class, and `end` as the end of them. */
export function markEdits(root: ts.Node, end: number, fileId: number): Edit[] {
  const starts = new Set<number>();
  walk(root, (node) => !isType(node) && !isErased(node) && Boolean(starts.add(node.getStart())));
  const marks = [...starts]
    .filter((start) => start < end)
    .map((start) => insert(start, markText(`:${fileId}:${start}`)));
  return [...marks, insert(end, markText(""))];
}
