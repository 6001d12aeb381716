import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { loadGrammar } from "../../compiler/load/index.js";
import { compileFile, diagnose, project } from "../support/compile.js";

const PRELUDE = `import { anyChar, char, lazy, seq } from "chervil";\n`;

describe("a module runs as it would without the compiler", async () => {
  const folder = project({
    "a b/where.ts": "export const url = import.meta.url; export function helper() {} export class Same {}",
    "a b/old.cjs": 'module.exports = { folder: __dirname, sep: require("path").sep };',
    "grammar.ts": `#!/usr/bin/env node
      import { char } from "chervil"
      import { readFileSync } from "node:fs"
      import * as where from "./a b/where.js"
      export { default as old } from "./a b/old.cjs"
      export const { url } = where
      export const text = await Promise.resolve(readFileSync(new URL("a b/where.ts", import.meta.url), "utf8"))
      function helper() {}
      class Same {}
      const arrow = () => {}
      [1].forEach(() => {})
      const { fallback = function () {} } = {} as any
      export const names = [helper, where.helper, Same, where.Same, arrow, fallback, { key: () => {} }.key].map((f) => f.name)
      export const made = new function () { this.x = hoisted }
      var hoisted = 1
      export const template = \`
var x\`
      const inner = char("a"), alias = inner
      export const p = inner.many()
      export default function () {}`,
  });
  const grammar = await loadGrammar(join(folder, "grammar.ts"));

  test("with its own address, top-level await and built-in modules", () => {
    expect(grammar.exports).toMatchObject({
      url: pathToFileURL(join(folder, "a b/where.ts")).href,
      old: { folder: join(folder, "a b") },
      text: expect.stringContaining("import.meta.url"),
      made: { x: undefined },
      template: "\nvar x",
    });
  });

  test("with the names of its functions", () => {
    expect(grammar.exports.names).toEqual(["helper", "helper", "Same", "Same", "arrow", "fallback", "key"]);
  });

  test("and its rules keep their first names", () => {
    const loop = grammar.roots.get("p");
    expect(loop?.kind === "loop" && grammar.recorder.ruleNames.get(loop.item)?.name).toBe("inner");
  });

  test("and every file is a dependency", () => {
    const own = grammar.dependencies.filter((file) => file.startsWith(folder));
    expect(own.sort()).toEqual(
      ["a b/old.cjs", "a b/where.ts", "grammar.ts", "tsconfig.json"].map((file) => join(folder, file)),
    );
  });
});

test("the blocks of a namespace share their exports", async () => {
  const source = "namespace A { export const n = 1; } namespace A { export const p = anyChar.map(() => n); }";
  const folder = project({ "grammar.ts": `${PRELUDE}${source} export const { p } = A;` });
  const { compiled } = await compileFile(join(folder, "grammar.ts"));
  expect(compiled.p.parse("x")).toEqual({ ok: true, value: 1 });
});

test("a CommonJS grammar compiles", async () => {
  const folder = project({
    "grammar.cjs": 'const { digit } = require("chervil"); exports.p = digit.map((c) => +c);',
  });
  const { compiled } = await compileFile(join(folder, "grammar.cjs"));
  expect(compiled.p.parse("7")).toEqual({ ok: true, value: 7 });
});

test("each load has a library of its own, which all its entries share", async () => {
  const folder = project({
    "grammar.ts": `import * as chervil from "chervil"; import { createLexer } from "chervil/lexer";
      export const { digit, Parser } = chervil, word = createLexer({}).lexeme.identifier;
      export const later = (await import("chervil")).digit;`,
  });
  const load = async () => (await loadGrammar(join(folder, "grammar.ts"))).exports;
  const [first, second] = [await load(), await load()];
  expect(first.word).toBeInstanceOf(first.Parser);
  expect(first.later).toBe(first.digit);
  expect(second.digit).not.toBe(first.digit);
  expect(second.word).not.toBeInstanceOf(first.Parser);
});

