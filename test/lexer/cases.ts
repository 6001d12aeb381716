import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { compileFile } from "../support/compile.js";

/**
 * For each parser that a grammar exports, a function that parses with both engines and insists that they agree.
 * `compiled` is the generated module.
 */
export async function onBothEngines(path) {
  const file = fileURLToPath(new URL(path, import.meta.url));
  const interpreted = await import(file);
  const { compiled, diagnostics } = await compileFile(file);
  expect(diagnostics.map(({ reason }) => reason)).toEqual([]);
  const agreeing = (name) => (input) => {
    const [result, actual] = [interpreted[name].parse(input), compiled[name].parse(input)];
    // Where a limit strikes is the one thing on which the engines may differ.
    if (result.error?.kind === "limit") expect(actual.error?.kind).toBe("limit");
    else if (!isDeepStrictEqual(actual, result)) expect(actual, input.slice(0, 200)).toStrictEqual(result);
    return result;
  };
  return { compiled, ...Object.fromEntries(Object.keys(interpreted).map((name) => [name, agreeing(name)])) };
}

class Refusal {
  constructor(offset, words) {
    Object.assign(this, { offset, words });
  }
}

/** Stands for an error, at `offset` and with `words` in its message if they are given. */
export const refused = (offset, words = "") => new Refusal(offset, words);

/** Tests each parser on its rows of an input and the outcome: a value, or `refused`. */
export function testCases(parsers, table) {
  describe.each(Object.keys(table))("%s", (name) => {
    test.each(table[name])("%j", (input, outcome) => {
      // Whatever becomes of the input when it is cut short or loses a character, the engines must agree.
      for (let i = 0; i < input.length; i++) {
        parsers[name](input.slice(0, i));
        parsers[name](input.slice(0, i) + input.slice(i + 1));
      }
      const result = parsers[name](input);
      if (!(outcome instanceof Refusal)) return expect(result).toStrictEqual({ ok: true, value: outcome });
      expect(result.error?.message).toMatch(outcome.words);
      if (outcome.offset !== undefined)
        expect(result.error.offset, result.error.message).toBe(outcome.offset);
    });
  });
}
