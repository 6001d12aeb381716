import * as c from "chervil";
import { attempt, char, choice, lookAhead, seq, takeWhile, takeWhile1, triviaBefore } from "chervil";
import { createLexer } from "chervil/lexer";
import { claim, fails, salvages } from "../claim.js";

const edges = (_: unknown, start: number, end: number) => [start, end];
const around = (inner: unknown, start: number, end: number) => [start, inner, end];

const lexer = createLexer({ space: { lineComment: "#", blockComment: { open: "/*", close: "*/" } } });
const { identifier, symbol, parens } = lexer.lexeme;
const blanks = takeWhile(" ").trivia();
const letters = takeWhile1(/[a-z]/);
const word = letters.skip(blanks);

export const lexed = claim(
  "a span leaves out the space and comments after its last token",
  lexer.fully(identifier.mapSpan(edges).many().mapSpan(around)),
  [
    " ab /* c */ d # e",
    [
      1,
      [
        [1, 3],
        [12, 13],
      ],
      13,
    ],
  ],
  ["ab", [0, [[0, 2]], 2]],
  ["  ", [2, [], 2]],
);
export const whole = claim(
  "a span leaves out the trivia before its first token, and is empty if it has no token",
  lexer.fully(identifier.mapSpan(edges).many()).mapSpan(around),
  [
    " /**/ a b ",
    [
      6,
      [
        [6, 7],
        [8, 9],
      ],
      9,
    ],
  ],
  ["  # c", [0, [], 0]],
);
export const leading = claim(
  "lexemes may take their trivia first",
  blanks.next(letters).mapSpan(edges).many1().mapSpan(around),
  [
    "  a   bc",
    [
      2,
      [
        [2, 3],
        [6, 8],
      ],
      8,
    ],
  ],
  [
    "a b",
    [
      0,
      [
        [0, 1],
        [2, 3],
      ],
      3,
    ],
  ],
);
export const empty = claim(
  "an empty span stands where its parser began",
  word.next(char("!").optional().mapSpan(edges)),
  ["a  ", [3, 3]],
  ["a !", [2, 3]],
);
export const lines = claim(
  "mapPositions gives lines and columns",
  lexer.fully(parens(identifier).mapPositions((_, start, end) => ({ start, end }))),
  [
    "\r\n/*😀*/(\n a) \n",
    { start: { offset: 8, line: 2, column: 6 }, end: { offset: 13, line: 3, column: 4 } },
  ],
);
export const adjacent = claim(
  "runs of trivia that touch or nest are one",
  seq(
    word
      .skip(seq(char("#"), blanks, char("#")).trivia())
      .skip(blanks)
      .mapSpan(edges),
    triviaBefore,
  ),
  ["a # # ", [[0, 1], " # # "]],
  ["a##", [[0, 1], "##"]],
);
export const inside = claim(
  "a span inside trivia measures its own text",
  word.next(seq(char("#"), word).mapSpan(edges).trivia()).mapSpan(around),
  ["a #bc ", [0, [2, 5], 1]],
);
export const before = claim(
  "triviaBefore is the text since the last token",
  lexer.fully(seq(triviaBefore, identifier.or(symbol("+"))).many()),
  [
    "/* doc */ a+\n# b\nb",
    [
      ["/* doc */ ", "a"],
      ["", "+"],
      ["\n# b\n", "b"],
    ],
  ],
);
export const undone = claim(
  "backtracking forgets the trivia that it gives back",
  seq(
    word
      .skip(attempt(word.next(char("!"))).optional())
      .skip(lookAhead(word))
      .mapSpan(edges),
    triviaBefore,
    word,
  ),
  ["a  b ", [[0, 1], "  ", "b"]],
);
export const unmarked = claim(
  "text is trivia only if the parser that kept it says so",
  choice(attempt(blanks.next(char("!"))), takeWhile(" ")).mapSpan(edges),
  ["  ", [0, 2]],
  ["  !", [2, 3]],
);
export const recovered = claim(
  "a span round a recovery starts and ends at tokens",
  seq(blanks, word, blanks.next(word).skip(char(";")).mapSpan(edges))
    .mapSpan(edges)
    .recover(c.unit, () => "bad")
    .mapSpan(around),
  [" a b  ", salvages([1, "bad", 4], fails(6, ['";"', '" "'].sort()))],
);
const remembered = seq(blanks, word, triviaBefore).memo();
export const memoised = claim(
  "a memo gives back its trivia with its value",
  choice(attempt(remembered.skip(char("!"))), remembered.mapSpan(around)),
  [" a  ", [1, [" ", "a", "  "], 2]],
);
const remark = seq(char("#"), letters.mapSpan(edges).memo()).trivia();
export const memoInTrivia = claim(
  "a memo inside trivia does not part it from the trivia before",
  seq(letters, blanks, remark).next(triviaBefore).mapSpan(around),
  ["a #b", [0, " #b", 1]],
);
const indenting = createLexer({ space: { indentation: true, lineComment: "#" } });
const { identifier: name } = indenting.lexeme;
export const indented = claim(
  "line ends and indents are trivia",
  indenting.fully(name.next(indenting.indented(triviaBefore.skip(name))).mapSpan(around)),
  ["a\n  # doc\n  b\n  c # d\n", [0, ["\n  # doc\n  ", "\n  "], 17]],
);

const again = (text: string) => blanks.next(c.string(text)).skip(blanks);
export const dynamic = claim(
  "a span takes in the parser that flatMap returns, with its trivia",
  seq(lookAhead(blanks.next(letters)).flatMap(again).mapSpan(edges), triviaBefore),
  [" ab  ", [[1, 3], "  "]],
);
export const askedDynamically = claim(
  "that parser sees the trivia before it",
  word
    .flatMap(() => seq(triviaBefore, word.mapSpan(edges)))
    .flatMap((pair) => seq(c.pure(pair), triviaBefore)),
  ["a  b ", [["  ", [3, 4]], " "]],
);
export const failedDynamically = claim(
  "and its trivia counts even if it then fails",
  word
    .flatMap(() => word.skip(char(";")))
    .recover(c.unit, () => "bad")
    .mapSpan(around),
  ["a b  ", salvages([0, "bad", 3], fails(5, ['" "', '";"']))],
);
