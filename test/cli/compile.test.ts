import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as prettier from "prettier";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { importFile } from "../support/compile.js";
import { DIGIT, filesAt, run } from "./run.js";

const read = (file: string) => readFileSync(file, "utf8");
const fails = (status: number, text: string) => ({ status, stderr: expect.stringContaining(text) });

test("--check writes nothing, and passes only when every file is fresh", async () => {
  const at = filesAt({ "grammar.ts": DIGIT });
  const build = (...flags: string[]) => run("compile", at("grammar.ts"), "-o", at("out.js"), ...flags);
  expect(await build("--check")).toMatchObject(fails(1, "out.js: error: This file is missing"));
  expect(existsSync(at("out.js"))).toBe(false);
  await build();
  writeFileSync(at("out.js"), read(at("out.js")).replaceAll("\n", "\r\n"));
  expect(await build("--check")).toMatchObject({ status: 0, stderr: "" });
  writeFileSync(at("out.d.ts"), `${read(at("out.d.ts"))}// more`);
  expect(await build("--check")).toMatchObject(fails(1, "out.d.ts: error: This file is out of date"));
});

test("--check says what to do about a formatter, and that works", async () => {
  const at = filesAt({ "grammar.ts": DIGIT, ".prettierignore": "generated/" });
  const build = (...flags: string[]) => run("compile", at("grammar.ts"), "-o", at("generated"), ...flags);
  const format = async (ignorePath?: string) => {
    for (const file of [at("grammar.ts"), at("generated/grammar.ts")]) {
      const { ignored } = await prettier.getFileInfo(file, { ignorePath });
      if (!ignored) writeFileSync(file, await prettier.format(read(file), { parser: "babel-ts" }));
    }
  };
  await build();
  await format(at(".prettierignore"));
  expect(await build("--check")).toMatchObject({ status: 0 });
  await format();
  expect(await build("--check")).toMatchObject(fails(1, ".prettierignore"));
});

test("a fault exits 1 with its place and fix, and leaves the last output whole", async () => {
  const at = filesAt({ "grammar.ts": DIGIT });
  const build = () => run("compile", at("grammar.ts"), "-o", at("out.js"));
  await build();
  const { ino } = statSync(at("out.js"));
  await build();
  writeFileSync(at("grammar.ts"), `${DIGIT}\nexport const q = digit.many().many();`);
  expect(await build()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^\S*grammar\.ts:3:31: error: .*use many1\(\).*$/),
  });
  expect(statSync(at("out.js")).ino).toBe(ino);
  expect(readdirSync(at("."))).toEqual(["grammar.ts", "out.d.ts", "out.js", "tsconfig.json"]);
});

test("a warning goes to stderr, and the build goes on", async () => {
  const at = filesAt({ "grammar.ts": `${DIGIT}\nexport const q = digit.flatMap(() => p);` });
  const result = await run("compile", at("grammar.ts"), "-o", at("out.js"));
  expect(result).toMatchObject(fails(0, "grammar.ts:3:24: warning: "));
  expect(existsSync(at("out.js"))).toBe(true);
});

test.each(["out.js", "out.d.ts", "out.js.map"])("somebody else's %s stops all writing", async (name) => {
  const at = filesAt({ "grammar.ts": DIGIT, [name]: "{}" });
  const result = await run("compile", at("grammar.ts"), "-o", at("out.js"), "--source-map");
  expect(result).toMatchObject(fails(1, `${name}: error: Chervil did not generate this file`));
  expect(read(at(name))).toBe("{}");
  expect(readdirSync(at("."))).toHaveLength(3);
});

test("several grammars go to a folder, and one's fault does not stop the next", async () => {
  const at = filesAt({ "bad one.ts": "export const = ;", "good one.ts": DIGIT });
  const result = await run("compile", at("bad one.ts"), at("good one.ts"), "-o", at("new folder"));
  expect(result).toMatchObject(fails(1, "bad one.ts:1:14: error"));
  expect((await importFile(at("new folder/good one.ts"))).p.parse("7")).toEqual({ ok: true, value: 7 });
});

test("a pattern that the shell did not expand matches grammars, and no output or package", async () => {
  const at = filesAt({ "a.ts": DIGIT, "deep/b.ts": DIGIT, "deep/b.d.ts": "", "node_modules/c/c.ts": DIGIT });
  const build = (...flags: string[]) => run("compile", at("**/*.ts"), "-o", at("out"), ...flags);
  expect(await build()).toMatchObject({ status: 0, stderr: "" });
  expect(await build("--extension", "cjs")).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(at("out"))).toEqual(["a.cjs", "a.d.cts", "a.ts", "b.cjs", "b.d.cts", "b.ts"]);
  expect(createRequire(at("out/"))("./b.cjs").p.parseOrThrow("1")).toBe(1);
});