/** `§` marks the place that the message must point to. */
test.each([
  [
    "a rule used too early",
    'const f = () => 1; export const p = seq(§later); const later = char("a");',
    /later is used before.*lazy/,
  ],
  [
    "a value used too early",
    "function f() { return anyChar.as(§N); } export const p = f(); const N = 1;",
    /N is used before/,
  ],
  ["a wrong argument", 'const f = () => 1; export const p = §char("ab");', /one character/],
  ["an empty loop", 'export const p = char("a").many().§many();', /can match empty/],
  ["left recursion", 'export const p = seq(§lazy(() => p), char("a"));', /Left recursion[^]*→ grammar.ts:2/],
  ["a throw", 'throw §new Error("no");', /threw.*Error: no/],
  ["a throw inside lazy", 'export const p = lazy(() => { throw §new Error("no"); });', /threw.*Error: no/],
  [
    "a browser's global",
    "const { href } = §window.location;",
    /window is not defined.*run in Node at build time/,
  ],
  ["a bundler's variable", "const mode = import.meta.§env.MODE;", /no import\.meta\.env here.*build time/],
  ["a syntax error", 'const f = () => "é"; const x = §;', /Expression expected/],
  ["a missing import", 'const f = () => "é"; import §"./missing.js";', /Could not resolve/],
  ["a name that the library lacks", 'import { §nope } from "chervil"; nope();', /No matching export.*"nope"/],
])("%s is an error at its place", async (_, source, message) => {
  const [first] = await diagnose(PRELUDE + source.replace("§", ""));
  expect(first).toMatch(new RegExp(`^grammar\\.ts:2:${source.indexOf("§") + 1}: error: `));
  expect(first).toMatch(message);
});

test("a value used too early through a cycle of imports is an error", async () => {
  const [first] = await diagnose('export const N = 1; export { p } from "./other.js";', {
    "other.ts": `${PRELUDE}import { N } from "./grammar.js"; export const p = anyChar.as(N);`,
  });
  expect(first).toMatch(/^other\.ts:2:63: error: N is used before/);
});

test("a file that only a bundler can import is an error that says so", async () => {
  const [first] = await diagnose('import "./logo.svg";', { "logo.svg": "<svg/>" });
  expect(first).toMatch(/^grammar\.ts:1:8: error: .*"\.svg".*run in Node at build time/);
});

test("a huge file of a package is run and imported, but not looked into", async () => {
  const padding = `// Nothing to do with "chervil". ${"x".repeat(1_000_000)}`;
  const folder = project({
    "node_modules/huge/package.json": "{}",
    "node_modules/huge/index.js": `${padding}\nexports.twice = (text) => text + text; exports.home = __dirname;`,
    "grammar.ts": `${PRELUDE}import huge from "huge";
      export const p = anyChar.map(huge.twice), { home } = huge;`,
  });
  const grammar = await loadGrammar(join(folder, "grammar.ts"));
  expect(grammar.files.find(({ file }) => file.includes("huge"))?.literals).toEqual([]);
  expect(grammar.exports.home).toBe(join(folder, "node_modules/huge"));
  const { compiled } = await compileFile(grammar.file, { output: join(folder, "out.ts") });
  expect(compiled.p.parseOrThrow("a")).toBe("aa");
});

test("a module with no parser is an error", async () => {
  expect(await diagnose("export const n = 1;")).toEqual([expect.stringContaining("exports no parser")]);
});

test("a failed build still lists the files to watch", async () => {
  const folder = project({ "grammar.ts": 'import "./broken.js";', "broken.ts": "const = ;" });
  const { code, dependencies } = await compile(join(folder, "grammar.ts"));
  expect(code).toBeUndefined();
  expect(dependencies).toEqual(
    expect.arrayContaining([join(folder, "grammar.ts"), join(folder, "broken.ts")]),
  );
});
