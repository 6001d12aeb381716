// The editor for the user's own language.
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { linter, type Diagnostic } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  placeholder,
  type DecorationSet,
} from "@codemirror/view";
import type { Completion } from "../../../src/editor/index.js";
import { highlighting } from "./highlight.js";
import { causeOf, language, reading, type Language } from "./reading.js";

/** What could come next at an offset. */
export function completionsAt(state: EditorState, offset: number): Completion[] {
  try {
    return state.facet(language).hints.parseOrThrow(state.sliceDoc(0, offset));
  } catch {
    // The list of errors says what the callback threw.
    return [];
  }
}

/** While a word is typed, the literals that it could become. On request, every literal that could come next. */
function suggest({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const literals = completionsAt(state, pos).filter(({ kind }) => kind === "literal");
  const words = literals.filter(({ start, text }) => start < pos && start + text.length > pos);
  const shown = words.length > 0 || !explicit ? words : literals.filter(({ start }) => start === pos);
  if (shown.length === 0) return null;
  return {
    from: shown[0]!.start,
    options: shown.map(({ text }) => ({ label: text })),
    filter: words.length > 0,
  };
}

function diagnose({ state }: EditorView): Diagnostic[] {
  return state.field(reading).errors.map((error) => ({
    from: error.offset,
    to: error.end,
    severity: "error",
    message: causeOf(error),
  }));
}

/** Lights up the text of the node that the pointer is on, or with `undefined` none. */
export const spotlight = StateEffect.define<{ start: number; end: number } | undefined>();

const spotlit = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.find((each) => each.is(spotlight));
    if (!effect) return docChanged ? Decoration.none : marks;
    const { start = 0, end = 0 } = effect.value ?? {};
    return end > start
      ? Decoration.set(Decoration.mark({ class: "spotlit" }).range(start, end))
      : Decoration.none;
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

export function createEditor(
  parent: HTMLElement,
  doc: string,
  parsers: Language,
  listener: Extension,
): EditorView {
  const extensions = [
    language.of(parsers),
    reading,
    highlighting,
    spotlit,
    linter(diagnose, { delay: 100 }),
    autocompletion({ override: [suggest], icons: false }),
    history(),
    lineNumbers(),
    highlightActiveLineGutter(),
    drawSelection(),
    placeholder("Type here. Ctrl+Space lists what can come next."),
    keymap.of([{ key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ "aria-label": "Text to parse" }),
    listener,
  ];
  return new EditorView({ parent, doc, extensions });
}

/** A view of some text, however long, that cannot be changed. */
export function createViewer(parent: HTMLElement, doc: string): EditorView {
  return new EditorView({ parent, doc, extensions: [lineNumbers(), EditorState.readOnly.of(true)] });
}
