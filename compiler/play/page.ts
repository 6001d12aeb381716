// One HTML page for trying a grammar out, which loads nothing.
import { drawRules, escapeHtml, PAGE_SIGNATURE } from "../diagram/page.js";
import type { Track } from "../diagram/tracks.js";
import type { Client } from "./client-bundle.js";
import type { Contents } from "./client/contents.js";

/** All that goes into a page. */
export interface Page {
  /** The names of the grammar's file, and of its export. */
  readonly file: string;
  readonly parser: string;
  readonly rules: ReadonlyMap<string, Track>;
  readonly contents: Contents;
  readonly parsersScript: string;
  readonly client: Client;
}

const POLICY = "default-src 'none'; script-src data:; style-src 'unsafe-inline'; img-src data:";

/** In base 64, no text of the grammar's can end the element. */
const script = (code: string): string =>
  `<script src="data:text/javascript;charset=utf-8;base64,${Buffer.from(code).toString("base64")}"></script>`;

const TABS = { value: "Value", tree: "Tree", diagrams: "Diagrams", code: "Generated code" };

export function writePage({ file, parser, rules, contents, parsersScript, client }: Page): string {
  const tabs = Object.entries(TABS).map(
    ([name, title]) =>
      `<button role="tab" data-tab="${name}" aria-controls="${name}:panel">${title}</button>`,
  );
  // The colon keeps these apart from the anchors of the diagrams, in which it would be escaped.
  const panels = Object.keys(TABS).map(
    (name) =>
      `<div role="tabpanel" id="${name}:panel" data-panel="${name}" hidden>${name === "diagrams" ? drawRules(rules) : ""}</div>`,
  );
  return `${PAGE_SIGNATURE} Do not edit: change the grammar, and run chervil play again. -->
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(file)} · Chervil</title>
<style>${client.style}</style>
<header><b>Chervil</b><h1>${escapeHtml(file)} <span>${escapeHtml(parser)}</span></h1><output class="verdict"></output></header>
<main>
<div class="pane"><div class="editor"></div><div class="next"></div><ol class="problems" aria-label="Errors"></ol></div>
<div class="pane"><div role="tablist">${tabs.join("")}</div>
${panels.join("\n")}
</div>
</main>
<script type="application/json">${JSON.stringify(contents).replaceAll("<", "\\u003c")}</script>
${script(parsersScript)}
${script(client.script)}
</html>
`;
}
