import type { SepByOptions } from "../combinators/lists.js";
import type { Parser } from "../combinators/parser.js";
import { string } from "../combinators/text.js";
import { nodeOf } from "../core/operand.js";
import { checkDescription } from "./check.js";
import type { LexerDescription } from "./description.js";
import { freeLayout, indentedLayout } from "./layout.js";
import { numberTokens, type NumberTokens } from "./numbers.js";
import { onDemand, remembered } from "./on-demand.js";
import { withOpening } from "./parts.js";
import { spacingOf, type Spacing } from "./space.js";
import { textTokens, type TextTokens } from "./text.js";
import { wordTokens, type WordTokens } from "./words.js";

/** The parsers for every kind of token. */
export interface Tokens extends NumberTokens, WordTokens, TextTokens {}

type Enclosed = <A>(inner: Parser<A>) => Parser<A>;
type Separated = <A>(item: Parser<A>, options?: SepByOptions) => Parser<A[]>;

/** Tokens that skip the space and comments after them, and punctuation that does too. */
export interface Lexemes extends Tokens {
  /** Makes any parser skip the space and comments after it. */
  <A>(token: Parser<A>): Parser<A>;
  /** Between `(` and `)`. */
  readonly parens: Enclosed;
  /** Between `{` and `}`. */
  readonly braces: Enclosed;
  /** Between `[` and `]`. */
  readonly brackets: Enclosed;
  /** Between `<` and `>`, even where `>>` is an operator. */
  readonly angles: Enclosed;
  /** Zero or more, with `,` between them. */
  readonly commaSep: Separated;
  /** One or more, with `,` between them. */
  readonly commaSep1: Separated;
  /** Zero or more, with `;` between them. */
  readonly semiSep: Separated;
  /** One or more, with `;` between them. */
  readonly semiSep1: Separated;
}

/** The parsers for a language's tokens. They are ordinary parsers, and compile with the grammar. */
export interface Lexer {
  /** Tokens that skip the space and comments after them. A grammar is mostly made of these. */
  readonly lexeme: Lexemes;
  /** Tokens that do not, from which to make others: a number with a suffix, say. */
  readonly nonlexeme: Tokens;
  /** What stands between tokens. */
  readonly space: Spacing & {
    /** Goes to the next line with a token, if it is indented as this block is. Needs `space.indentation`. */
    readonly nextLine: Parser<undefined>;
  };
  /** Leading space, the grammar, and the end of the input. */
  readonly fully: <A>(grammar: Parser<A>) => Parser<A>;
  /**
   * A line end, then one or more items, each on a new line and all indented alike, deeper than the enclosing
   * block. It needs `space.indentation`, and works only inside `fully`.
   */
  readonly indented: <A>(item: Parser<A>) => Parser<A[]>;
}

/** A wrong argument gets the advice that a combinator would give. */
function requireParser<A>(parser: Parser<A>): Parser<A> {
  nodeOf(parser);
  return parser;
}

/** Makes the parsers for the tokens of a description. Throws a `GrammarError` if it is faulty. */
export function createLexer(description: LexerDescription = {}): Lexer {
  checkDescription(description);
  const { names = {}, symbols = {}, numeric = {}, text = {}, space = {} } = description;
  const { whiteSpace, skipComments, alter, scoped } = spacingOf(space);
  const { indented, nextLine, whole } = space.indentation ? indentedLayout(whiteSpace) : freeLayout();

  // Each token goes through `finish`, which for a lexeme adds the skipping of space.
  const tokens = (finish: Enclosed): { [K in keyof Tokens]: () => Tokens[K] } => ({
    ...numberTokens(numeric, finish),
    ...wordTokens(names, symbols, space, finish),
    ...textTokens(text, finish),
  });

  const lexeme: Enclosed = (token) => requireParser(token).skip(whiteSpace);
  const punctuator = remembered((text: string) => lexeme(string(text)));
  const enclosed =
    (open: string, close: string, name: string): Enclosed =>
    (inner) => {
      const unclosed = `unclosed ${name}`;
      const whole = requireParser(inner).between(punctuator(open), punctuator(close).explain(unclosed));
      return withOpening(whole, `${unclosed}, opened`, unclosed);
    };
  const separated =
    (text: string, method: "sepBy" | "sepBy1"): Separated =>
    (item, options) =>
      requireParser(item)[method](punctuator(text), options);
  const punctuation = {
    parens: enclosed("(", ")", "parenthesis"),
    braces: enclosed("{", "}", "brace"),
    brackets: enclosed("[", "]", "bracket"),
    angles: enclosed("<", ">", "angle bracket"),
    commaSep: separated(",", "sepBy"),
    commaSep1: separated(",", "sepBy1"),
    semiSep: separated(";", "sepBy"),
    semiSep1: separated(";", "sepBy1"),
  };

  return {
    lexeme: Object.assign(onDemand<Tokens, Enclosed>(tokens(lexeme), lexeme), punctuation),
    nonlexeme: onDemand<Tokens>(tokens((token) => token)),
    space: { whiteSpace, skipComments, alter, nextLine },
    fully: (grammar) => scoped(whiteSpace.next(whole(requireParser(grammar)))),
    indented: (item) => indented(requireParser(item)),
  };
}
