// These are type aliases and not interfaces, for the sake of generated modules, which do not export their copies.
// A user's declarations can spell such an alias out, as `export const parse = (text) => json.parse(text)` needs.

/** A place in the input. */
export type Position = {
  /** A UTF-16 index into the text, good for `slice()`. */
  offset: number;
  /** From 1. LF, CRLF and a lone CR each end a line. */
  line: number;
  /** From 1, in code points. */
  column: number;
};

/** Where and why a parse failed. */
export type ParseError = Position & {
  kind: "syntax" | "limit" | "encoding";
  /** What would have been accepted here: sorted and unique. */
  expected: string[];
  /** The character that stands here, or `undefined` at the end of input. */
  found: string | undefined;
  /** The offset at which the word, number or operator that starts here ends. */
  end: number;
  /** From `fail`, `filter` and `explain`. */
  messages: string[];
  /** The enclosing `context()` names, outermost first. */
  context: string[];
  /** For people: the place, the cause, and the line with what was found underlined. */
  message: string;
};

/** The value, or the errors. `partial` is the value that `recover` salvaged. */
export type Result<A> =
  { ok: true; value: A } | { ok: false; error: ParseError; errors: ParseError[]; partial?: A };

/** How to read the input. */
export type ParseOptions = {
  /** The input's name in error messages. */
  source?: string | undefined;
  /** How deep recursive rules may nest. The default is 1,000. */
  maxDepth?: number | undefined;
  /** For bytes: any `TextDecoder` label, or `"binary"` for one character per byte. */
  encoding?: string | undefined;
  /** Parse a leading byte-order mark instead of skipping it. */
  keepBom?: boolean | undefined;
};

/** What a parser and its compiled form have in common. That form cannot be combined: import the grammar for that. */
export type Runner<A> = {
  /** Parses the whole input. */
  parse(input: string | Uint8Array, options?: ParseOptions): Result<A>;
  /** Parses the start of the input, and says where it stopped. */
  parsePrefix(input: string | Uint8Array, options?: ParseOptions): Result<{ value: A; end: number }>;
  /** Parses the whole input, or throws a `SyntaxError` whose `cause` is the `ParseError`. */
  parseOrThrow(input: string | Uint8Array, options?: ParseOptions): A;
};

/** The type of a parser's result: `Value<typeof parser>`. */
export type Value<P> = P extends { parseOrThrow(input: string): infer A } ? A : never;
