import { toCharSet, type CharSetLike } from "../core/char-set.js";
import { GrammarError } from "../core/grammar-error.js";
import { nodeBehind } from "../core/operand.js";
import { quoteText } from "../runtime/message.js";
import { commentOpeners } from "./comments.js";
import type {
  EscapesDescription,
  LexerDescription,
  NumericDescription,
  SpaceDescription,
  SymbolsDescription,
  TextDescription,
} from "./description.js";
import { DIGITS } from "./digits.js";
import { escapeCharacter, USUAL_ESCAPES } from "./escapes.js";
import { isInSet } from "./parts.js";
import { RADIX_NAMES, radixRules } from "./radix.js";
import {
  fields,
  is,
  listOf,
  matching,
  oneOf,
  recordOf,
  refuse,
  simpleOr,
  wholeNumber,
  type Check,
} from "./shape.js";
import { whitespaceOf } from "./space.js";
import { endsOf } from "./text.js";

const flag = oneOf(true, false);
const anyText = matching("a string", /^/);
const word = matching("a string that is not empty", /^\P{Cs}+$/u);
const words = simpleOr(word, listOf(word, 1));
const marker = matching("a string on one line that is not empty", /^[^\n\r\p{Cs}]+$/u);
const plusSign = oneOf("optional", "required", "illegal");
const count = wholeNumber(1);
const falseOr = (check: Check): Check =>
  simpleOr(
    is("false or an object", (value) => value === false),
    check,
  );

const charSet: Check = (value, path) => {
  try {
    toCharSet(value as CharSetLike);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    refuse(`${path} is not a set of characters. ${error.reason.slice(0, -1)}`);
  }
};

const exponent = falseOr(
  fields({ markers: matching("ASCII letters", /^[a-z]+$/i), base: oneOf(2, 10), required: flag, plusSign }),
);
const radix = falseOr(
  fields({
    prefixes: listOf(anyText, 1),
    integers: flag,
    reals: flag,
    signed: flag,
    leadingZeros: flag,
    exponent,
  }),
);
const separatorChar = matching(
  "one character that cannot be part of a number",
  /^[^a-zA-Z\d.+\-\ud800-\udfff]$/,
);
const quotes = listOf(simpleOr(word, fields({ open: words, close: word, doubled: flag }, "open", "close")));
const digitCounts: Check = (value, path) =>
  (Array.isArray(value) ? listOf(count, 1) : simpleOr(count, fields({ min: count, max: count })))(
    value,
    path,
  );
const checkNumericEscape = fields(
  {
    prefix: anyText,
    suffix: anyText,
    radix: oneOf(2, 8, 10, 16),
    digits: digitCounts,
    max: wholeNumber(0, 0x10ffff),
    surrogates: flag,
  },
  "radix",
);

const blockComment = fields({ open: marker, close: marker, nested: flag }, "open", "close");

const shape = fields({
  names: fields({
    identifierStart: charSet,
    identifierLetter: charSet,
    operatorStart: charSet,
    operatorLetter: charSet,
  }),
  symbols: fields({ hardKeywords: listOf(word), hardOperators: listOf(word), caseSensitive: flag }),
  numeric: fields({
    separator: fields({ char: separatorChar, runs: flag, afterPrefix: flag }, "char"),
    leadingDot: flag,
    trailingDot: flag,
    leadingZeros: simpleOr(flag, fields({ integer: oneOf(true, false, "zero"), real: flag, exponent: flag })),
    plusSign,
    integersAreReals: flag,
    exponent,
    infinity: word,
    nan: word,
    hexadecimal: radix,
    octal: radix,
    binary: radix,
  }),
  text: fields({
    characterQuotes: quotes,
    stringQuotes: quotes,
    multiStringQuotes: quotes,
    rawStringQuotes: quotes,
    rawMultiStringQuotes: quotes,
    graphic: charSet,
    repertoire: oneOf("unicode", "latin1", "ascii"),
    escapes: fields({
      begin: matching("one character", /^\P{Cs}$/u),
      mapped: recordOf(word, anyText),
      numeric: listOf(checkNumericEscape),
      gaps: flag,
      literals: charSet,
      kept: charSet,
    }),
  }),
  space: fields({
    whitespace: charSet,
    lineComment: simpleOr(marker, listOf(marker)),
    lineCommentAllowsEof: flag,
    blockComment: (value, path) => (Array.isArray(value) ? listOf(blockComment) : blockComment)(value, path),
    comment: is("a parser", (value) => nodeBehind(value) !== undefined),
    commentsEndOperators: flag,
    contextDependent: flag,
    indentation: flag,
  }),
});

