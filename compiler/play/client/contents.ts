// What the command puts into a page for the client to find.
import type { Completion, SyntaxNode } from "../../../src/editor/index.js";
import type { Runner } from "../../../src/runtime/result.js";

/** The page's JSON. */
export interface Contents {
  /** The text to start with, and its name in errors. */
  readonly text: string;
  readonly source: string;
  /** The module that `chervil compile` would write. */
  readonly code: string;
  readonly keywords: readonly string[];
  /** Whether the page is written again whenever the grammar changes. */
  readonly isWatched: boolean;
}

/** The compiled parsers. A named node's kind is a variable's name, a space and a number. */
export interface Parsers {
  readonly value: Runner<unknown>;
  readonly tree: Runner<SyntaxNode>;
  readonly hints: Runner<Completion[]>;
}

export const PARSERS_GLOBAL = "chervilParsers";

/** The name to show for a kind of node. */
export const displayName = (kind: string): string => kind.replace(/ \d+$/, "");
