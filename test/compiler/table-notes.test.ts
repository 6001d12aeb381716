// The error table takes the very notes that the interpreter does, and not only ones that give the same message.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const { grammar, compiled } = await compileSource(
  `import { char, digit, lookAhead, seq, stringIn, unit } from "chervil";

  let recoveries = 0;
  const item = seq(char("#"), digit).recover(unit, () => ++recoveries).memo();
  const after = (words) => stringIn(words).optional().next(item);
  export const reordered = seq(lookAhead(after(["a", "bb"])), after(["bb", "a"]));`,
);

test("a memo that has recovered is reused in the same places, whatever the order of words before it", () => {
  expect(compiled.reordered.parse("#")).toStrictEqual(grammar.reordered.parse("#"));
});
