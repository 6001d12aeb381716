// What the parsers make of the editor's text, kept in step with it.
import { Facet, StateField } from "@codemirror/state";
import type { SyntaxNode } from "../../../src/editor/tree.js";
import type { ParseError } from "../../../src/runtime/result.js";
import type { Contents, Parsers } from "./contents.js";

/** The language that an editor is for. */
export type Language = Parsers & Pick<Contents, "keywords" | "source">;

export const language = Facet.define<Language, Language>({ combine: ([only]) => only! });

export interface Reading {
  readonly text: string;
  /** Missing if the text is beyond a limit, or a callback threw. */
  readonly tree: SyntaxNode | undefined;
  readonly errors: readonly ParseError[];
  readonly thrown?: string;
}

function read({ tree, source }: Language, text: string): Reading {
  try {
    const result = tree.parse(text, { source });
    return result.ok
      ? { text, tree: result.value, errors: [] }
      : { text, tree: result.partial, errors: result.errors };
  } catch (thrown) {
    return { text, tree: undefined, errors: [], thrown: describeThrow(thrown) };
  }
}

export const describeThrow = (thrown: unknown): string => `A callback threw ${String(thrown)}`;

export const reading = StateField.define<Reading>({
  create: (state) => read(state.facet(language), state.doc.toString()),
  update: (last, { docChanged, startState, newDoc }) =>
    docChanged ? read(startState.facet(language), newDoc.toString()) : last,
});

/** An error's message without its place, or the line that it quotes. */
export function causeOf({ message, line, column }: ParseError): string {
  const [head = "", ...rest] = message.split("\n");
  const place = `:${line}:${column}: `;
  const remarks = rest.flatMap((each) => /^ += (.*)/.exec(each)?.[1] ?? []);
  return [head.slice(head.indexOf(place) + place.length), ...remarks].join("; ");
}
