// Compiled code gathers a list in an array that may be longer than the list. None of that room may show.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const { compiled, code } = await compileSource(
  `import { takeWhile } from "chervil";
  import { createLexer } from "chervil/lexer";

  const { lexeme } = createLexer({ numeric: { integersAreReals: true } });
  export const numbers = lexeme.real.decimal.double.many().skip(takeWhile("x"));`,
);

test.each([0, 1, 2, 3, 7, 8, 9, 2047, 2048, 2500, 30_000])("a list of %i has just its items", (length) => {
  const items = Array.from({ length }, (_, i) => i / 4);
  // Text after the list makes the estimate of its length too high.
  for (const rest of ["", "x".repeat(100_000)])
    expect(compiled.numbers.parseOrThrow(items.join(" ") + rest)).toStrictEqual(items);
});

test("a long list of numbers reserves room", () => expect(code).toContain("reserveList(run, v"));
