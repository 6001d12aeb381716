import { expect, test } from "vitest";
import { diagnose } from "../../support/compile.js";

const PRELUDE = 'import { digit, lazy, string } from "chervil";\n';
const CONFIG = {
  "config.ts":
    'export const MARK = process.env.MARK ?? "!", settings = { at: Date.now() }, stamp = () => Date.now();',
};

/** `§` marks the place of the warning. */
test.each([
  "const at = §Date.now(); export const p = digit.map(() => at);",
  "const { MARK } = §process.env; export const p = digit.map((c) => c + MARK);",
  "const day = §new Date(), table = { year: day.getFullYear() }; export const p = digit.map(() => table.year);",
  "function read() { return §process.env.MARK; } const mark = read(); export const p = digit.map(() => mark);",
  "export const seed = §Math.random(); export const p = digit.map(() => seed);",
  'const mark = §process.env["MARK"] ?? "!"; const inner = string(mark); export const p = lazy(() => inner);',
  "export default digit.as(§Date.now());",
])("a warning for %s", async (source) => {
  expect(await diagnose(PRELUDE + source.replace("§", ""))).toEqual([
    expect.stringMatching(
      new RegExp(`^grammar\\.ts:2:${source.indexOf("§") + 1}: warning: .* is read at build time`),
    ),
  ]);
});

test("a warning for an import that goes into a parser", async () => {
  const source = `${PRELUDE}import { MARK } from "./config.js"; export const p = string(MARK);`;
  expect(await diagnose(source, CONFIG)).toEqual([
    expect.stringMatching(/^config\.ts:1:21: warning: process\.env /),
  ]);
});

test.each([
  "export const p = digit.map(() => Date.now());",
  "const now = () => Date.now(); export const p = digit.map(() => now());",
  "const epoch = new Date(0); export const p = digit.map(() => epoch.getTime());",
  "const { env } = process, vars = process.env; export const p = digit.map(() => env.MARK ?? vars.MARK);",
  "const unused = Date.now(); export const p = digit;",
  "export const state = { at: Date.now() }; export const p = digit.map(() => state.at);",
  "const Date = { now: () => 1 }, at = Date.now(); export const p = digit.map(() => at);",
  'import { MARK, settings, stamp } from "./config.js"; export const p = digit.map(() => MARK).as(settings).map(stamp);',
])("no warning for %s", async (source) => {
  expect(await diagnose(PRELUDE + source, CONFIG)).toEqual([]);
});
