import type { LexerDescription } from "./description.js";
import { USUAL_ESCAPES } from "./escapes.js";

const list = (words: string): string[] => words.trim().split(/\s+/);

const NOT_A_LINE_END = /[^\n\r]/;
const C_COMMENTS = { lineComment: "//", blockComment: { open: "/*", close: "*/" } };
const LINE_CONTINUATIONS = { "\n": "", "\r\n": "", "\r": "" };
const HEX_BYTE = { prefix: "x", radix: 16, digits: 2 } as const;
const HEX_UNIT = { prefix: "u", radix: 16, digits: 4 } as const;
const HEX_POINT = { prefix: "U", radix: 16, digits: 8 } as const;

const json: LexerDescription = {
  symbols: { hardKeywords: list("true false null") },
  numeric: {
    leadingZeros: false,
    plusSign: "illegal",
    integersAreReals: true,
    hexadecimal: false,
    octal: false,
    binary: false,
  },
  text: { characterQuotes: [], multiStringQuotes: [], escapes: { numeric: [HEX_UNIT], literals: '"\\/' } },
  space: { whitespace: " \t\n\r" },
};

/** A line end straight after the opening quotes is not part of a TOML string. */
const tomlBlock = (quotes: string): { open: string[]; close: string } => ({
  open: [quotes, `${quotes}\n`, `${quotes}\r\n`],
  close: quotes,
});

const toml: LexerDescription = {
  names: { identifierStart: /[\w-]/, identifierLetter: /[\w-]/ },
  numeric: {
    separator: { char: "_" },
    leadingZeros: false,
    infinity: "inf",
    nan: "nan",
    hexadecimal: { prefixes: ["0x"], signed: false },
    octal: { prefixes: ["0o"], signed: false },
    binary: { prefixes: ["0b"], signed: false },
  },
  text: {
    characterQuotes: [],
    rawStringQuotes: ["'"],
    multiStringQuotes: [tomlBlock('"""')],
    rawMultiStringQuotes: [tomlBlock("'''")],
    graphic: /[^\0-\x08\n-\x1f\x7f]/,
    escapes: {
      mapped: { ...USUAL_ESCAPES, e: "\x1b" },
      numeric: [HEX_BYTE, { ...HEX_UNIT, surrogates: false }, { ...HEX_POINT, surrogates: false }],
    },
  },
  space: { whitespace: " \t\n\r", lineComment: "#" },
};

const pythonRaw = (quotes: string): { open: string[]; close: string } => ({
  open: [`r${quotes}`, `R${quotes}`],
  close: quotes,
});

const python: LexerDescription = {
  names: { identifierStart: /[\p{XID_Start}_]/u, identifierLetter: /\p{XID_Continue}/u },
  symbols: {
    hardKeywords: list(`
      False None True and as assert async await break class continue def del elif else except finally for
      from global if import in is lambda nonlocal not or pass raise return try while with yield`),
    hardOperators: list(`
      + - * ** / // % @ << >> & | ^ ~ := < > <= >= == != = -> ...
      += -= *= **= /= //= %= @= <<= >>= &= |= ^=`),
  },
  numeric: {
    separator: { char: "_", afterPrefix: true },
    leadingDot: true,
    trailingDot: true,
    leadingZeros: { integer: "zero" },
  },
  text: {
    characterQuotes: [],
    stringQuotes: ['"', "'"],
    multiStringQuotes: ['"""', "'''"],
    rawStringQuotes: ['"', "'"].map(pythonRaw),
    rawMultiStringQuotes: ['"""', "'''"].map(pythonRaw),
    graphic: /[^\0]/,
    escapes: {
      mapped: { ...USUAL_ESCAPES, a: "\x07", v: "\v", ...LINE_CONTINUATIONS },
      numeric: [{ radix: 8, digits: { max: 3 } }, HEX_BYTE, HEX_UNIT, HEX_POINT],
      kept: /[^N]/,
    },
  },
  space: { whitespace: " \t\f\n\r", lineComment: "#" },
};

