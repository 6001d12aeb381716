import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { toJson } from "../../compiler/cli/json.js";
import { DIGIT, filesAt, run, SUM } from "./run.js";

const at = filesAt({
  "sum.ts": SUM,
  "two.ts": `${DIGIT} export const q = digit;`,
  "cycle.ts": `${DIGIT} export default p.map(() => { const a: any[] = []; a.push(a); return a; });`,
  "imports.ts": `${DIGIT} import { basename } from "node:path"; import { char } from "chervil"; export class Leaf {}
    export default digit.flatMap((d) => char(basename(d))).map(() => new Leaf());`,
  "good.txt": "90071992547409930/(20/2)",
  "bad.txt": "1/x",
  "zero.txt": "1/0",
  "7.txt": "7",
  "77.txt": "77",
  "a.toml": "a = [1, inf]",
});

describe("parse", () => {
  const parse = (grammar: string, input: string, ...flags: string[]) =>
    run("parse", grammar.endsWith(".ts") ? at(grammar) : grammar, at(input), ...flags);

  test("prints the value as JSON", async () => {
    expect(await parse("sum.ts", "good.txt")).toEqual({ status: 0, stdout: "9007199254740993", stderr: "" });
  });

  test("takes a bundled grammar by name, and an encoding", async () => {
    expect(JSON.parse((await parse("toml", "a.toml")).stdout)).toEqual({ a: [1, "Infinity"] });
    writeFileSync(at("latin.json"), Buffer.from('"é"', "latin1"));
    expect((await parse("json", "latin.json", "--encoding", "latin1")).stdout).toBe('"é"');
  });

  test("--trace shows the named rules, recursive ones too", async () => {
    const { stdout, stderr } = await parse("sum.ts", "good.txt", "--trace");
    expect(stdout).toBe("9007199254740993");
    expect(stderr).toMatch(
      /^> sum at 1:1 .*\n {2}> number at 1:1 [^]*\n {2}> sum at 1:20 [^]*\n< sum matched to 1:25$/,
    );
  });

  test.each([
    [1, /bad\.txt:1:3: expected .*\n 1 \| 1\/x\n {3}\| {3}\^$/, "sum.ts", "bad.txt", []],
    [1, /^\S*sum\.ts:4:\d+: error: The grammar threw while parsing: RangeError.*$/, "sum.ts", "zero.txt", []],
    [1, /none\.txt: error: There is no such file/, "sum.ts", "none.txt", []],
    [1, /cannot be written as JSON/, "cycle.ts", "7.txt", []],
    [2, /several parsers. Choose with --export: p, q\./, "two.ts", "7.txt", []],
    [2, /no parser named r/, "two.ts", "7.txt", ["--export", "r"]],
    [2, /neither a file nor a bundled grammar \(.*toml/, "tml", "7.txt", []],
    [2, /Use a TextDecoder label/, "json", "7.txt", ["--encoding", "utf-9"]],
  ])("exits %i saying %s", async (status, message, grammar, input, flags) => {
    const expected = { status, stdout: "", stderr: expect.stringMatching(message) };
    expect(await parse(grammar, input, ...flags)).toEqual(expected);
  });

  test("writes what JSON has no form for", () => {
    const value = [
      new Map([["a", -1n]]),
      new Map([[1, 2]]),
      new Set([NaN]),
      Uint8Array.of(1),
      /a/,
      undefined,
    ];
    expect(toJson(value)).toBe('[{"a":-1},[[1,2]],["NaN"],[1],"/a/",null]');
    expect(toJson(undefined)).toBe("null");
  });
});

test("inspect shows three stages, or every pass", async () => {
  const { stdout } = await run("inspect", at("sum.ts"), "--stages");
  expect(stdout).toMatch(
    /^== Let-bindings\n[^]*let number#[^]*== Optimised AST\n[^]*== Machine\n[^]*units\[pos\]/,
  );
  const passes = await run("inspect", at("two.ts"), "--passes", "--export", "q");
  expect(passes.stdout).toMatch(/== After the pass laws\n\nexport q[^]*== After the pass lower/);
  expect(passes.stdout).not.toContain("export p");
});

test("bench runs both engines, with the compiled parser's imports, and only on input that parses", async () => {
  expect(await run("bench", at("imports.ts"), at("77.txt"))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /2 bytes\ninterpreted .* MB\/s\ncompiled .* MB\/s\nCompiled is [\d.]+ times/,
    ),
  });
  expect(await run("bench", at("sum.ts"), at("bad.txt"))).toMatchObject({ status: 1, stdout: "" });
});

