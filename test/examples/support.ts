import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { compileFile, importFile } from "../support/compile.js";

const ROOT = join(import.meta.dirname, "../..");

export const packageFile = (path) => readFileSync(join(ROOT, "node_modules", path), "utf8");

/** The matcher is slow on large trees, so it is used only to show a difference. */
export function expectSame(actual, expected) {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toStrictEqual(expected);
}

/** An example's parser, as a function that runs both engines and checks that they agree. */
export async function example(path, name) {
  const file = join(ROOT, "examples", path);
  const [grammar, { compiled, diagnostics }] = [await importFile(file), await compileFile(file)];
  expect(diagnostics).toEqual([]);
  return (input) => {
    const result = grammar[name].parse(input);
    expectSame(compiled[name].parse(input), result);
    return result;
  };
}

/**
 * Tests a file of mistakes. Each has a title, its text, the peer's message, and Chervil's, which `--update` writes
 * anew. The two must stand at the same offset, unless the case ends with a line that says why not.
 */
export function testMistakes(name, parse, peerError) {
  const file = join(import.meta.dirname, name);
  const cases = readFileSync(file, "utf8")
    .split(/^=== /m)
    .slice(1)
    .map((text) => {
      const [, title, input] = /^(.*)\n([^]*?)\n--- /.exec(text);
      return { title, input, elsewhere: /^--- elsewhere: .*\n/m.exec(text)?.[0] ?? "" };
    });

  test.each(cases)(
    "$title is found where the peer finds it, or the case says why not",
    ({ input, elsewhere }) => {
      expect(parse(input).error.offset === peerError(input).offset).toBe(!elsewhere);
    },
  );

  test(`the messages in ${name}`, async () => {
    const shown = cases.map(
      ({ title, input, elsewhere }) =>
        `=== ${title}\n${input}\n--- ${peerError(input).message}\n${parse(input).error.message}\n${elsewhere}`,
    );
    expect(shown.length).toBeGreaterThanOrEqual(30);
    await expect(shown.join("\n")).toMatchFileSnapshot(file);
  });
}

/** What a function throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("The peer accepts this text.");
}
