// Grammars at the edge of what an optimisation may do.
import * as c from "chervil";
import { APP_H, char, charIn, choice, digit, LAM_S, letter, pure, regex, seq, type Parser } from "chervil";
import { claim, END, fails, Failure } from "../claim.js";

export const runBesideRegex = claim(
  "many1 counts a run of characters, beside an alternative that might match nothing",
  choice(charIn("ab"), regex(/(x)\1/)).many1().text(),
  ["ab", "ab"],
  ["xxab", "xxab"],
  ["", new Failure([{ offset: 0 }])],
);

const repaired = char("a")
  .required(() => "a")
  .skip(char("b"));
export const softAlone = claim(
  "soft takes back an error, even if its other half does nothing",
  c.soft(repaired, c.unit).void(),
  ["x", fails(0, ['"b"'])],
);
export const softPicked = claim(
  "and even if only its first value is kept",
  c.soft(repaired, pure(0)).map(([first]) => first),
  ["x", fails(0, ['"b"'])],
);

export const onlyTrivia = claim(
  "triviaBefore yields the trivia once, where that is the whole input",
  c.takeWhile(" ").trivia().next(c.triviaBefore),
  ["  ", "  "],
);

export const noReceiver = claim(
  "a method of a global is called with no this",
  seq(
    digit.map(Object.prototype.toString),
    pure(Object.prototype.toString).map((f) => f()),
  ),
  ["1", ["[object Undefined]", "[object Undefined]"]],
);

const stringsOf = (strings: TemplateStringsArray): TemplateStringsArray => strings;
const template = digit.map(() => stringsOf`a`);
export const oneTemplate = claim(
  "a tagged template has one list of strings, wherever its callback is used",
  seq(template, template).map(([a, b]) => a === b),
  ["12", true],
);

const tagging = (mark: string) =>
  digit.map((text) => [stringsOf`a${text}b${mark}`, stringsOf`a${text}b${mark}`]);
export const oneTemplateInTwoClosures = claim(
  "closures of one callback share the list of strings of each template, and two templates do not",
  seq(tagging("x"), tagging("y")).map(([a, b]) => [a[0] === b[0], a[1] === b[1], a[0] === a[1], a[0]!.raw]),
  ["12", [true, true, false, ["a", "b", ""]]],
);

export const newFunctions = claim(
  "a term for a function makes a new one each time it is evaluated",
  seq(letter.as(c.ID).many(), digit.as(c.APP_H(c.CONST, 1)).many(), pure(c.ID)).map(
    (all) => new Set(all.flat()).size,
  ),
  ["abc12", 6],
);

export const oneFunction = claim(
  "a term for a function is one value, however often it is mentioned",
  pure(c.ID)
    .map((f) => [f, f])
    .map(([a, b]) => a === b),
  ["", true],
);

const same = (a: unknown) => (b: unknown) => a === b;
export const oneTuple = claim(
  "a function that is called twice has captured one tuple",
  seq(letter, digit)
    .map((pair) => (_: number) => pair)
    .map(LAM_S((get) => APP_H(APP_H(same, APP_H(get, 1)), APP_H(get, 2)))),
  ["a1", true],
);

export const methodOfLiteral = claim(
  "a method of an object that was just built can be called for its effect",
  letter
    .map((name) => ({ join: String, name }))
    .map((object) => object.join(""))
    .void(),
  ["a", undefined],
);

const mode = c.declareRegister<number>();
const fresh = choice(
  letter.map((name) => [name]),
  pure([]),
  mode.get,
).memo();
export const memoKey = claim(
  "memo tells states of a register apart, even if the alternative that reads it cannot be reached",
  seq(c.lookAhead(mode.local(pure(1), fresh)), mode.local(pure(2), fresh)).map(([a, b]) => a === b),
  ["a", false],
);

const layers = (wrap: (inner: Parser<unknown>) => Parser<unknown>): Parser<unknown> =>
  Array.from({ length: 40 }).reduce<Parser<unknown>>((inner) => wrap(inner), letter);

export const layeredBranches = claim(
  "an error is found at once in layers of branches that share their arms",
  layers((inner) => c.conditional(digit, [[(text) => text === "0", inner]], inner)),
  ["01".repeat(20) + "!", fails(40, ["letter"])],
);
export const layeredLoops = claim(
  "and in layers of manyTill",
  layers((inner) => char("(").next(seq(inner, inner).manyTill(char(")")))),
  ["(()())!", fails(6, [END])],
);
