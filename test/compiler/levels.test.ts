// Levels of operators share one routine, or several if there are too many for one.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const LEVELS = 60;

const { grammar, compiled, code } = await compileSource(
  `import { digit, infixLeft, precedence, string } from "chervil";

  const level = (i) => infixLeft(...["+", "-", "*"].map((sign) => string(sign + i + ";").as((a, b) => [a, sign + i, b])));
  export const table = precedence(digit, ...Array.from({ length: ${LEVELS} }, (_, i) => level(i)));`,
);

test("a large table is split among a few routines", () => {
  const routines = code.match(/^function parse\w+\(run: Run, pos: number, level: number\)/gm);
  expect(routines.length).toBeGreaterThan(1);
  expect(routines.length).toBeLessThan(LEVELS / 10);
});

test("each pair of its levels groups as in the interpreter", () => {
  for (let first = 0; first < LEVELS; first++) {
    for (let second = 0; second < LEVELS; second++) {
      const text = `1+${first};2*${second};3`;
      const grouped =
        first <= second
          ? [["1", `+${first}`, "2"], `*${second}`, "3"]
          : ["1", `+${first}`, ["2", `*${second}`, "3"]];
      expect(compiled.table.parseOrThrow(text)).toEqual(grouped);
    }
    const cut = `1-${first};`;
    expect(compiled.table.parse(cut)).toEqual(grammar.table.parse(cut));
  }
});