const javascript: LexerDescription = {
  names: { identifierStart: /[\p{ID_Start}$_]/u, identifierLetter: /[\p{ID_Continue}$\u200c-\u200d]/u },
  symbols: {
    hardKeywords: list(`
      await break case catch class const continue debugger default delete do else enum export extends false
      finally for function if implements import in instanceof interface let new null package private
      protected public return static super switch this throw true try typeof var void while with yield`),
    hardOperators: list(`
      + - * ** / % ++ -- << >> >>> & | ^ ! ~ && || ?? ? ?. < > <= >= == != === !== = => ...
      += -= *= **= /= %= <<= >>= >>>= &= |= ^= &&= ||= ??=`),
  },
  numeric: {
    separator: { char: "_" },
    leadingDot: true,
    trailingDot: true,
    leadingZeros: false,
    integersAreReals: true,
  },
  text: {
    characterQuotes: [],
    stringQuotes: ['"', "'"],
    multiStringQuotes: ["`"],
    graphic: NOT_A_LINE_END,
    escapes: {
      mapped: { ...USUAL_ESCAPES, v: "\v", ...LINE_CONTINUATIONS, "\u2028": "", "\u2029": "" },
      // Of the escapes that start with a digit, strict mode has only \0.
      numeric: [{ radix: 10, max: 0 }, HEX_BYTE, HEX_UNIT, { prefix: "u{", suffix: "}", radix: 16 }],
      literals: NOT_A_LINE_END,
    },
  },
  space: { whitespace: /[\t-\r\p{Zs}\u2028\u2029\ufeff]/u, ...C_COMMENTS },
};

const java: LexerDescription = {
  names: {
    identifierStart: /[\p{L}\p{Nl}\p{Sc}\p{Pc}]/u,
    identifierLetter: /[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}]/u,
  },
  symbols: {
    hardKeywords: list(`
      _ abstract assert boolean break byte case catch char class const continue default do double else enum
      extends false final finally float for goto if implements import instanceof int interface long native
      new null package private protected public return short static strictfp super switch synchronized this
      throw throws transient true try void volatile while`),
    hardOperators: list(`
      + - * / % ++ -- << >> >>> & | ^ ! ~ && || ? : < > <= >= == != = -> :: ...
      += -= *= /= %= <<= >>= >>>= &= |= ^=`),
  },
  numeric: {
    separator: { char: "_", runs: true },
    leadingDot: true,
    trailingDot: true,
    leadingZeros: { integer: false },
    hexadecimal: { reals: true },
    octal: { prefixes: ["0"] },
  },
  text: {
    multiStringQuotes: [],
    graphic: NOT_A_LINE_END,
    escapes: {
      mapped: { ...USUAL_ESCAPES, s: " " },
      numeric: [{ radix: 8, digits: { max: 3 }, max: 0o377 }, HEX_UNIT],
    },
  },
  space: { whitespace: " \t\f\n\r", ...C_COMMENTS },
};

/** `\NUL` to `\SP`, and `\^@` to `\^_`. */
function haskellControls(): Record<string, string> {
  const names = list(`
    NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI
    DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP`);
  const escapes: Record<string, string> = {};
  names.forEach((name, code) => {
    escapes[name] = String.fromCharCode(code);
    if (code < 32) escapes[`^${String.fromCharCode(code + 64)}`] = String.fromCharCode(code);
  });
  return escapes;
}

const haskell: LexerDescription = {
  names: {
    identifierStart: /[\p{Ll}\p{Lu}\p{Lt}_]/u,
    identifierLetter: /[\p{Ll}\p{Lu}\p{Lt}\p{Nd}_']/u,
    operatorLetter: /(?![(),;[\]`{}_"'])[\p{S}\p{P}]/u,
  },
  symbols: {
    hardKeywords: list(`
      _ case class data default deriving do else foreign if import in infix infixl infixr instance let
      module newtype of then type where`),
    hardOperators: list(".. : :: = \\ | <- -> @ ~ =>"),
  },
  numeric: { plusSign: "illegal", binary: false },
  text: {
    multiStringQuotes: [],
    graphic: /[^\0-\x1f\x7f]/,
    escapes: {
      mapped: { ...USUAL_ESCAPES, a: "\x07", v: "\v", "&": "", DEL: "\x7f", ...haskellControls() },
      numeric: [{ radix: 10 }, { prefix: "o", radix: 8 }, { prefix: "x", radix: 16 }],
      gaps: true,
    },
  },
  space: {
    lineComment: "--",
    blockComment: { open: "{-", close: "-}", nested: true },
    commentsEndOperators: false,
  },
};

/**
 * Descriptions of well-known languages, for `createLexer`. Their unsuffixed numeric literals are exactly the
 * language's. Line ends are white space in all of them; docs/lexer.md lists what else each leaves out.
 */
export const presets: Readonly<
  Record<"json" | "toml" | "python" | "javascript" | "java" | "haskell", LexerDescription>
> = { json, toml, python, javascript, java, haskell };
