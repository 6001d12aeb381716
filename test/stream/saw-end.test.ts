import { transformSync } from "esbuild";
import fc from "fast-check";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { emitModule } from "../../compiler/emit/module.js";
import { loadGrammar } from "../../compiler/load/index.js";
import { nodeOf } from "../../src/core/operand.js";
import * as dynamic from "../../src/dynamic.js";
import * as chervil from "../../src/index.js";
import { STREAM_V1 } from "../../src/runtime/runner.js";
import { TextWindow } from "../../src/stream/window.js";
import { choices, grammars, inputsFor, isLegal, observe } from "../agreement/recipes.js";

/** For a longer run: CHERVIL_GRAMMARS=20000 CHERVIL_SEED=2 npx vitest run test/stream/saw-end */
const count = Number(process.env.CHERVIL_GRAMMARS ?? 150);
const seed = Number(process.env.CHERVIL_SEED ?? 1);

function evaluate(code) {
  const module = { exports: {} as Record<string, unknown> };
  const script = transformSync(code, { loader: "ts", format: "cjs", target: "es2022" }).code;
  new Function("module", "require", script)(
    module,
    (name) => ({ chervil, "chervil/dynamic": dynamic })[name],
  );
  return module.exports;
}

/** What the runner makes of a record after a line of other text. `undefined` if it asks for more. */
function verdict(runner, text, isOpen) {
  const window = Object.assign(new TextWindow(), { text: `ab\n${text}`, offset: 7, isOpen });
  const { result: step, thrown } = observe(() => runner[STREAM_V1](window, 3)) as { result?; thrown? };
  if (thrown) return thrown;
  if (isOpen && step.sawEnd) return undefined;
  // The rest of an error shows the text after it, which a stream waits for by other means.
  const errors = step.result.errors?.map((error) => ({
    ...error,
    found: undefined,
    end: undefined,
    message: undefined,
  }));
  return errors ? { errors, end: step.end } : { value: step.result.value, end: step.end };
}

test(
  `${count} random grammars say so whenever more text could change their result`,
  { timeout: 500 * count },
  async () => {
    const grammar = await loadGrammar(join(import.meta.dirname, "../agreement/build.ts"));
    const { build, SHAPES } = grammar.exports as typeof import("../agreement/build.js");
    // The usual fallback is the error's message, which shows text that the parser has not looked at.
    SHAPES.recover = (_, p, skip) => p.recover(skip, chervil.APP_H(chervil.CONST, "recovered"));
    const output = join(import.meta.dirname, "twin.ts");
    let settled = 0;

    const property = fc.property(grammars, choices, (recipes, picks) => {
      const parser = build(recipes);
      fc.pre(isLegal(parser));
      const { twin } = evaluate(
        emitModule(grammar, new Map([["twin", nodeOf(parser)]]), { output, without: [] }).code,
      );
      for (const input of inputsFor(parser, picks)) {
        const expected = verdict(parser, input, false);
        expect(verdict(twin, input, false)).toStrictEqual(expected);
        for (let length = 0; length <= input.length; length++) {
          if (/[\ud800-\udbff]/.test(input[length - 1] ?? "")) continue;
          for (const runner of [parser, twin]) {
            const early = verdict(runner, input.slice(0, length), true);
            if (early === undefined) continue;
            settled++;
            if (!isDeepStrictEqual(early, expected))
              expect({ input, length, early }).toEqual({ input, length, early: expected });
          }
        }
      }
    });
    fc.assert(property, { seed, numRuns: count });
    expect(settled).toBeGreaterThan(count * 10);
  },
);
