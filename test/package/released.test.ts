// golden/ holds the first release's grammars and public names, and what its interpreter gave for some samples.
// They stand for users' programs, so never change them: mend the library until they pass.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileFile, importFile, project } from "../support/compile.js";
import { resultText } from "./result-text.js";

const GOLDEN = join(import.meta.dirname, "golden");
const read = (file) => readFileSync(file, "utf8");

describe("a released grammar gives the released results", () => {
  const samples = JSON.parse(read(join(GOLDEN, "results.json")));
  const files = readdirSync(join(GOLDEN, "grammars"), { recursive: true, encoding: "utf8" });
  const sources = files.filter((file) => file.endsWith(".ts"));
  // In a project of their own, "chervil" means today's library.
  const folder = project(
    Object.fromEntries(sources.map((file) => [file, read(join(GOLDEN, "grammars", file))])),
  );

  test.each([...new Set<string>(samples.map(({ grammar }) => grammar))])("%s", async (name) => {
    const file = join(folder, `${name}.ts`);
    const engines = { interpreted: await importFile(file), compiled: (await compileFile(file)).compiled };
    for (const { parser, input, result } of samples.filter(({ grammar }) => grammar === name)) {
      for (const [engine, parsers] of Object.entries(engines)) {
        const actual = JSON.parse(resultText(parsers[parser].parse(input)));
        expect.soft(actual, `${engine} ${parser} of ${JSON.stringify(input)}`).toEqual(result);
      }
    }
  });
});

/** Each name in a list of exports, after its entry point. */
function namesIn(file) {
  const sections = read(file)
    .trimEnd()
    .split(/\n(?! )/);
  return sections.flatMap((section) => {
    const [entry, ...names] = section.split("\n  ");
    return names.map((name) => `${entry}: ${name}`);
  });
}

// exports.test.ts holds exports.txt to the source.
test("every released export is still there", () => {
  const today = new Set(namesIn(join(import.meta.dirname, "exports.txt")));
  const released = namesIn(join(GOLDEN, "exports.txt"));
  expect(released).toContain("chervil: Parser.map");
  expect(released.filter((name) => !today.has(name))).toEqual([]);
});
