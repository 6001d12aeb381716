// A loop that builds nothing passes over a run of characters at once. Its turns must still end where they did.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const { grammar, compiled } = await compileSource(
  `import { char, choice, string, takeWhile1 } from "chervil";

  const word = () => choice(takeWhile1("ab"), char("c")).label("word");
  export const wordLast = choice(string("b,"), word()).many().text();
  export const wordFirst = choice(word(), string("b,"), char(";")).many().text();`,
);

test.each([
  ["wordLast", "ab,", "ab"],
  ["wordLast", "cb,a", "cb,a"],
  ["wordFirst", "a;cb,", "a;cb"],
])("%s reads %j as far as %j", (name, input, text) => {
  for (const engine of [grammar, compiled]) expect(engine[name].parsePrefix(input).value.value).toBe(text);
});
