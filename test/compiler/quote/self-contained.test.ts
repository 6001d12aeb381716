import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { loadGrammar } from "../../../compiler/load/index.js";
import { ExportIndex } from "../../../compiler/quote/escape/exports.js";
import { isSelfContained } from "../../../compiler/quote/escape/self-contained.js";
import { compile } from "../../../compiler/index.js";
import { writeFileSync } from "node:fs";
import { importFile, project } from "../../support/compile.js";

afterEach(() => void vi.unstubAllEnvs());

const CONFIG = `export const SEP = process.env.CHERVIL_SEP;
  export const config = { sep: SEP, pattern: new RegExp(SEP), set: new Set(SEP) };
  export const isText = (c) => c !== SEP;`;

const SELF_CONTAINED = [
  "(c) => VOWELS.has(c)",
  "(c) => isLow(c) && /a/.test(c)",
  "(c) => !Number.isNaN(+c) && Math.abs(+c) < 5",
  "(c) => LEVELS[c]?.level > 0",
  "(c) => isOwn(c)",
  "isNaN",
];
const DEPENDENT = [
  "(c) => c !== SEP",
  "(c) => c !== all.SEP",
  "isText",
  "among(config.set)",
  "(c) => isOwnImport(c)",
  "(c) => seen.has(c)",
  "(c) => OPEN.has(c)",
  "among(filled)",
  "(c) => aliased.has(c)",
  "(c) => given.has(c)",
  "(c) => late.has(c)",
  "(c) => bound.has(c)",
  "(c) => !memo.has(c) && memo.add(c)",
  "() => strict",
  "() => calls++ > 0",
  "(c) => GLOBAL.test(c)",
  "(c) => c === process.env.MARK",
  "(c) => c === globalThis.MARK",
  "() => Date.now() > 0",
  "() => Math.random() < 2",
  "(c) => Math[c]?.() < 2",
  "() => chance() < 2",
  "() => maths.abs(1) < 2",
  "(c) => RegExp.$1 === c",
  "(c) => c.toLocaleUpperCase() === c",
  "(c) => c.patched()",
  "(c) => c === live.mark",
  "(c) => c === instance.mark",
  "(c) => proxy[c]",
  'new Function("return true")',
];

describe("a predicate is asked at build time", async () => {
  const folder = project({
    "config.ts": CONFIG,
    "grammar.ts": `import { anyChar, lazy, seq } from "chervil";
      import { SEP, config, isText } from "./config.js";
      import * as all from "./config.js";
      const VOWELS = new Set("aeiou"), LEVELS = { "+": { level: 1 } }, GLOBAL = /a/g, LIMIT = 128;
      const isLow = (c) => c.charCodeAt(0) < LIMIT;
      export const isOwn = (c) => c < "m", isOwnImport = (c) => c !== SEP;
      const among = (set) => (c) => set.has(c);
      const [seen, filled, aliased, given, late, bound, memo] = Array.from({ length: 7 }, () => new Set());
      const holder = { aliased }, add = bound.add.bind(bound);
      let strict = false, calls = 0;
      export const see = (c) => { seen.add(c); strict = true; };
      export const OPEN = new Set();
      export const p = seq(
        anyChar.map((c) => void filled.add(c)), anyChar.map((c) => void holder.aliased.add(c)), anyChar.as(given),
        lazy(() => anyChar.map((c) => void late.add(c))), anyChar.map((c) => void add(c)),
      );
      const chance = Math.random, maths = Math, proxy = new Proxy({}, {});
      const live = { get mark() { return process.env.MARK; } };
      const instance = new (class { get mark() { return process.env.MARK; } })();
      String.prototype.patched = () => true;
      const predicates = [${[...SELF_CONTAINED, ...DEPENDENT].join(",\n")}];
      export const predicateAt = (index) => predicates[index];`,
  });
  const grammar = await loadGrammar(join(folder, "grammar.ts"));
  Reflect.deleteProperty(String.prototype, "patched");
  const index = new ExportIndex(grammar, folder);
  const isAsked = (source) =>
    isSelfContained(
      (grammar.exports.predicateAt as CallableFunction)([...SELF_CONTAINED, ...DEPENDENT].indexOf(source)),
      index,
    );

  test.each(SELF_CONTAINED)("if it is %s", (source) => expect(isAsked(source)).toBe(true));
  test.each(DEPENDENT)("not if it is %s", (source) => expect(isAsked(source)).toBe(false));
});

test("a predicate reads an import at run time, in both engines", async () => {
  const folder = project({
    "config.ts": CONFIG,
    "grammar.ts": `import { takeWhile } from "chervil";
      import { SEP, config, isText } from "./config.js";
      const outside = (set) => (c) => !set.has(c);
      const missing = (pattern) => (c) => !pattern.test(c);
      export const name = takeWhile((c) => c !== SEP);
      export const member = takeWhile((c) => c !== config.sep);
      export const imported = takeWhile(isText);
      export const set = takeWhile(outside(config.set));
      export const pattern = takeWhile(missing(config.pattern));`,
  });
  const [file, output] = [join(folder, "grammar.ts"), join(folder, "compiled.ts")];
  vi.stubEnv("CHERVIL_SEP", ",");
  writeFileSync(output, (await compile(file, { output, typeCheck: false })).code!);
  vi.stubEnv("CHERVIL_SEP", ";");
  for (const parsers of [await importFile(file), await importFile(output)]) {
    const values = Object.values(parsers).map((parser) => parser.parsePrefix("a,b;c").value.value);
    expect(values).toEqual(Array(5).fill("a,b"));
  }
});
