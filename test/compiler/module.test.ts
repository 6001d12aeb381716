import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { emitModule } from "../../compiler/emit/module.js";
import { Runtime } from "../../compiler/quote/runtime.js";
import { isLocalName } from "../../compiler/machine/linker.js";
import { suppressTypeErrors } from "../../compiler/emit/suppress.js";
import { loadGrammar } from "../../compiler/load/index.js";
import { ExportIndex } from "../../compiler/quote/escape/exports.js";
import { Sharing } from "../../compiler/quote/escape/sharing.js";
import { project } from "../support/compile.js";

const SUM = `import { char, charIn, choice, infixLeft, lazy, precedence, type Parser } from "chervil";
const number = charIn(/[0-9]/).many1().text().map(Number).label("number");
const atom = choice(number, lazy(() => sum).between(char("("), char(")")));
const unusedTable = { neverCopied: 1 };
export const sum: Parser<number> = precedence(
  atom,
  infixLeft(char("*").as((a: number, b: number) => a * b)),
  infixLeft(char("+").as((a: number, b: number) => a + b)),
).skip(char(";").as(unusedTable).optional());`;

async function emit(source: string) {
  const folder = project({ "grammar.ts": source });
  const grammar = await loadGrammar(join(folder, "grammar.ts"));
  return emitModule(grammar, grammar.roots, { output: join(folder, "generated/grammar.ts") }).code;
}

describe("a generated module", async () => {
  const code = await emit(SUM);

  test("is the same wherever it is built", async () => {
    expect(await emit(SUM)).toBe(code);
  });

  test("takes its types from the grammar, and imports nothing else", () => {
    expect(code.match(/^import .*/gm)).toEqual(['import type * as grammar from "../grammar.js";']);
    expect(code).toContain("export const sum: Runner<Value<typeof grammar.sum>> =");
  });

  test("holds only what it uses", () => {
    expect(code).toContain("function execute(");
    expect(code).not.toMatch(/neverCopied|function (recall|traceEntry|beginRecovery)\(/);
  });

  test("needs no type error suppressed", () => {
    expect(suppressTypeErrors(code)).toBe(code);
  });
});

test("no name in the runtime can be hidden by a variable of the machine", () => {
  expect(Runtime.get().names().filter(isLocalName)).toEqual([]);
});

test("a suppression goes above its line, and never into text", () => {
  const lines = ["export const a = (1).x;", "export const b = `one", "two ${(2).x}", "three` + (3).x;"];
  expect(suppressTypeErrors(lines.join("\n")).split("\n")).toEqual([
    "// @ts-ignore",
    "export const a = (1).x;",
    "export const b = `one",
    "two ${",
    "// @ts-ignore",
    "(2).x}",
    "three`",
    "// @ts-ignore",
    " + (3).x;",
  ]);
});

test("a function is self-contained only if nothing can change its answers", async () => {
  const folder = project({
    "grammar.ts": `
      const VOWELS = new Set("aeiou"), seen = new Set(), GLOBAL = /a/g, LIMIT = 128;
      const isLow = (c) => c.charCodeAt(0) < LIMIT;
      let strict = false;
      export const see = (c) => { seen.add(c); strict = true; };
      export const OPEN = new Set();
      export const yes = [(c) => VOWELS.has(c), (c) => isLow(c) && /a/.test(c), (c) => !Number.isNaN(+c), isNaN];
      export const no = [
        (c) => seen.has(c), (c) => OPEN.has(c), () => strict, (c) => GLOBAL.test(c),
        (c) => c === process.env.MARK, () => Date.now() > 0, new Function("return true"),
      ];`,
  });
  const grammar = await loadGrammar(join(folder, "grammar.ts"));
  const sharing = new Sharing(new ExportIndex(grammar, folder));
  const { yes, no } = grammar.exports as Record<"yes" | "no", unknown[]>;
  expect(yes.map((fn) => sharing.isSelfContained(fn))).toEqual(yes.map(() => true));
  expect(no.map((fn) => sharing.isSelfContained(fn))).toEqual(no.map(() => false));
});
