// The tokens of GraphQL.
import { char, charIn, choice, fail, lookAhead, notFollowedBy, seq, string, takeWhile1 } from "chervil";
import { createLexer } from "chervil/lexer";

export const lexer = createLexer({
  names: { identifierStart: /[A-Za-z_]/, identifierLetter: /\w/ },
  // A comma means no more than a space.
  space: { whitespace: " \t\r\n,\ufeff", lineComment: "#" },
  text: {
    graphic: /[^\r\n]/,
    escapes: {
      literals: '"\\/',
      numeric: [
        { prefix: "u{", suffix: "}", radix: 16, surrogates: false },
        { prefix: "u", radix: 16, digits: 4 },
      ],
    },
  },
});
const { lexeme } = lexer;

const digits = takeWhile1(/\d/).hide().label("digit");
const zero = char("0").skip(notFollowedBy(digits).explain("a number cannot have a digit after a leading 0"));
const fraction = seq(char("."), digits);
const exponent = seq(charIn("eE"), charIn("+-").optional(), digits);

/** A number as it was written. */
export const number = lexeme(
  seq(
    char("-").optional(),
    zero.or(digits).label("digit"),
    fraction.optional().hide(),
    exponent.optional().hide(),
  )
    .text()
    .skip(notFollowedBy(charIn(/[\w.]/)).explain("a number cannot be followed directly by this character")),
).label("number");

/** A string on one line. */
export const quoted = choice(
  lexeme.string,
  lookAhead(char("'")).hide().next(fail(`a string is written in double quotes ("), not single ones`)),
);

function indentOf(line: string): number {
  let width = 0;
  while (line[width] === " " || line[width] === "\t") width++;
  return width;
}

/** Drops the indent that all lines but the first share, and blank lines at either end. */
function dedent(text: string): string {
  const lines = text.includes("\r") ? text.split(/\r\n|\n|\r/) : text.split("\n");
  let [first, last, common] = [lines.length, -1, Infinity];
  for (let i = 0; i < lines.length; i++) {
    const indent = indentOf(lines[i]!);
    if (indent === lines[i]!.length) continue;
    if (last < 0) first = i;
    if (i > 0) common = Math.min(common, indent);
    last = i;
  }
  let result = "";
  for (let i = first; i <= last; i++) result += (i > first ? "\n" : "") + lines[i]!.slice(i > 0 ? common : 0);
  return result;
}

const fence = string('"""');
const blockPiece = choice(takeWhile1(/[^"\\]/), string('\\"""'), notFollowedBy(fence).next(charIn('"\\')));

/** A string between triple quotes, whose only escape is for those. */
export const block = lexeme(
  seq(fence, blockPiece.many().text(), fence.optional())
    // A filter's error stands where its parser began, which here is the opening quotes.
    .filter(([, , closer]) => closer !== undefined, "unclosed block string")
    .map(([, text]) => dedent(text.includes("\\") ? text.replaceAll('\\"""', '"""') : text)),
);
