// Starts the page of `chervil play`.
import { EditorView } from "@codemirror/view";
import { PARSERS_GLOBAL, type Contents, type Parsers } from "./contents.js";
import { element, find } from "./dom.js";
import { completionsAt, createEditor, createViewer } from "./editor.js";
import { outline } from "./outline.js";
import { causeOf, describeThrow, reading } from "./reading.js";
import { treeRow } from "./tree-rows.js";
import { valueRow } from "./value-rows.js";

const contents = JSON.parse(find("script[type='application/json']").textContent) as Contents;
const parsers = Reflect.get(globalThis, PARSERS_GLOBAL) as Parsers;

const MOST_PROBLEMS_LISTED = 100;

/** What outlasts a reload. The text does only while the page starts from the same input. */
interface Session {
  readonly input: string;
  text: string;
  cursor: number;
  tab: string;
}

function restoreSession(): Session {
  const fresh = { input: contents.text, text: contents.text, cursor: 0, tab: "tree" };
  try {
    const kept = JSON.parse(sessionStorage.getItem(location.pathname) ?? "null") as Session | null;
    return kept?.input === contents.text ? kept : fresh;
  } catch {
    // A browser may refuse storage to a file.
    return fresh;
  }
}

const session = restoreSession();
addEventListener("pagehide", () => {
  Object.assign(session, { text: view.state.doc.toString(), cursor: view.state.selection.main.head });
  sessionStorage.setItem(location.pathname, JSON.stringify(session));
});

let pending: ReturnType<typeof setTimeout> | undefined;
const listener = EditorView.updateListener.of(({ docChanged, selectionSet }) => {
  if (docChanged) showProblems();
  if (docChanged) showTab();
  if (!docChanged && !selectionSet) return;
  clearTimeout(pending);
  pending = setTimeout(showNext, 50);
});
const view = createEditor(find(".editor"), session.text, { ...contents, ...parsers }, listener);

function moveTo(offset: number): void {
  view.dispatch({ selection: { anchor: Math.min(offset, view.state.doc.length) }, scrollIntoView: true });
  view.focus();
}

function showProblems(): void {
  const { errors, thrown } = view.state.field(reading);
  const count = errors.length + (thrown ? 1 : 0);
  const verdict = find(".verdict");
  verdict.textContent = count === 0 ? "No errors" : count === 1 ? "1 error" : `${count} errors`;
  verdict.classList.toggle("bad", count > 0);
  const items = errors.slice(0, MOST_PROBLEMS_LISTED).map((error) => {
    const button = element(
      "button",
      "",
      element("span", "place", `${error.line}:${error.column}`),
      causeOf(error),
    );
    button.addEventListener("click", () => moveTo(error.offset));
    return element("li", "", button);
  });
  find(".problems").replaceChildren(...items, ...(thrown ? [element("li", "", thrown)] : []));
}

function showNext(): void {
  const { head } = view.state.selection.main;
  const next = completionsAt(view.state, head).toSorted(
    (a, b) => b.start - a.start || a.kind.localeCompare(b.kind),
  );
  const chips = next.map(({ kind, text }) =>
    element(
      "span",
      kind,
      JSON.stringify(text)
        .slice(1, -1)
        .replace(/\\(?=["\\])/g, ""),
    ),
  );
  find(".next").replaceChildren(element("b", "", "Next"), ...chips);
}

function valueView(): HTMLElement {
  try {
    const result = parsers.value.parse(view.state.field(reading).text, { source: contents.source });
    if (result.ok || "partial" in result) return outline(valueRow(result.ok ? result.value : result.partial));
    return element("pre", "failure", result.error.message);
  } catch (thrown) {
    return element("pre", "failure", describeThrow(thrown));
  }
}

function showTab(): void {
  for (const tab of document.querySelectorAll<HTMLElement>("[data-tab]"))
    tab.ariaSelected = String(tab.dataset["tab"] === session.tab);
  for (const panel of document.querySelectorAll<HTMLElement>("[data-panel]"))
    panel.hidden = panel.dataset["panel"] !== session.tab;
  const panel = find(`[data-panel="${session.tab}"]`);
  const { tree } = view.state.field(reading);
  if (session.tab === "value") panel.replaceChildren(valueView());
  if (session.tab === "tree")
    panel.replaceChildren(
      tree ? outline(treeRow(view, tree)) : element("pre", "failure", "This text has no tree."),
    );
  if (session.tab === "code" && !panel.hasChildNodes()) createViewer(panel, contents.code);
}

for (const tab of document.querySelectorAll<HTMLElement>("[data-tab]")) {
  tab.addEventListener("click", () => {
    session.tab = tab.dataset["tab"]!;
    showTab();
  });
}
// A file cannot ask whether it has changed, but the grammar is edited in another window.
if (contents.isWatched) addEventListener("blur", () => addEventListener("focus", () => location.reload()));

showProblems();
showTab();
moveTo(session.cursor);
