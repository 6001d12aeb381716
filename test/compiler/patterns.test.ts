import { regex } from "chervil";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compilePatterns } from "../../compiler/optimise/compile-patterns.js";
import { nodeOf } from "../../src/core/operand.js";
import { compileSource } from "../support/compile.js";

const isCompiled = (pattern) =>
  compilePatterns(new Map([["p", nodeOf(regex(pattern))]])).get("p").kind !== "regex";

test("the usual tokens become nodes, and patterns that backtrack or assert do not", () => {
  const usual = [
    /\s*/,
    /[a-z_]\w*/i,
    /-?\d+(\.\d+)?([eE][+-]?\d+)?/,
    /"(?:[^"\\]|\\.)*"/,
    /#.*/,
    /<=|<|=/,
    /\p{L}+/u,
  ];
  expect(usual.filter((pattern) => !isCompiled(pattern))).toEqual([]);
  expect([/a*a/, /(a|ab)c/, /a+?/, /a\b/, /(a)\1/, /a(?=b)/, /(a?)*/, /./, /😀+/].filter(isCompiled)).toEqual(
    [],
  );
});

const ATOMS = ["a", "b", "c", "[ab]", "[^a]", "[^b,]", ".", "\\d", "\\w", "\\s", "\\S", ",", "é", "K"];
const COUNTS = ["", "", "", "?", "*", "+", "{2}", "{1,2}", "{2,}"];
const TEXT = ["a", "a", "b", "b", "c", ",", "1", " ", "\n", "A", "é", "😀", "\u2028", "\u212a", "\ud83d"];

function source(depth): fc.Arbitrary<string> {
  const atom = fc.constantFrom(...ATOMS);
  const part =
    depth > 0
      ? fc.oneof(
          atom,
          atom,
          source(depth - 1).map((inner) => `(${inner})`),
        )
      : atom;
  const counted = fc.tuple(part, fc.constantFrom(...COUNTS)).map((pair) => pair.join(""));
  const alternative = fc.array(counted, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(""));
  return fc.array(alternative, { minLength: 1, maxLength: 2 }).map((all) => all.join("|"));
}

test("a pattern that becomes nodes matches what the host's engine does", async () => {
  const seed = Number(process.env.CHERVIL_SEED ?? 1);
  const candidates = fc.sample(fc.tuple(source(2), fc.constantFrom("", "", "u", "i", "s", "iu")), {
    seed,
    numRuns: 1200,
  });
  const patterns = candidates.map(([text, flags]) => new RegExp(text, flags)).filter(isCompiled);
  expect(patterns.length).toBeGreaterThan(200);
  const exports = patterns.map((pattern, i) => `export const p${i} = regex(${pattern});`);
  const { compiled } = await compileSource(['import { regex } from "chervil";', ...exports].join("\n"));

  const inputs = fc
    .sample(fc.array(fc.constantFrom(...TEXT), { maxLength: 6 }), { seed, numRuns: 200 })
    .map((units) => units.join(""));
  patterns.forEach((pattern, i) => {
    const ends = (runner) => inputs.map((input) => [input, runner.parsePrefix(input).value?.end].join());
    expect(ends(compiled[`p${i}`]), String(pattern)).toEqual(ends(regex(pattern)));
  });
});

const ESCAPES =
  String.raw`\351 \1 \18 \8 \0 \01 \400 \cJ \c1 \c \c_ \k \k<a> \p \p{L} \é \a \- \x7 \x7\351 \xe9 \u00e
  \u00e9 \u{41} \u017f \u212a \xb5 \u03bc \xff ß é-\377 \w-. \0-\777 \b \B \ud83d \uffff ] { \W \S`.split(
    /\s+/,
  );

test("an escape means what it does to the host's engine, alone and in a class", async () => {
  const patterns = ESCAPES.flatMap((text) => [`${text}+`, `(,)?${text}`, `[${text}]+`, `[^${text}]+`])
    .flatMap((text) => ["", "i", "iu"].map((flags) => [text, flags]))
    .flatMap(([text, flags]) => {
      try {
        return [new RegExp(text, flags)];
      } catch {
        return [];
      }
    })
    .filter(isCompiled);
  expect(patterns.map(String)).toEqual(expect.arrayContaining(["/\\351+/", "/\\c1+/i", "/[\\x7\\351]+/"]));
  const exports = patterns.map((each, i) => `export const p${i} = regex(${each});`);
  const { compiled } = await compileSource(['import { regex } from "chervil";', ...exports].join("\n"));

  const characters = [..."éÉèÿŸµμΜßẞſsSkK\u212aǿ\0\x01\b\n\x11\x1f\\cpuxaB178_-.]{ 😀\uffff", "\ud83d"];
  const words = ["\\c1", "\\c_", "k<a>", "p{L}", "x7é", "u00e", "\x018", " 0", ",,", "é-ÿ"];
  const inputs = [...characters, ...characters.map((each) => each + each), ...words];
  patterns.forEach((pattern, i) => {
    const ends = (runner) => inputs.map((input) => [input, runner.parsePrefix(input).value?.end].join());
    expect(ends(compiled[`p${i}`]), String(pattern)).toEqual(ends(regex(pattern)));
  });
});
