import * as c from "chervil";
import { char, digit, seq, string, takeWhile } from "chervil";
import { claim, Failure } from "../claim.js";

const reads = (...lines: string[]) => new Failure([{ message: lines.join("\n") }]);
const upToBang = () => takeWhile(/[^!]/).hide().skip(char(";"));
const CAUSE = 'expected ";", found "!"';
/** The caret stands under the "!" that follows `text`, which is drawn `width` cells wide. */
const caret = (text: string, width: number, shown = text): [string, Failure] => [
  `${text}!`,
  reads(`input:1:${[...text].length + 1}: ${CAUSE}`, ` 1 | ${shown}!`, `   | ${" ".repeat(width)}^`),
];

export const layout = claim(
  "a message has the source, the place, the cause and the line",
  upToBang(),
  [
    "\n".repeat(9) + "a = !b\r\nc",
    reads(`app.conf:10:5: ${CAUSE}`, " 10 | a = !b", "    |     ^"),
    { source: "app.conf" },
  ],
  ["ab", reads('input:1:3: expected ";", found end of input', " 1 | ab", "   |   ^")],
  ["ab\n", reads('input:2:1: expected ";", found end of input', " 2 |", "   | ^")],
  ["\ufeffa!", reads(`input:1:2: ${CAUSE}`, " 1 | a!", "   |  ^")],
);
export const widths = claim(
  "the caret lines up",
  upToBang(),
  caret("\ta\t", 9, "    a    "),
  caret("日本語", 6),
  caret("한ｱ", 3),
  caret("😀", 2),
  caret("e\u0301", 1),
  caret("👨‍👩‍👧", 2),
  caret("🇫🇷", 2),
  caret("❤️", 2),
  caret("𝒳", 1),
);
export const controls = claim(
  "the input cannot steer the terminal",
  upToBang(),
  caret("\x1b[2J\u202e", 5, "·[2J·"),
);
export const window = claim(
  "a long line is cut to a window, between characters",
  upToBang(),
  [
    "a".repeat(5000) + "!" + "b".repeat(5000),
    reads(`input:1:5001: ${CAUSE}`, ` 1 | …${"a".repeat(60)}!${"b".repeat(59)}…`, `   | ${" ".repeat(61)}^`),
  ],
  [
    "😀".repeat(100) + "!" + "😀".repeat(100),
    reads(
      `input:1:101: ${CAUSE}`,
      ` 1 | …${"😀".repeat(60)}!${"😀".repeat(30)}…`,
      `   | ${" ".repeat(121)}^`,
    ),
  ],
);
export const invisible = claim(
  "what cannot be seen is spelled out",
  c.charIn("\t "),
  ["\u00a0", reads('input:1:1: expected " " or "\\t", found "\\u00a0"', " 1 |", "   | ^")],
  ["\n", reads('input:1:1: expected " " or "\\t", found "\\n"', " 1 |", "   | ^")],
);
export const remarks = claim(
  "messages and context follow the line",
  seq(
    char("["),
    c.choice(digit, char("-"), string("null")).explain("a list cannot be empty").context("item"),
  ).context("list"),
  [
    "[]",
    reads(
      'input:1:2: expected "-", "null" or digit, found "]"',
      " 1 | []",
      "   |  ^",
      "   = a list cannot be empty",
      "   = in list > item",
    ),
  ],
);
export const onlyMessage = claim(
  "a message is the cause when nothing is expected",
  digit.filter(() => false, "too big"),
  ["9", reads("input:1:1: too big", " 1 | 9", "   | ^")],
);
export const many = claim(
  "a long list of what is expected is cut short, and keeps its labels",
  c.stringIn([..."abcdefghijklmnopq"]).or(digit),
  [
    "?",
    reads(
      'input:1:1: expected "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q", digit or 6 more, found "?"',
      " 1 | ?",
      "   | ^",
    ),
  ],
);
export const closers = claim(
  "a long list keeps its closers and separators",
  c.stringIn([..."abcdefghijklmnopq);"]),
  [
    "?",
    reads(
      'input:1:1: expected ")", ";", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q" or 7 more, found "?"',
      " 1 | ?",
      "   | ^",
    ),
  ],
);

/** An input that starts with `token`, which is drawn `width` cells wide. */
const underlined = (token: string, rest: string, width = token.length): [string, Failure] => [
  token + rest,
  new Failure([
    {
      found: [...token][0],
      end: token.length,
      message: `input:1:1: expected "(", found "${token}"\n 1 | ${token}${rest}\n   | ${"^".repeat(width)}`,
    },
  ]),
];
export const tokens = claim(
  "the whole word, number or operator is shown and underlined",
  char("("),
  underlined("form_1$", ".x"),
  underlined("1.5e-3", "-1"),
  underlined("0xff", "..2"),
  underlined("=-", "1"),
  underlined(")", ")"),
  underlined("日本", "。", 4),
  underlined("😀", "😀", 2),
  ["", new Failure([{ found: undefined, end: 0 }])],
  [
    "a".repeat(100),
    new Failure([
      {
        end: 100,
        message: `input:1:1: expected "(", found "${"a".repeat(60)}…"\n 1 | ${"a".repeat(60)}…\n   | ${"^".repeat(60)}`,
      },
    ]),
  ],
);
