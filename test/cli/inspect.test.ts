import { expect, test } from "vitest";
import { read, samplesOf } from "../docs/pages.js";
import { filesAt, run } from "./run.js";

/** The cells of each row of the tables, by its first. */
const rowsOf = (text: string) =>
  Object.fromEntries(
    text
      .split("\n")
      .map((line) => line.split(/ {2,}/))
      .map(([first, ...rest]) => [first, rest]),
  );

test("the tutorial's grammar fits on a screen, as the manual shows it", async () => {
  const { code } = samplesOf("docs/tutorial.md").find(({ file }) => file === "settings.ts");
  const { stdout, stderr } = await run("inspect", filesAt({ "settings.ts": code })("settings.ts"));
  // The figures move with the compiler.
  const withoutFigures = (text: string) =>
    text.replace(/\d+ lines|inlined(?= {2})|\d+/g, "N").replace(/ +/g, " ");
  expect(withoutFigures(read("docs/cli.md"))).toContain(withoutFigures(stdout));
  expect(stdout.split("\n").length).toBeLessThan(24);
  expect(stderr).toBe("");
});

test("it says what each rule gives back, and what became of each callback", async () => {
  const at = filesAt({
    "ast.ts": "export function makeRange(ends: unknown) { return new Set([ends]); }",
    "grammar.ts": `import { attempt, char, choice, digit, eof, lazy, letter, lookAhead, seq, soft, string } from "chervil";
      import { makeRange } from "./ast.js";
      const number = digit.many1().text().map((text) => +text + 1);
      const range = seq(number.skip(char("-")), number).map(makeRange);
      const word = attempt(seq(letter, letter)).label("word");
      const group = lazy(() => item).between(char("("), char(")"));
      const call = attempt(group.skip(char("!"))).map((value) => { console.log(value); return value; });
      const peek = lookAhead(string("ab")).next(soft(char("a"), group)).skip(lookAhead(digit));
      const item = choice(attempt(range), attempt(char("x")), number, call, peek, word);
      export const list = item.many().skip(eof);`,
  });
  const { stdout } = await run("inspect", at("grammar.ts"));
  const rows = rowsOf(stdout);
  const backtracking = Object.fromEntries(
    ["number", "word", "call", "peek", "item", "list"].map((name) => [name, rows[name][3]]),
  );
  expect(backtracking).toEqual({
    number: "no",
    word: "within a token",
    call: 'attempt(group, "!") over nested input',
    peek: 'lookAhead("ab"), soft("a")',
    item: "attempt(range)",
    list: "no",
  });
  expect(rows.item).toEqual(["grammar.ts:9", "9", expect.stringMatching(/^\d+ lines$/), "attempt(range)"]);
  expect(rows["(text) => +text + 1"]).toEqual(["grammar.ts:3", "inlined"]);
  expect(rows["(value) => { console.log(value); return value; }"]).toEqual(["grammar.ts:7", "copied"]);
  expect(rows.makeRange).toEqual(["ast.ts:1", "imported"]);
  expect(stdout).toMatch(
    /^grammar\.ts: 8 rules, .*\nCallbacks: 1 inlined, 1 copied, 1 imported\n.*: \.\/ast\.ts\n/,
  );
});

test("a large grammar is cut to a screen, unless all of it is asked for", async () => {
  const [short, all] = [await run("inspect", "toml"), await run("inspect", "toml", "--all")];
  expect(short.stdout.split("\n").length).toBeLessThanOrEqual(33);
  expect(short.stdout).toMatch(/… and \d+ more, which --all shows/);
  expect(all.stdout).not.toContain("--all");
  expect(all.stdout).not.toMatch(/#\d|<function>/);
  expect(Object.keys(rowsOf(all.stdout)).length).toBeGreaterThan(40);
});
