// What a term makes once in the interpreter, compiled code makes once too: no more often, and no less.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const { grammar, compiled } = await compileSource(
  `import { anyChar, APP_H, EMPTY, makeQ, pure, seq } from "chervil";

  const [one, other] = [[], []];
  export const lists = seq(pure(makeQ(one, "[]")), pure(makeQ(one, "[]")), pure(makeQ(other, "[]")));

  const counted = anyChar.map(APP_H((seen) => (char) => seen.push(char), EMPTY));
  export const plain = seq(counted);
  export const spanned = seq(counted, counted.trivia()).mapSpan((counts) => counts);`,
);

test("values with one source are the same object only if they were", () => {
  for (const engine of [grammar, compiled]) {
    const [first, second, third] = engine.lists.parseOrThrow("");
    expect(second).toBe(first);
    expect(third).not.toBe(first);
  }
});

test("a parser has one callback, with or without spans and trivia round it", () => {
  for (const engine of [grammar, compiled])
    expect([...engine.plain.parseOrThrow("a"), ...engine.spanned.parseOrThrow("bc")]).toEqual([1, 2, 3]);
});
