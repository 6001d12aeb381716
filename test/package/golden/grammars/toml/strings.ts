import {
  char,
  choice,
  hexDigit,
  lift,
  notFollowedBy,
  seq,
  string,
  takeWhile,
  takeWhile1,
  type Parser,
} from "chervil";

/** Spaces and tabs. */
export const space = takeWhile(" \t").void().hide();

/** LF or CRLF. A lone CR is not a line end in TOML. */
export const lineBreak = char("\n").or(string("\r\n")).label("end of line");

const ESCAPES = { b: "\b", t: "\t", n: "\n", f: "\f", r: "\r", e: "\x1b", '"': '"', "\\": "\\" };

const BACKSLASH = "for a backslash, write two, or put the text in single quotes";

const hex = (length: number): Parser<string> =>
  hexDigit.explain(BACKSLASH).repeat({ min: length, max: length }).text();
const codePoint = choice(char("x").next(hex(2)), char("u").next(hex(4)), char("U").next(hex(8)))
  .map((digits) => parseInt(digits, 16))
  .filter((code) => code < 0xd800 || (code > 0xdfff && code <= 0x10ffff), "not a Unicode scalar value")
  .map((code) => String.fromCodePoint(code));
const escaped = choice(
  ...Object.entries(ESCAPES).map(([letter, meaning]) => char(letter).as(meaning)),
  codePoint,
)
  .label("escape code")
  .explain(BACKSLASH);

/** Runs of plain characters, with special pieces between them. Text that has none is one slice of the input. */
function pieces(plain: RegExp, special: Parser<string>): Parser<string> {
  return choice(takeWhile1(plain), special)
    .many()
    .map((parts) => parts.join(""))
    .hide();
}

const basic = pieces(/[^"\\\x00-\x08\n-\x1f\x7f]/, char("\\").next(escaped));
const literal = takeWhile(/[^'\x00-\x08\n-\x1f\x7f]/).hide();

/** `"basic"` or `'literal'`. */
export const oneLineString = choice(
  basic.between(char('"'), char('"')),
  literal.between(char("'"), char("'")),
);

function multiLine(mark: string, plain: RegExp, ...escapes: Parser<string>[]): Parser<string> {
  const fence = string(mark.repeat(3));
  const body = pieces(
    plain,
    choice(...escapes, string("\r\n").as("\n"), notFollowedBy(fence).next(char(mark))),
  );
  // In a closing run of four or five marks, the last three are the fence.
  const lastMarks = char(mark).repeat({ max: 2 }).text().hide();
  return seq(fence, lineBreak.optional().hide()).next(
    lift((text, marks) => text + marks, body.skip(fence), lastMarks),
  );
}

const continuation = seq(space, lineBreak.skip(space).many1()).as("");

/** `"""basic"""` or `'''literal'''`. Each CRLF in it becomes LF, so the value is the same on every system. */
export const multiLineString = choice(
  multiLine('"', /[^"\\\x00-\x08\v-\x1f\x7f]/, char("\\").next(escaped.or(continuation))),
  multiLine("'", /[^'\x00-\x08\v-\x1f\x7f]/),
);