/** Throws a `GrammarError` if a description is malformed, or contradicts itself. */
export function checkDescription(description: LexerDescription): void {
  shape(description, "");
  const { symbols = {}, numeric = {}, text = {}, space = {} } = description;
  checkSymbols(symbols);
  checkNumeric(numeric);
  checkText(text);
  checkEscapes(text.escapes ?? {});
  checkSpace(space);
}

const repeated = (texts: readonly string[]): string | undefined =>
  texts.find((text, i) => texts.indexOf(text) < i);

function checkSymbols({ hardKeywords = [], hardOperators = [] }: SymbolsDescription): void {
  const both = hardOperators.find((operator) => hardKeywords.includes(operator));
  if (both) refuse(`${quoteText(both)} is both a hard keyword and a hard operator: keep it in one list`);
}

function checkNumeric(numeric: NumericDescription): void {
  const { infinity, nan } = numeric;
  if (infinity && infinity === nan) refuse(`${quoteText(nan)} is both numeric.infinity and numeric.nan`);
  const taken: string[] = [];
  for (const name of RADIX_NAMES) {
    const { radix, prefixes, integers, reals, exponent } = radixRules(numeric, name);
    const clash = [...(exponent?.markers ?? "")].find((marker) => DIGITS[radix].characters.includes(marker));
    if (clash) refuse(`${quoteText(clash)} is both a digit and an exponent marker of numeric.${name}`);
    if (name === "decimal" || !(integers || reals)) continue;

    for (const prefix of prefixes) {
      const subject = `the prefix ${quoteText(prefix)} of numeric.${name}`;
      if (prefix === "0" && radix === 8) {
        if (radixRules(numeric, "decimal").leadingZeros.integer === false) continue;
        refuse(`${subject} makes 010 ambiguous: set numeric.leadingZeros to false, or to { integer: false }`);
      }
      if (/^\d*$/.test(prefix)) {
        refuse(`${subject} does not tell it from decimal: change it, or set integers and reals to false`);
      }
      const other = taken.find((each) => each.startsWith(prefix) || prefix.startsWith(each));
      if (other) refuse(`${subject} cannot be told from ${quoteText(other)}, which another radix has`);
    }
    taken.push(...prefixes);
  }
}

function checkText(text: TextDescription): void {
  const begin = escapeCharacter(text.escapes);
  for (const [kind, ends] of Object.entries(endsOf(text))) {
    const twice = repeated(ends.flatMap(({ opens }) => opens));
    if (twice) refuse(`text.${kind}Quotes has the opening quote ${quoteText(twice)} twice`);
    if (!kind.startsWith("raw") && ends.some(({ close }) => close.startsWith(begin))) {
      refuse(`${quoteText(begin)} both begins an escape and closes a literal in text.${kind}Quotes`);
    }
  }
}

function checkEscapes({ mapped = USUAL_ESCAPES, numeric = [] }: EscapesDescription): void {
  const prefixes = numeric.map(({ prefix = "" }) => prefix);
  const twice = repeated(prefixes);
  if (twice !== undefined) refuse(`two numeric escapes have the prefix ${quoteText(twice)}`);
  for (const key of Object.keys(mapped)) {
    const hidden = prefixes.find((prefix) => prefix.startsWith(key));
    if (hidden)
      refuse(
        `the mapped escape ${quoteText(key)} hides the numeric escape with the prefix ${quoteText(hidden)}`,
      );
  }
  for (const { digits } of numeric) {
    if (typeof digits === "object" && "min" in digits && digits.min! > digits.max!) {
      refuse(`a numeric escape cannot have from ${digits.min} to ${digits.max} digits`);
    }
  }
}

function checkSpace(space: SpaceDescription): void {
  const { blockComment = [], indentation } = space;
  const openers = commentOpeners(space);
  const twice = repeated(openers);
  if (twice) refuse(`${quoteText(twice)} opens two kinds of comment`);
  if ([blockComment].flat().some(({ open, close, nested }) => nested && open === close)) {
    refuse("block comments cannot nest if they open and close alike");
  }
  const whitespace = whitespaceOf(space);
  const skipped = openers.find((open) => isInSet(whitespace, [...open][0]!));
  if (skipped) refuse(`the comment marker ${quoteText(skipped)} starts with white space`);
  if (indentation && (isInSet(whitespace, "\n") || isInSet(whitespace, "\r"))) {
    refuse("space.whitespace holds a line end, which space.indentation must see: take it out");
  }
}
