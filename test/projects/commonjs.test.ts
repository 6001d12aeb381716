import { expect, test } from "vitest";
import { CHERVIL, NODE, tool, tsc, userProject } from "./project.js";

const SOURCES = {
  "package.json": {},
  "src/ast.ts": "export class Setting { constructor(readonly name: string, readonly value: unknown) {} }",
  "src/grammar.ts": `import { seq } from "chervil";
    import { json } from "chervil/grammars/json";
    import { createLexer } from "chervil/lexer";
    import { Setting } from "./ast";
    const { lexeme, fully } = createLexer({});
    export const setting = fully(seq(lexeme.identifier.skip(lexeme.symbol("=")), json))
      .map(([name, value]) => new Setting(name, value));`,
};

const tsconfig = (module: string, target = "es2022") => ({
  compilerOptions: {
    module,
    target,
    strict: target !== "es2016",
    skipLibCheck: target === "es2016",
    declaration: true,
    outDir: "out",
    types: [],
  },
  include: ["src"],
});

test.each([
  // An old project: this target is what `tsc --init` gives up to TypeScript 5.8, and it is not strict.
  ["commonjs", "es2016"],
  ["node16", "es2022"],
])("TypeScript 5 with module %s and target %s builds both engines", async (module, target) => {
  const { run } = userProject({
    ...SOURCES,
    "tsconfig.json": tsconfig(module, target),
    "src/main.ts": `import { compile } from "chervil/compiler";
      import { toml } from "chervil/generated/toml";
      import { parseStream } from "chervil/stream";
      import { Setting } from "./ast";
      import { setting as compiled } from "./generated/grammar";
      import { setting } from "./grammar";
      const values = [setting, compiled].map((each) => each.parseOrThrow("a = [1]"));
      const names: string[] = values.map((each) => each instanceof Setting ? each.name : "");
      console.log(JSON.stringify([names, toml.parseOrThrow("b = 2"), typeof compile, typeof parseStream]));`,
  });
  expect(await run(CHERVIL, "compile", "src/grammar.ts", "-o", "src/generated")).toBe("");
  await run(...tsc("typescript"));
  expect(await run(NODE, "out/main.js")).toBe('[["a","a"],{"b":2},"function","function"]\n');
});

test("Jest with ts-jest runs a grammar, its compiled form and a stream, and places a fault", async () => {
  const { run } = userProject({
    ...SOURCES,
    "tsconfig.json": { compilerOptions: { ...tsconfig("commonjs").compilerOptions, types: ["jest"] } },
    "jest.config.json": { preset: "ts-jest", cacheDirectory: ".cache" },
    "src/grammar.test.ts": `import { char, digit } from "chervil";
      import { csvRecord } from "chervil/generated/csv";
      import { parseStream } from "chervil/stream";
      import { Setting } from "./ast";
      import { setting as compiled } from "./generated/grammar";
      import { setting } from "./grammar";
      test("fault", () => expect(() => digit.many().many().parse("")).toThrow(/grammar\\.test\\.ts:7:/));
      test.each([setting, compiled])("engine %#", (parser) => {
        expect(parser.parseOrThrow(new TextEncoder().encode("a = 1"))).toStrictEqual(new Setting("a", 1));
        expect(() => parser.parseOrThrow("a = ")).toThrow("1:5: expected");
        expect(parser.parse("a = " + "[".repeat(1e5), { maxDepth: 1e6 })).toMatchObject({ error: { kind: "limit" } });
      });
      test("stream", async () => {
        const records: unknown[] = [];
        for await (const record of parseStream(csvRecord, ["a,", "b\\n"])) records.push(record);
        for await (const record of parseStream(digit.skip(char(";")), ["1;"])) records.push(record);
        expect(records).toEqual([["a", "b"], "1"]);
      });`,
  });
  await run(CHERVIL, "compile", "src/grammar.ts", "-o", "src/generated");
  expect(await run(NODE, tool("jest/bin/jest.js"), "--no-watchman")).toMatch(/Tests: +4 passed, 4 total/);
});

test("parsers made through require and import are of one type, combine and compile", async () => {
  const { run } = userProject({
    "tsconfig.json": tsconfig("node16"),
    "src/required.cts": `import { char, digit, lazy, type Parser } from "chervil";
      import { createLexer } from "chervil/lexer";
      export { Parser } from "chervil";
      export const name = createLexer({}).lexeme.identifier;
      export const nest: Parser<number> = digit.map(Number).or(lazy(() => nest).between(char("("), char(")")));
      export const listOf = <A,>(item: Parser<A>) => item.sepBy(char(","));`,
    "src/grammar.mts": `import { char, seq, takeWhile } from "chervil";
      import { listOf, name, nest } from "./required.cjs";
      const entry = seq(name.withText(), char("=").next(nest).recover(takeWhile("x!"), () => -1));
      export const entries = listOf(entry);`,
    "src/main.mts": `import { Parser } from "chervil";
      import { entries as compiled } from "./generated/grammar.js";
      import { entries } from "./grammar.mjs";
      import * as required from "./required.cjs";
      const inputs = ["a =((1)),b=2", "a=(x,b=2", "a=((((1))))"];
      const results = [entries, compiled].map((each) => inputs.map((text) => each.parse(text, { maxDepth: 3 })));
      console.log(JSON.stringify({ isOneCopy: Parser === required.Parser, results }));`,
  });
  await run(CHERVIL, "compile", "src/grammar.mts", "-o", "src/generated");
  await run(...tsc("typescript"));
  const one = JSON.parse(await run(NODE, "out/main.mjs"));
  const [interpreted, compiled] = one.results;
  expect(interpreted).toMatchObject([{ ok: true }, { partial: [{ 1: -1 }, { 1: 2 }] }, { ok: false }]);
  expect(compiled).toEqual(interpreted);
  expect(one.isOneCopy).toBe(true);
  // As under a loader that cannot require an ES module, such as Jest's.
  const two = JSON.parse(await run(NODE, "--no-experimental-require-module", "out/main.mjs"));
  expect(two).toEqual({ ...one, isOneCopy: false });
});
