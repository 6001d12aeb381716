import { spawnSync } from "node:child_process";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { importFile } from "../support/compile.js";
import { filesAt, run } from "./run.js";

const GRAMMAR = `import { char, choice } from "chervil";
import { viaHelper } from "./helper.js";
function check(text: string): string {
  const half = text.length/text.length;
  if (half) throw new Error("copied");
  return text;
}
class Box {
  constructor(text: string) {
    JSON.parse(text);
  }
}
export const p = choice(
  char("a").map((x: any) => x.no.such),
  char("b").map((x: any) => x.no.such),
  char("c").map(check),
  char("d").map((x) => new Box(x)),
  char("e").map((x) =>
    x
      .trim()
      .repeat(-1)),
  viaHelper(char("f")),
  char("g").map((x) => x.trim()).map(BigInt),
);`;
const HELPER = "export const viaHelper = (p: any) =>\n  p.map((x: string) => BigInt(x));";
const at = filesAt({ "my #1/grammar.ts": GRAMMAR, "my #1/helper.ts": HELPER });

test("Node takes an exception to its callback's line, whether that was inlined or copied", async () => {
  await run("compile", at("my #1/grammar.ts"), "-o", at("out put/p.js"), "--source-map");
  const script = `import { p } from "./out put/p.js";
    for (const c of "abcdefg") try { p.parse(c) } catch (e) { console.log(/\\w+\\.[jt]s:\\d+/.exec(e.stack)[0]) }`;
  const args = ["--enable-source-maps", "--input-type=module", "-e", script];
  const { stdout } = spawnSync(process.execPath, args, { cwd: at("."), encoding: "utf8" });
  expect(stdout.trim().split("\n")).toEqual([
    ...[14, 15, 5, 10, 21].map((line) => `grammar.ts:${line}`),
    "helper.ts:2",
    expect.stringMatching(/^p\.js:/),
  ]);
});

test("TypeScript output is mapped too, and is otherwise the same", async () => {
  const build = (sourceMap: boolean) => compile(at("my #1/grammar.ts"), { output: at("p.ts"), sourceMap });
  const [{ code, map }, plain] = [await build(true), await build(false)];
  expect(code).toBe(`${plain.code}//# sourceMappingURL=p.ts.map\n`);
  expect(plain.map).toBeUndefined();
  const lines = code!.split("\n");
  const index = lines.findIndex((line) => line.includes(".repeat(-1)"));
  const position = { line: index + 1, column: lines[index]!.indexOf("repeat") };
  expect(originalPositionFor(new TraceMap(map!), position)).toMatchObject({
    source: "./my %231/grammar.ts",
    line: 21,
    column: 7,
  });
});

test("mapping changes no callback's value, whatever its syntax", async () => {
  const file = join(import.meta.dirname, "../compiler/quote/fixtures/callbacks.ts");
  await run("compile", file, "-o", at("callbacks.mjs"), "--source-map");
  const compiled = await importFile(at("callbacks.mjs"));
  const grammar = await import("../compiler/quote/fixtures/callbacks.js");
  for (const [name, parser] of Object.entries(grammar))
    expect(compiled[name].parseOrThrow("ab"), name).toStrictEqual(parser.parseOrThrow("ab"));
});
