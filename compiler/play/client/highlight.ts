// Colours. A grammar does not say what its tokens mean, so they go by their looks and by their rules' names.
import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import { walk, type SyntaxNode } from "../../../src/editor/tree.js";
import { language, reading } from "./reading.js";

/** The class for a leaf, if it has one. `rule` is the kind of its parent. */
export function styleOf(
  kind: string,
  text: string,
  rule: string,
  keywords: readonly string[],
): string | undefined {
  if (kind === "error") return "skipped";
  if (kind === "trivia") return /[^\s,]/.test(text) ? "comment" : undefined;
  if (/^comment/i.test(rule)) return "comment";
  if (/^\w{0,2}["'`]/.test(text) || /^(string|escape)/i.test(rule)) return "string";
  if (/^[-+]?\.?\d/.test(text)) return "number";
  if (!/[\p{L}\p{N}_]/u.test(text)) return "punctuation";
  const isKeyword = keywords.some(
    (word) => word.length === text.length && word.toLowerCase() === text.toLowerCase(),
  );
  return isKeyword && !/name|ident/i.test(rule) && (keywords.includes(text) || text === text.toUpperCase())
    ? "keyword"
    : "word";
}

function decorationsOf(view: EditorView): DecorationSet {
  const { tree, text } = view.state.field(reading);
  const { keywords } = view.state.facet(language);
  const builder = new RangeSetBuilder<Decoration>();
  const decorate = (
    { kind, start, end, children }: SyntaxNode,
    ancestors: readonly SyntaxNode[],
  ): boolean => {
    if (end === start || end < view.viewport.from || start > view.viewport.to) return false;
    const style =
      children.length === 0 && styleOf(kind, text.slice(start, end), ancestors.at(-1)!.kind, keywords);
    if (style) builder.add(start, end, Decoration.mark({ class: style }));
    return true;
  };
  if (tree) walk(tree, decorate);
  return builder.finish();
}

export const highlighting = ViewPlugin.define(
  (view) => ({
    decorations: decorationsOf(view),
    update({ docChanged, viewportChanged }: ViewUpdate) {
      if (docChanged || viewportChanged) this.decorations = decorationsOf(view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
