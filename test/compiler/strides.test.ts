// To describe an error, a walker passes over the turns of long loops. It must lose nothing that the error needs.
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileSource, importFile } from "../support/compile.js";

const { grammar, compiled, folder } = await compileSource(
  `import { attempt, char, choice, digit, fail, lookAhead, notFollowedBy, seq, takeWhile, takeWhile1 } from "chervil";
  import { isWordCharacter } from "./probe.js";

  // Only a loop with a large item logs strides.
  const large = (parser) => choice(parser, ...[..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map((c) => seq(char(c), digit)));
  const word = takeWhile1(isWordCharacter).filter((text) => text !== "no", "refused");
  const item = large(word.skip(char(",")));
  const group = seq(char("<"), item.many(), char(">"));

  export const list = item.many();
  export const separated = large(word).sepBy(char(","));
  export const ended = item.manyTill(char(";"));
  export const recovering = item.recover(takeWhile("!,"), ({ offset }) => offset).many();

  const farAhead = attempt(seq(char("<"), takeWhile(/[^;]/), char("!")));
  export const retreating = large(choice(farAhead, char("<"), item)).many();
  const forbidden = lookAhead(attempt(seq(char("<"), takeWhile(/[^;]/), fail("no tags"))).context("tag"));
  export const forbidding = large(choice(forbidden, char("<"), item)).many().text();
  export const twice = choice(attempt(recovering.skip(char(";"))), char("a").required(() => 0).next(recovering));
  const kept = group.memo();
  export const remembered = notFollowedBy(kept).next(kept);`,
  {
    "probe.ts": `export const probe = { calls: 0 };
      export const isWordCharacter = (c) => (probe.calls++, c >= "a" && c <= "z");`,
  },
);
const { probe } = await importFile(join(folder, "probe.ts"));

const words = (count: number) => "abc,".repeat(count);

test.each([
  ["list", words(2000)],
  ["separated", words(2000) + "abc"],
  ["ended", words(2000) + ";"],
])("an error at the end of %s reads little of the input again", (name, text) => {
  const charactersRead = (input: string) => ((probe.calls = 0), compiled[name].parse(input), probe.calls);
  const [good, bad] = [charactersRead(text), charactersRead(text.slice(0, -1) + "?")];
  expect(good).toBeGreaterThan(6000);
  expect(bad - good).toBeLessThan(good / 10);
});

test.each(["list", "separated", "ended", "recovering"])(
  "%s has the same errors around the end of a stride",
  (name) => {
    for (let count = 125; count < 135; count++) {
      for (const fault of ["!", "no,", "ab!,", "A", ""]) {
        const input = words(count) + fault + words(count) + fault;
        expect(compiled[name].parse(input), `${fault} after ${count}`).toStrictEqual(
          grammar[name].parse(input),
        );
      }
    }
  },
);

test.each([
  ["a filter refuses after many that accepted", "list", words(500) + "no,", 2000],
  ["an early turn looked beyond the failure", "retreating", `<${words(300)}?${words(10)};`, 1242],
  ["a look ahead that always fails read beyond it", "forbidding", `<${words(300)}?${words(10)};`, 1242],
  ["backtracking goes below an error that was described", "twice", `${words(300)}a!${words(300)}?`, 2402],
  ["a memo failed where its notes were dropped", "remembered", `<${words(300)}?`, 1201],
])("the error is the interpreter's when %s", (_, name, input, offset) => {
  const result = compiled[name].parse(input);
  expect(result.error.offset).toBe(offset);
  expect(result).toStrictEqual(grammar[name].parse(input));
});
