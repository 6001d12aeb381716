// Each of these grammars has millions of paths, so it compiles only if no pass follows them all.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const COUNT = 40;
const NAMES = Array.from({ length: COUNT }, (_, i) => `x${i}`);
const TEXT = "abb".repeat(COUNT).slice(0, COUNT);

const { grammar, compiled } = await compileSource(
  `import { ap, APP_H, attempt, char, charIn, choice, COMPOSE, eof, ID, LAM_S, pure, seq } from "chervil";

  const indices = Array.from({ length: ${COUNT} }, (_, i) => i);
  const field = (i) => choice(char("a").map((a) => ({ a, i })), char("b").map((b) => ({ b, j: i })));
  export const spreadAtOnce = seq(...indices.slice(0, 24).map(field)).map(
    ([${NAMES.slice(0, 24)}]) => ({ a: 0, ${NAMES.slice(0, 24).map((name) => `...${name}`)}, i: -1 }),
  ).skip(charIn("ab").many());
  export const spreadInTurn = indices.map(field).reduce((p, q) => seq(p, q).map(([x, y]) => ({ ...x, ...y })));

  const appending = (text) => LAM_S((x) => APP_H((before) => before + text, x));
  const operator = (i) => choice(char("a").as(appending(i)), char("b").as(appending("-")));
  const composition = indices.map(operator).reduce((f, g) => ap(ap(pure(COMPOSE), f), g), pure(ID));
  export const composed = ap(composition, pure(""));

  const layers = (first, next) => indices.reduce(next, first);
  const doubled = layers(char("a"), (p) => p.skip(char("b")).next(p));
  export const token = attempt(doubled).hide().next(eof);

  const [tuples] = layers([seq(eof), seq(char("c"))], ([p, q]) => [
    choice(char("a").next(p), char("b").next(q)),
    choice(char("a").next(q), char("b").next(p)),
  ]);
  export const tuple = tuples;

  const [sets] = layers([charIn("a"), charIn("b")], ([p, q]) => [choice(p, q, charIn("c")), choice(q, p, charIn("d"))]);
  export const run = sets.many().text();`,
);

test.each(["spreadAtOnce", "spreadInTurn", "composed", "token", "tuple"])(
  "%s gives the interpreter's result, with its keys in order",
  (name) => {
    expect(JSON.stringify(compiled[name].parse(TEXT))).toBe(JSON.stringify(grammar[name].parse(TEXT)));
  },
);

test("a run is found through layers of shared choices", () => {
  expect(compiled.run.parseOrThrow(TEXT)).toBe(TEXT);
});
