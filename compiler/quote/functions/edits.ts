// Source text with changes.
import { ts } from "ts-morph";
import { walk } from "../../load/syntax.js";

/** Puts `text` in place of a range of a file. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Puts text in place of a node. */
export const replace = (node: ts.Node, text: string): Edit => ({
  start: node.getStart(),
  end: node.end,
  text,
});
/** Puts text at an offset. */
export const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });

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

/** The tokens in which white space and slashes are text. */
export function textTokensOf(root: ts.Node): ts.Node[] {
  const tokens: ts.Node[] = [];
  walk(root, (node) => {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isRegularExpressionLiteral(node))
      tokens.push(node);
  });
  return tokens;
}

/** Replaces each match of a pattern in a node's code, leaving its strings, templates and patterns alone. */
export function layoutEdits(node: ts.Node, pattern: RegExp, text: string): Edit[] {
  const start = node.getStart();
  const masks = textTokensOf(node).map((token) => replace(token, "_".repeat(token.getWidth())));
  const code = applyEdits(node.getSourceFile().text, start, node.end, masks);
  return [...code.matchAll(pattern)].map(({ 0: found, index }) => ({
    start: start + index,
    end: start + index + found.length,
    text,
  }));
}

/** The source of a pattern for either kind of comment. */
export const COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`;
