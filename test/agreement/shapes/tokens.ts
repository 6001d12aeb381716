// Parts that come from a lexer.
import { mapper, nodeBuilder } from "../callbacks.js";
import { code, maybe, oneOf, Part, quote, times, type Text } from "../parts.js";
import type { Scope } from "../scope.js";
import type { Shape } from "./common.js";
import { precedence } from "./operators.js";

const KEYWORDS = ["if", "in", "int", "else", "a", "while", "été"];
const OPERATORS = ["+", "++", "-", "*", "**", "<", "<=", "<<", "=", "==", "&&", "/"];

const DESCRIPTIONS = [
  {},
  {
    space: {
      blockComment: [
        { open: "/*", close: "*/" },
        { open: "(", close: ")" },
      ],
      lineComment: "//",
    },
    text: { stringQuotes: [{ open: '"', close: '"', doubled: true }] },
  },
  {
    space: { lineComment: "//", blockComment: { open: "/*", close: "*/" } },
    numeric: { separator: { char: "_" } },
  },
  {
    names: { operatorLetter: "+-*/<=&" },
    space: { lineComment: ["#", "//"], blockComment: { open: "/*", close: "*/", nested: true } },
    numeric: {
      leadingDot: true,
      trailingDot: true,
      integersAreReals: true,
      hexadecimal: { reals: true },
      infinity: "inf",
    },
    text: {
      stringQuotes: ['"', "'"],
      escapes: { numeric: [{ prefix: "u", radix: 16, digits: 4 }], gaps: true },
    },
  },
  {
    symbols: { caseSensitive: false },
    space: { whitespace: " \n", lineComment: "//", lineCommentAllowsEof: false },
    numeric: { leadingZeros: false, plusSign: "illegal", separator: { char: "_", runs: true } },
    text: { repertoire: "latin1", escapes: { numeric: [{ prefix: "u", radix: 16 }] } },
  },
];

const usually =
  (usual: Text, ...others: Text[]): Text =>
  (dice) =>
    dice.chance(0.9) ? usual : dice.pick(...others);
const space = usually(oneOf(" ", " ", "", "\n  "), "// a\n", "/* b* \n*/ ", "/* /* */ */", "\r\n", "/*");

function lexer(s: Scope): string {
  // Most tokens of a grammar share one lexer, as they do in a real one.
  const description =
    DESCRIPTIONS[s.chance(0.9) ? s.draft.seed % DESCRIPTIONS.length : s.below(DESCRIPTIONS.length)];
  const symbols = { hardKeywords: KEYWORDS, hardOperators: OPERATORS, ...description.symbols };
  return s.once("lexer", `createLexer(${quote({ ...description, symbols })})`);
}

function token(s: Scope, path: string, ...text: Text[]): Part {
  return s.chance(0.85)
    ? new Part(`${lexer(s)}.lexeme.${path}`, [text, space])
    : new Part(`${lexer(s)}.nonlexeme.${path}`, text);
}

const digits =
  (alphabet: string): Text =>
  (dice) =>
    dice.list(dice.pick(1, 1, 2, 3, 8, 15, 16, 17, 19, 20, 40), () =>
      usually(dice.pick(...alphabet), "0", "0", "9", "_"),
    );
const decimal = digits("0123456789");
const sign = oneOf("", "", "", "-", "+");
const INTEGERS = {
  decimal: oneOf(decimal, decimal, "9007199254740991", "9007199254740992", "255", "256", "2147483648"),
  hexadecimal: ["0x", digits("0189aAfF")],
  octal: ["0o", digits("0127")],
  binary: ["0b", digits("01")],
};
const exponent = [oneOf("e", "E"), sign, oneOf("0", "5", "22", "23", "38", "45", "308", "324", "99999")];
/** Halfway between two doubles or two floats, or at the edge of their range. */
const HARD_REALS = [
  "9007199254740993.0",
  "1.00000005960464477539062500001",
  "2.4703282292062327e-324",
  "1.7976931348623159e308",
  "inf",
  ".5",
  "5.",
];
const REALS = {
  decimal: oneOf(
    [decimal, ".", decimal, maybe(exponent)],
    [decimal, ".", decimal],
    [decimal, exponent],
    oneOf(...HARD_REALS),
  ),
  hexadecimal: [INTEGERS.hexadecimal, ".", digits("018f"), "p", sign, oneOf("0", "10", "1074")],
};

