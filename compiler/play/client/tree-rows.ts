// A syntax tree, without its white space.
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode } from "../../../src/editor/tree.js";
import { displayName } from "./contents.js";
import { element } from "./dom.js";
import { spotlight } from "./editor.js";
import { styleOf } from "./highlight.js";
import { quoted, type Row } from "./outline.js";
import { language, reading } from "./reading.js";

const isNamed = ({ kind }: SyntaxNode): boolean => kind !== displayName(kind) || kind === "root";

/** A chain of nodes with one child each takes one row. */
export function treeRow(view: EditorView, top: SyntaxNode, parent = top): Row {
  const { text } = view.state.field(reading);
  const textOf = ({ start, end }: SyntaxNode): string => text.slice(start, end);
  const isShown = (node: SyntaxNode): boolean =>
    node.kind === "missing" ||
    node.kind === "error" ||
    (node.end === node.start ? node.children.some(isShown) : /\S/.test(textOf(node)));

  const chain = [top];
  let children = top.children.filter(isShown);
  for (; children.length === 1 && top.kind !== "root"; children = children[0]!.children.filter(isShown))
    chain.push(children[0]!);

  const names = chain.filter(isNamed).map(({ kind }) => displayName(kind));
  const shortened = names.length > 3 ? [names[0], "…", names.at(-1)] : names;
  const heading = element("span", "", element("span", "rule", shortened.join(" › ")));
  heading.title = names.join(" › ");
  const last = chain.at(-1)!;
  if (last.kind === "missing" || last.kind === "error") heading.append(element("span", "badge", last.kind));
  if (!isNamed(last) && last.kind !== "missing") {
    const style = styleOf(
      last.kind,
      textOf(last),
      (chain.at(-2) ?? parent).kind,
      view.state.facet(language).keywords,
    );
    heading.append(
      element("span", `leaf ${style}`, quoted(textOf(last).trim()).replace(/^"|"(?=…?$)|\\(?=["\\])/g, "")),
    );
  }
  heading.append(element("span", "span", `${top.start}–${top.end}`));
  heading.addEventListener("pointerenter", () => view.dispatch({ effects: spotlight.of(top) }));
  heading.addEventListener("pointerleave", () => view.dispatch({ effects: spotlight.of(undefined) }));
  return { heading, size: children.length, child: (index) => treeRow(view, children[index]!, last) };
}