test("a file whose name looks like a pattern is that file", async () => {
  const at = filesAt({ "[id].ts": DIGIT });
  expect(await run("compile", at("[id].ts"), "-o", at("out"), "--check")).toMatchObject(
    fails(1, "[id].ts: error: This file is missing"),
  );
});

test("each export that runs a parser gets a warning, since the output lacks it", async () => {
  const at = filesAt({
    "rules.ts": DIGIT,
    "grammar.ts": `${DIGIT} import * as rules from "./rules.js"; import { parseStream } from "chervil/stream";
      const inner = (text: string) => p.parse(text);
      export const direct = (text: string) => p.parseOrThrow(text), indirect = (text: string) => inner(text);
      export const bound = p.parse.bind(p), member = (text: string) => rules.p.parsePrefix(text);
      export const streamed = (chunks: string[]) => parseStream(p, chunks);
      export class Reader { read(text: string) { return p.parse(text); } }
      export const builder = () => p.many(), table = { p }, plain = (text: string) => JSON.parse(text);`,
  });
  const { diagnostics } = await compile(at("grammar.ts"), { output: at("out.ts"), typeCheck: false });
  const named = diagnostics.map(
    ({ reason, place }) => `${/^(\w+) is not a parser/.exec(reason)[1]}:${place.line}`,
  );
  expect(named.sort()).toEqual(["Reader:7", "bound:5", "direct:4", "indirect:4", "member:5", "streamed:6"]);
});

test("a CommonJS project gets a CommonJS module, which can import", async () => {
  const at = filesAt({
    "package.json": "{}",
    "leaf.js": "exports.Leaf = class Leaf {};",
    "grammar.ts": `${DIGIT}\nimport { Leaf } from "./leaf.js"; export const q = p.map(() => new Leaf());`,
  });
  await run("compile", at("grammar.ts"), "-o", at("out.js"));
  const require = createRequire(at("out.js"));
  expect(read(at("out.js"))).toContain('require("./leaf.js")');
  expect(require("./out.js").q.parseOrThrow("1")).toBeInstanceOf(require("./leaf.js").Leaf);
});

test.each([
  ["grammar.ts", "grammar.js"],
  ["grammar.js", "grammar.ts"],
])("an output may not take the name under which %s is imported", async (source, output) => {
  const at = filesAt({ [source]: DIGIT });
  const result = await run("compile", at(source), "-o", at(output));
  expect(result).toMatchObject(fails(1, "would hide this file"));
});

test("a folder is neither a grammar nor an input, but may hold a diagram", async () => {
  const at = filesAt({ "grammar.ts": DIGIT });
  expect(await run("compile", at("."))).toMatchObject(fails(2, "is a folder"));
  expect(await run("parse", "json", ".")).toMatchObject(fails(1, ".: error: This is a folder"));
  expect((await run("diagram", at("grammar.ts"), "-o", at("site/"))).status).toBe(0);
  expect(readFileSync(at("site/grammar.html"), "utf8")).toContain("<svg");
});

test.each([
  ["es2020", []],
  ["es2022", ["unset"]],
])("JavaScript gives class fields the meaning that they have for the target %s", async (target, keys) => {
  const at = filesAt({
    "tsconfig.json": JSON.stringify({ compilerOptions: { target } }),
    "grammar.ts": `${DIGIT} class Box { unset?: number } export const q = p.map(() => Object.keys(new Box()));`,
  });
  expect(await run("compile", at("grammar.ts"), "-o", at("out.js"))).toMatchObject({ status: 0 });
  expect((await importFile(at("out.js"))).q.parseOrThrow("1")).toEqual(keys);
});

const BUNDLER = { module: "esnext", moduleResolution: "bundler" };
const paths = { "@app/*": ["./lib/*"] };
const options = (compilerOptions: object) =>
  JSON.stringify({ compilerOptions: { paths, ...compilerOptions } });