test.each([["parse"], ["bench"], ["play", "-o", at("never.html")]])(
  "%s advises a flag for an encoding",
  async (command, ...flags) => {
    writeFileSync(at("latin.json"), Buffer.from('"é"', "latin1"));
    const { status, stderr } = await run(command, "json", at("latin.json"), ...flags);
    expect([status, stderr]).toEqual([1, expect.stringContaining("--encoding")]);
    expect(stderr).not.toContain("the option");
  },
);

describe("diagram", () => {
  const draw = async (grammar: string) => {
    expect(await run("diagram", grammar, "-o", at("page.html"))).toMatchObject({ status: 0 });
    return readFileSync(at("page.html"), "utf8");
  };

  test.each(["script", "toml"])("links each mention in %s to its rule", async (name) => {
    const page = await draw(name);
    const found = (pattern: RegExp) => new Set([...page.matchAll(pattern)].map(([, each]) => each));
    expect(found(/id="(.*?)"/g).size).toBeGreaterThan(5);
    expect(found(/href="#?(.*?)"/g)).toEqual(found(/id="(.*?)"/g));
  });

  test("draws a separated list as one loop", async () => {
    const list = filesAt({ "list.ts": `${DIGIT} export const list = p.sepBy1(digit.label("comma"));` });
    const [section] = /<section id="list">[^]*?<\/section>/.exec(await draw(list("list.ts")))!;
    expect([...section.matchAll(/<text.*?>(.*?)</g)].map(([, text]) => text)).toEqual(["p", "comma"]);
  });

  test("leaves out a lexer's white space, but no keyword or operator", async () => {
    // The grammar spells out a comment in this rule of its own, which is not the lexer's doing.
    const page = (await draw("script")).replace(/<section id="emptyLine">[^]*?<\/section>/, "");
    const words = [...page.matchAll(/>"(.*)"</g)].map(([, word]) => word);
    expect(words).toEqual(expect.arrayContaining(["elif", "not", "+"]));
    expect(words).not.toContain("#");
  });

  test("keeps the grammar's text as text", async () => {
    const hostile = filesAt({
      "<b>.ts": `import { fail, regex, string } from "chervil";
        const p = string("</text><script>").or(regex(/<b>/)).or(fail("<b>")).or(string("a").label("<b>"));
        const q = p.many1();
        export { p as '"><b>', q };`,
    });
    const page = await draw(hostile("<b>.ts"));
    expect(page).not.toMatch(/<script|<b>/);
    expect(page).toContain("&#60;/text>&#60;script>");
  });

  test("leaves another page alone", async () => {
    expect(await run("diagram", at("sum.ts"), "-o", at("7.txt"))).toMatchObject({ status: 1 });
    expect(readFileSync(at("7.txt"), "utf8")).toBe("7");
  });
});

test("--version, and --help with examples for each command", async () => {
  expect(await run("--version")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+$/),
  });
  for (const command of ["compile", "parse", "inspect", "bench", "diagram", "play"])
    expect((await run(command, "--help")).stdout).toContain(`Examples:\n  chervil ${command} `);
  expect(await run("frobnicate")).toMatchObject({ status: 2 });
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage") });
});