const word = oneOf("x", "ab", "iff", "i", "If", "whilst", "_1", "été2", "𐐀", ...KEYWORDS.slice(0, 2));
const keyword = (s: Scope, text: string) =>
  token(s, `keyword(${quote(text)})`, usually(text, text.toUpperCase()), usually(" ", ""));
const symbol = (s: Scope, text: string) => token(s, `symbol(${quote(text)})`, text);
const identifier = (s: Scope) => token(s, "identifier", word);

export const lexemes: Record<string, Shape> = {
  integer(s) {
    const [kind, radix] = [
      s.pick("natural", "integer"),
      s.pick("decimal", "number", ...Object.keys(INTEGERS)),
    ];
    const size = s.pick("safe", "safe", "bits8", "bits32", "bits64", "big");
    return token(
      s,
      `${kind}.${radix}.${size}`,
      kind === "integer" ? sign : "",
      INTEGERS[radix] ?? oneOf(...Object.values(INTEGERS)),
    );
  },
  real(s) {
    const radix = s.pick("decimal", "decimal", "decimal", "hexadecimal");
    const form = s.pick(
      "double",
      "doubleRounded",
      "doubleRounded",
      "float",
      "floatRounded",
      "exactDouble",
      "bigDecimal",
    );
    const real = token(s, `real.${radix}.${form}`, sign, REALS[radix]);
    if (form !== "bigDecimal" && s.chance(0.2))
      return code`c.float64Array(${real})`.reads(times([real, " "]));
    return s.chance(0.85)
      ? real
      : token(s, "signedNumber", sign, oneOf(REALS.decimal, ...Object.values(INTEGERS)));
  },
  quoted(s) {
    const content = usually(
      oneOf("a", "some text ", "é", "\\n", '\\"', "\\\\"),
      "😀",
      "\\u00e9",
      "\\q",
      '""',
      "\n",
      "\\ \\",
    );
    const [kind, mark] = s.pick(
      ["string", '"'],
      ["string", '"'],
      ["rawString", '"'],
      ["multiString", '"""'],
      ["character", "'"],
    );
    return token(s, kind, mark, kind === "character" ? content : times(content), mark);
  },
  identifier: (s) => identifier(s),
  keyword: (s) => keyword(s, s.pick(...KEYWORDS)),
  symbol: (s) =>
    s.chance(0.8) ? symbol(s, s.pick(...OPERATORS)) : token(s, "operator", oneOf(...OPERATORS, "<*")),
  lexeme: (s, p) => code`${lexer(s)}.lexeme(${p})`.reads(p, space),
  fully: (s, p) => code`${lexer(s)}.fully(${p})`.reads(space, p),
  punctuated: (s, p) =>
    s.pick(
      code`${lexer(s)}.lexeme.parens(${p})`.reads("(", space, p, ")", space),
      code`${lexer(s)}.lexeme.commaSep(${p})`.reads(times(p, { separator: [",", space] })),
    ),
  statement(s, p, q) {
    const bodies = [s.share(p), s.share(q), code`c.unit`];
    const words = KEYWORDS.filter(() => s.chance(0.7));
    const alternatives = words.map(
      (each) =>
        code`c.seq(${keyword(s, each)}, ${s.pick(...bodies)}).map(${nodeBuilder(s, ["text", "any"])})`,
    );
    alternatives.splice(s.below(2 * words.length), 0, code`${identifier(s)}.map(${mapper(s, "text")})`);
    return code`c.choice(${alternatives})`.reads(oneOf(...alternatives));
  },
  expression: (s, p, q) =>
    precedence(s, s.pick(p, identifier(s)), s.pick(q, code`c.unit`), [
      ...OPERATORS.map((each) => symbol(s, each)).toSpliced(s.below(6), 0, keyword(s, "in")),
    ]),
};