test.each([
  ["out.ts", { module: "nodenext" }, "./lib/leaf.js", "./lib/leaf.js"],
  ["out.ts", BUNDLER, "@app/leaf", "./lib/leaf"],
  ["out.ts", BUNDLER, "./lib/leaf.js", "./lib/leaf.js"],
  ["out.js", BUNDLER, "@app/leaf", "./lib/leaf.js"],
  ["out.ts", { module: "commonjs" }, "./lib/leaf", "./lib/leaf"],
  ["out.ts", { ...BUNDLER, allowImportingTsExtensions: true }, "@app/leaf", "./lib/leaf.ts"],
  ["out.ts", { rewriteRelativeImportExtensions: true }, "./lib/leaf.ts", "./lib/leaf.ts"],
  ["out.js", { rewriteRelativeImportExtensions: true }, "./lib/leaf.ts", "./lib/leaf.js"],
])("in %s under %j, %s is imported as %s", async (output, compilerOptions, written, expected) => {
  const at = filesAt({
    "tsconfig.json": options(compilerOptions),
    "lib/leaf.ts": "export class Leaf {}",
    "grammar.ts": `${DIGIT}\nimport { Leaf } from "${written}"; export const q = p.map(() => new Leaf());`,
  });
  const { code } = await compile(at("grammar.ts"), { output: at(output), typeCheck: false });
  expect(code).toContain(`import { Leaf } from "${expected}";`);
});

test.each([
  ["out.ts", 'import { Leaf } from "./leaf.ts"', "./leaf.ts"],
  ["out.mjs", 'import { Leaf } from "./leaf.ts"', "./leaf.ts"],
  ["out.ts", 'import type {} from "./leaf.ts"; export class Leaf {}', "./grammar.ts"],
  ["out.ts", 'import { Leaf } from "./leaf.js"', "./leaf.js"],
])("with no tsconfig, %s for a grammar with %s imports %s", async (output, statement, expected) => {
  const folder = mkdtempSync(join(tmpdir(), "chervil-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "leaf.ts"), "export class Leaf {}");
  writeFileSync(
    join(folder, "grammar.ts"),
    `${DIGIT} ${statement}; export const q = p.map(() => new Leaf());`,
  );
  const { code } = await compile(join(folder, "grammar.ts"), {
    output: join(folder, output),
    typeCheck: false,
  });
  expect(code).toContain(`import { Leaf } from "${expected}";`);
});

test("a tsconfig that only refers to others gives way to the one that has the grammar", async () => {
  const at = filesAt({
    "tsconfig.json": '{ "files": [], "references": [{ "path": "node.json" }, { "path": "app.json" }], /**/ }',
    "node.json": '{ "include": ["vite.config.ts"] }',
    "app.json": options({ ...BUNDLER, allowImportingTsExtensions: true }),
    "lib/leaf.ts": "export class Leaf {}",
    "grammar.ts": `${DIGIT}\nimport { Leaf } from "@app/leaf"; export const q = p.map(() => new Leaf());`,
  });
  const { code, dependencies } = await compile(at("grammar.ts"), { output: at("out.ts"), typeCheck: false });
  expect(code).toContain('from "./lib/leaf.ts"');
  expect(dependencies).toContain(at("app.json"));
});

test.each([
  [1, "no such file", ["missing.ts"]],
  [1, "No grammar matches this pattern", ["missing/*.ts"]],
  [2, "--extension js is for a folder", ["a.ts", "-o", "out.ts", "--extension", "js"]],
  [2, "Allowed choices are ts", ["a.ts", "--extension", "txt"]],
  [2, "unknown option '--fast'", ["a.ts", "--fast"]],
  [2, "missing required argument", []],
  [2, "cannot be used with", ["a.ts", "--check", "--watch"]],
  [2, "-o takes a .ts", ["a.ts", "-o", "out.txt"]],
  [2, "-o takes a .ts", ["a.ts", "-o", "out.d.ts"]],
  [2, "Give -o a folder", ["a.ts", "b.ts", "-o", "out.ts"]],
  [2, "would both be written", ["x/a.ts", "y/a.ts"]],
])("exits %i saying %s", async (status, text, args) => {
  expect(await run("compile", ...args)).toMatchObject(fails(status, text));
});

test("a broken tsconfig, and a file where a folder should be, are faults with a place", async () => {
  const broken = filesAt({ "tsconfig.json": '{\n "a": }', "grammar.ts": DIGIT });
  expect(await run("compile", broken("grammar.ts"), "--check")).toMatchObject(
    fails(1, "tsconfig.json:2:7: error"),
  );
  const at = filesAt({ "grammar.ts": DIGIT });
  const result = await run("compile", at("grammar.ts"), "-o", at("grammar.ts/out.js"));
  expect(result).toMatchObject(fails(1, "grammar.ts/out.d.ts: error: "));
});
