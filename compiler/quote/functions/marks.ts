// For a source map, each callback's text carries comments that say where its parts came from. They travel
// through the printer as any text does, and the last step takes them out and notes where they stood.
import { randomInt } from "node:crypto";
import { ts } from "ts-morph";
import type { Place } from "../../../src/core/site.js";
import { placeAt } from "../../diagnostics.js";
import type { InstrumentedFile } from "../../load/instrument.js";
import { isErased, isType, walk } from "../../load/syntax.js";
import { insert, type Edit } from "./edits.js";

/** Random, so that no text of a grammar is taken for a mark. The form feed keeps it from joining a slash. */
const TAG = randomInt(2 ** 47);
const mark = (origin: string): string => `\f/*${TAG}${origin}*/`;
const MARK = new RegExp(String.raw`\f/\*${TAG}(?::(\d+):(\d+))?\*/`, "g");
const MARK_OR_LINE_END = new RegExp(String.raw`${MARK.source}|(\r\n?|[\n\u2028\u2029])`, "g");

/** From a line (from 1) and column (from 0) on, code comes from `place`, or from no source. */
export interface Mapping {
  readonly line: number;
  readonly column: number;
  readonly place: Place | undefined;
}

/** Code, with the origins of its parts in order. */
export interface MappedCode {
  readonly code: string;
  readonly mappings: readonly Mapping[];
}

/** Marks each place in a function or class that a stack trace can name, and `end` as the end of them. */
export function markEdits(root: ts.Node, end: number, { id }: InstrumentedFile): Edit[] {
  const positions = new Set<number>();
  walk(root, (node) => {
    if (isType(node) || isErased(node)) return false;
    for (const part of tracedParts(node)) positions.add(part.getStart());
    return true;
  });
  const marks = [...positions].map((position) => insert(position, mark(`:${id}:${position}`)));
  return marks.length > 0 ? [...marks, insert(end, mark(""))] : [];
}

/** The parts of a node at which an engine may report an exception. */
function tracedParts(node: ts.Node): ts.Node[] {
  if (ts.isPropertyAccessExpression(node)) return [node, node.name];
  if (ts.isBinaryExpression(node)) return [node, node.operatorToken];
  const isTraced =
    (ts.isStatement(node) && !ts.isBlock(node)) ||
    ts.isCallLikeExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isObjectBindingPattern(node) ||
    ts.isSpreadElement(node) ||
    ts.isTemplateExpression(node) ||
    (ts.isPrefixUnaryExpression(node) && !ts.isLiteralExpression(node.operand));
  return isTraced ? [node] : [];
}

/** Takes the marks out. `files` are those that they point into. */
export function readMarks(marked: string, files: readonly InstrumentedFile[]): MappedCode {
  const sources = new Map(files.map(({ id, source }) => [String(id), source]));
  const mappings: Mapping[] = [];
  let line = 1;
  // Where the line would start, if the marks already passed in it took no room.
  let lineStart = 0;
  for (const { 0: text, 1: id, 2: position, 3: lineEnd, index } of marked.matchAll(MARK_OR_LINE_END)) {
    if (lineEnd) {
      [line, lineStart] = [line + 1, index + text.length];
      continue;
    }
    const place = id === undefined ? undefined : placeAt(sources.get(id)!, Number(position));
    const column = index - lineStart;
    if (mappings.at(-1)?.line === line && mappings.at(-1)!.column === column) mappings.pop();
    mappings.push({ line, column, place });
    lineStart += text.length;
  }
  return { code: marked.replace(MARK, ""), mappings };
}
