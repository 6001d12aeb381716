// Source text with changes.
import { ts } from "ts-morph";
import { findNodes } from "../../load/syntax.js";

/** Puts `text` in place of a range of a file. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Puts text in place of a range, of a node, or at an offset. */
export const overwrite = (start: number, end: number, text = ""): Edit => ({ start, end, text });
export const replace = (node: ts.Node, text: string): Edit => overwrite(node.getStart(), node.end, text);
export const insert = (at: number, text: string): Edit => overwrite(at, at, text);

/** The range `start` to `end` of a text, edited. An edit inside another is overruled by it. */
export function applyEdits(text: string, start: number, end: number, edits: readonly Edit[]): string {
  const isInsertion = (edit: Edit): number => Number(edit.start === edit.end);
  const ordered = edits
    .filter((edit) => start <= edit.start && edit.end <= end)
    .sort((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end);
  let result = "";
  let cursor = start;
  for (const edit of ordered) {
    if (edit.start < cursor) continue;
    result += text.slice(cursor, edit.start) + edit.text;
    cursor = edit.end;
  }
  return result + text.slice(cursor, end);
}

/** Whether white space and slashes are text in a token. */
export const isTextToken = (node: ts.Node): node is ts.LiteralLikeNode =>
  ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isRegularExpressionLiteral(node);

/** Replaces each match of a pattern in a node's code, leaving its strings, templates and patterns alone. */
export function layoutEdits(node: ts.Node, pattern: RegExp, text: string): Edit[] {
  const start = node.getStart();
  const masks = findNodes(node, isTextToken).map((token) => replace(token, "_".repeat(token.getWidth())));
  const code = applyEdits(node.getSourceFile().text, start, node.end, masks);
  const matches = [...code.matchAll(pattern)];
  return matches.map(({ 0: found, index }) => overwrite(start + index, start + index + found.length, text));
}

/** The source of a pattern for either kind of comment. */
export const COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`;
