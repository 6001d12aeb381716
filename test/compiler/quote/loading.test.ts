import { once } from "node:events";
import { afterEach, expect, test } from "vitest";
import { compileSource, diagnose } from "../../support/compile.js";

const PRELUDE = `import { anyChar } from "chervil";\n`;
// The compiler remembers a patch by its name for as long as the process lives, so no other test may use these names.
const SHOUT = `String.prototype.patchedShout ??= function () { return this + "!"; };`;

afterEach(() => {
  Reflect.deleteProperty(String.prototype, "patchedShout");
  Reflect.deleteProperty(String.prototype, "patchedWhisper");
  Reflect.deleteProperty(Math, "PATCHED_TAU");
});

test.each(["setup.js", "setup.ts", "setup.mjs", "setup.cjs"])(
  "%s needs no import or export",
  async (name) => {
    const files = { "package.json": '{ "type": "module" }', [name]: "Math.abs(1);" };
    expect(await diagnose(`${PRELUDE}import "./${name}"; export const p = anyChar;`, files)).toEqual([]);
  },
);

test("a patched prototype is noticed at its use, in a second build too", async () => {
  const source = `${PRELUDE}import "./setup.js";\nexport const p = anyChar.map((c) => c.patchedShout());`;
  for (let build = 0; build < 2; build++) {
    expect(await diagnose(source, { "setup.ts": SHOUT })).toEqual([
      expect.stringMatching(/^grammar\.ts:3:39: warning: .*changes String\.prototype\.patchedShout/),
    ]);
  }
});

test("a patch is noticed while the load that made it is still running", async () => {
  const source = `${PRELUDE}String.prototype.patchedWhisper ??= () => "";
    export const p = anyChar.map((c) => c.patchedWhisper());`;
  const paused = once(process, "grammarPaused");
  const slow = diagnose(`${source} await new Promise((resume) => process.emit("grammarPaused", resume));`);
  const [resume] = await paused;
  const quick = await diagnose(source);
  resume();
  const warning = expect.stringContaining("changes String.prototype.patchedWhisper");
  expect([quick, await slow]).toEqual([[warning], [warning]]);
});

test.each([
  ["a computed key", "Math.PATCHED_TAU = 6; export const p = anyChar.map((c) => Math[c]);"],
  ["an import", `import { loud } from "./loud.js"; ${SHOUT} export const p = anyChar.map(loud);`],
])("the grammar is imported if a patch is used through %s", async (_, source) => {
  const { code } = await compileSource(PRELUDE + source, {
    "loud.ts": "export const loud = (c) => c.patchedShout();",
  });
  expect(code).toContain('import "../grammar.js";');
});

test("a patch that no callback uses is left behind", async () => {
  expect(await diagnose(`${PRELUDE}${SHOUT} export const p = anyChar.map((c) => c.trim());`)).toEqual([]);
});

test("a comment does not bring back the patch of an earlier build", async () => {
  const grammar = `${PRELUDE}export const p = anyChar.map((c) => c[c]());`;
  expect(await diagnose(grammar + SHOUT)).toHaveLength(1);
  expect(await diagnose(`${grammar} // never patchedShout`)).toEqual([]);
});

test("minified code, in which a keyword touches what follows it, loads", async () => {
  const { compiled } = await compileSource(`import { anyChar } from "chervil";
    const id = (x) => x;
    function a(){return()=>1}function b(){return{m(){return 2}}}function c(p){return(p).map(id)}
    export const p = c(anyChar).map((x) => [x, a()(), b().m()]);`);
  expect(compiled.p.parseOrThrow("x")).toEqual(["x", 1, 2]);
});
