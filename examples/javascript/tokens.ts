// The tokens of ECMAScript 5.1, and the nodes that are made of just one.
import {
  char,
  charIn,
  charNotIn,
  choice,
  eof,
  lookAhead,
  notFollowedBy,
  regex,
  seq,
  takeWhile,
  takeWhile1,
  triviaBefore,
  type Parser,
} from "chervil";
import { createLexer } from "chervil/lexer";

/** A node of an ESTree. */
export interface Node {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

const list = (text: string): string[] => text.trim().split(/\s+/);

const names = {
  identifierStart: /[\p{ID_Start}$_]/u,
  identifierLetter: /[\p{ID_Continue}$\u200c\u200d]/u,
};

export const lexer = createLexer({
  names,
  symbols: {
    hardKeywords: list(`
      break case catch class const continue debugger default delete do else enum export extends false finally
      for function if import in instanceof new null return super switch this throw true try typeof var void
      while with`),
    hardOperators: list(`
      < > <= >= == != === !== + - * / % ++ -- << >> >>> & | ^ ! ~ && ||
      = += -= *= /= %= <<= >>= >>>= &= |= ^=`),
  },
  space: {
    whitespace: /[\t\v\f\ufeff\p{Zs}\n\r\u2028\u2029]/u,
    lineComment: "//",
    blockComment: { open: "/*", close: "*/" },
  },
  text: {
    stringQuotes: ['"', "'"],
    characterQuotes: [],
    multiStringQuotes: [],
    graphic: /[^\n\r\u2028\u2029]/,
    escapes: {
      mapped: {
        ...{ b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" },
        ...{ "\n": "", "\r": "", "\r\n": "", "\u2028": "", "\u2029": "" },
      },
      numeric: [
        { prefix: "x", radix: 16, digits: 2 },
        { prefix: "u", radix: 16, digits: 4 },
        { radix: 8, digits: { min: 1, max: 3 }, max: 255 },
      ],
      literals: /[^xu0-7]/,
    },
  },
});
const { lexeme, nonlexeme } = lexer;

/** Any of some operators and keywords, which are given with spaces between them. */
export const symbols = (text: string): Parser<string> => choice(...list(text).map(lexeme.symbol));

// Line breaks

const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** Succeeds if no line ends between the last token and the next. */
export const sameLine = triviaBefore.filter((text) => !LINE_BREAK.test(text)).hide();
const newLine = triviaBefore.filter((text) => LINE_BREAK.test(text));

/** A semicolon may be left out before a closing brace, and at the end of a line or of the input. */
export const semicolon = lexeme.symbol(";").or(choice(lookAhead(char("}")), eof, newLine).hide());

// Names

const toIdentifier = (name: string, start: number, end: number): Node => ({
  type: "Identifier",
  start,
  end,
  name,
});

export const identifier = lexeme.identifier.mapSpan(toIdentifier);

/** After a dot, and as a key, a keyword is a name like any other. */
export const anyName = lexeme(createLexer({ names }).nonlexeme.identifier).mapSpan(toIdentifier);

// Literals

const literal = (token: Parser<unknown>): Parser<Node> =>
  lexeme(token.withText()).mapSpan(([value, raw], start, end) => ({
    type: "Literal",
    start,
    end,
    value,
    raw,
  }));

export const stringLiteral = literal(nonlexeme.string);

export const numberLiteral = literal(
  regex(/0[xX][\da-fA-F]+|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/)
    .map((text) => (/^0[0-7]+$/.test(text) ? parseInt(text, 8) : Number(text)))
    .skip(notFollowedBy(charIn(names.identifierStart)).explain("a name cannot follow a number directly")),
);

export const wordLiteral = literal(
  choice(
    nonlexeme.keyword("null").as(null),
    nonlexeme.keyword("true").as(true),
    nonlexeme.keyword("false").as(false),
  ),
);

const escaped = char("\\").next(charNotIn("\n\r\u2028\u2029"));
const characterClass = seq(
  char("["),
  takeWhile1(/[^\]\\\n\r\u2028\u2029]/)
    .or(escaped)
    .many(),
  char("]").optional(),
);
const pattern = choice(takeWhile1(/[^/[\\\n\r\u2028\u2029]/), escaped, characterClass)
  .many()
  .text();

export const regexLiteral = lexeme(
  seq(char("/").next(pattern), char("/").optional(), takeWhile(names.identifierLetter))
    .hide()
    .filter(([, closer]) => closer !== undefined, "unclosed regular expression")
    .filter(([, , flags]) => /^[gim]*$/.test(flags), "the flags of a regular expression are g, i and m")
    .mapFilter(([pattern, , flags]) => {
      try {
        return { ok: true, value: { value: new RegExp(pattern, flags), regex: { pattern, flags } } };
      } catch (error) {
        return { ok: false, error: (error as SyntaxError).message };
      }
    })
    .withText(),
).mapSpan(([{ value, regex }, raw], start, end): Node => ({
  type: "Literal",
  start,
  end,
  value,
  raw,
  regex,
}));
