// Kinds of fault that other parsing libraries have shipped.
import { expect, test } from "vitest";
import { compileSource, diagnose } from "../support/compile.js";
import { typeCheck } from "../support/type-check.js";
import { expectFault, expectWarnings } from "./diagnose.js";
import { here } from "./engines.js";
import { testClaims } from "./run-claims.js";

await testClaims(here("grammars/pitfalls.ts"));

test("a loop over a loop is a grammar error", () =>
  expectFault(
    /This loop repeats something that can match empty/,
    'export const p = char("x").many().§many();',
  ));

test("left recursion is found through empty prefixes and wrappers", () =>
  expectFault(/Left recursion/, "export const p = seq(unit, §lazy(() => p).optional());"));

test("left recursion shows the cycle, and points to chainLeft", () =>
  expectFault(
    /chainLeft.*The cycle/,
    'export const p = choice(seq(§lazy(() => p), char("-"), lazy(() => p)), digit);',
  ));

test("a dead branch and a shared recursive prefix are warnings", () =>
  expectWarnings(
    [/Alternative 2 .* can never be reached.*stringIn/, /parses again a recursive rule.*memo\(\)/],
    'export const less = §choice(string("<"), string("<="));',
    'const term = digit.or(lazy(() => sum).between(char("("), char(")")));',
    'export const sum = §choice(attempt(seq(term, char("+"), lazy(() => sum))), term);',
    'const kept = digit.or(lazy(() => linear).between(char("("), char(")"))).memo();',
    'export const linear = choice(attempt(seq(kept, char("+"), lazy(() => linear))), kept);',
  ));

test("alternatives that start with the same parser are a warning", () =>
  expectWarnings(
    Array(3).fill(/Alternative 2 .* starts with the same parser.*attempt\(\)/),
    "const name = letter.many1().text();",
    'export const a = §choice(seq(name, char("=")).label("a"), attempt(seq(name, char("("))));',
    'export const b = §choice(seq(letter.many1(), char("(")), letter.many1());',
    'export const c = §choice(name.sepBy1(char(".")), lazy(() => name));',
    'export const rewound = choice(attempt(seq(name, char("="))), soft(name, char("(")), name);',
    'const space = takeWhile(" ");',
    "export const maybeEmpty = choice(seq(space, digit), seq(space, name));",
    "export const maybeNone = choice(name, seq(name.many(), digit));",
  ));

test("an object of parsers in the place of one lists its members", () =>
  expectFault(/pick a member: safe or big\./, "export const p = §attempt({ safe: digit, big: digit });"));

test("a compiled module in the place of its grammar is named as such", async () => {
  const compiled = "export const p = { parse() {}, parsePrefix() {}, parseOrThrow() {} };";
  expect(await diagnose(compiled)).toEqual([expect.stringContaining("already compiled")]);
  const combined = await diagnose('import { p } from "./compiled.js"; export const q = p.many();', {
    "compiled.ts": compiled,
  });
  expect(combined).toEqual([expect.stringMatching(/many is not a function.*import the grammar's source/)]);
});

test("reals have the same bits as Number(text)", async () => {
  const { grammar, compiled } = await compileSource(`
    import { createLexer } from "chervil/lexer";
    export const real = createLexer({ numeric: { integersAreReals: true } }).lexeme.real.decimal.doubleRounded;`);
  for (const text of ["0.7531531167929774", "-0.080", "-0"]) {
    for (const { real } of [grammar, compiled]) expect(real.parseOrThrow(text)).toBe(Number(text));
  }
});

test("__proto__ in JSON is an own property", async () => {
  const { grammar, compiled } = await compileSource('export { json } from "chervil/grammars/json";');
  for (const { json } of [grammar, compiled]) {
    const object = json.parseOrThrow('{"__proto__":{"x":1}}');
    expect(Object.entries(object)).toEqual([["__proto__", { x: 1 }]]);
    expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
  }
});

test("layers that each use the one below twice grow linearly", async () => {
  const layers = (count) =>
    compileSource(`
      import { char, digit, seq } from "chervil";
      let layer = digit.text();
      for (let i = 0; i < ${count}; i++) layer = seq(char("a"), layer).or(seq(char("b"), layer)).text();
      export const top = layer;`);
  const [none, half, whole] = [await layers(0), await layers(20), await layers(40)];
  expect(whole.code.length - none.code.length).toBeLessThan(2.5 * (half.code.length - none.code.length));
  const input = "ab".repeat(20) + "1";
  for (const { top } of [whole.grammar, whole.compiled]) expect(top.parseOrThrow(input)).toBe(input);
});

test("a large count is a loop, and many words are a trie", async () => {
  const { code, grammar, compiled } = await compileSource(`
    import { digit, stringIn } from "chervil";
    export const digits = digit.repeat({ min: 2000, max: 3000 });
    export const word = stringIn(Array.from({ length: 5000 }, (_, i) => (i * 7919).toString(36)));`);
  expect(code.match(/\bif\b/g).length).toBeLessThan(300);
  for (const { digits, word } of [grammar, compiled]) {
    expect(digits.parseOrThrow("1".repeat(2500))).toHaveLength(2500);
    expect(word.parseOrThrow((4999 * 7919).toString(36))).toBe((4999 * 7919).toString(36));
  }
});

test("tsc finishes on the output for 500 rules", async () => {
  const rules = Array.from(
    { length: 500 },
    (_, i) =>
      `const rule${i}: Parser<number> = string("k${i};").next(lazy(() => rule${(i + 1) % 500}).optional(0)).map((n) => n + 1);`,
  );
  const source = [
    'import { lazy, string, type Parser } from "chervil";',
    ...rules,
    "export const first = rule0;",
  ].join("\n");
  const { grammar, compiled, folder, output } = await compileSource(source, {}, { typeCheck: true });
  const input = rules.map((_, i) => `k${i};`).join("");
  for (const { first } of [grammar, compiled]) expect(first.parseOrThrow(input)).toBe(500);
  expect(typeCheck(folder)).toEqual({ files: expect.arrayContaining([output]), errors: [] });
});
