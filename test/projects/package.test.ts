import { resolve } from "node:path";
import { expect, test } from "vitest";
import { STRICTEST } from "../../compiler/emit/suppress.js";
import { attempt, succeed } from "./commands.js";
import { apps, CHERVIL, NODE, tarball, tsc, userProject } from "./project.js";

const ownTool = (name: string) => resolve("node_modules/.bin", name);

test.each([
  ["5.4", tsc("typescript5.4"), /^(erasableSyntaxOnly)$/],
  ["6", [ownTool("tsc")], /^$/],
  ["7", tsc("typescript7"), /^$/],
])(
  "generated modules pass the strictest flags of TypeScript %s, and run",
  async (_, compiler, unknownFlag) => {
    const flags = Object.entries(STRICTEST).filter(
      ([name, value]) => typeof value === "boolean" && !unknownFlag.test(name),
    );
    const compilerOptions = { ...Object.fromEntries(flags), skipLibCheck: false, types: [] };
    const { run } = userProject({
      "package.json": { type: "module", imports: { "#script": "./lib/script.js" } },
      "tsconfig.json": {
        compilerOptions: { ...compilerOptions, module: "nodenext", rootDir: ".", outDir: "out" },
      },
      "setting.ts": `import { seq } from "chervil";
      import { json } from "chervil/grammars/json";
      import { createLexer } from "chervil/lexer";
      const { lexeme, fully } = createLexer({});
      export const setting = fully(seq(lexeme.identifier.skip(lexeme.symbol("=")), json))
        .map(([name, value]) => ({ name, value }));`,
      "main.ts": `import { toml } from "chervil/generated/toml";
      import { setting } from "./generated/setting.js";
      import { setting as script } from "#script";
      const name: string = setting.parseOrThrow("a = 1").name;
      // @ts-expect-error -- the types are exact, through the declarations too
      script.parseOrThrow("a = 1").other;
      console.log(JSON.stringify([name, script.parseOrThrow("b = [null]"), toml.parseOrThrow("c = 2")]));`,
    });
    expect(await run(CHERVIL, "compile", "setting.ts")).toBe("");
    expect(await run(CHERVIL, "compile", "setting.ts", "-o", "lib/script.js")).toBe("");
    await run(...compiler);
    expect(await run(NODE, "out/main.js")).toBe('["a",{"name":"b","value":[null]},{"c":2}]\n');
  },
);

test("in Node, import and require give the same module for every entry point", async () => {
  const { run } = userProject({
    "main.cjs": `const manifest = require("chervil/package.json");
      const entries = Object.keys(manifest.exports).filter((path) => path !== "./package.json");
      Promise.all(entries.map(async (path) => {
        const name = "chervil" + path.slice(1).replace("*", "json");
        const imported = Object.entries(await import(name));
        return imported.length > 0 && imported.every(([key, value]) => require(name)[key] === value) ? [] : name;
      })).then((faulty) => console.log(faulty.flat(), typeof require("chervil/webpack").default().apply));`,
  });
  expect(await run(NODE, "main.cjs")).toBe("[] function\n");
});

test("parse reads standard input, and colours errors only when asked to", async () => {
  expect(await succeed(apps, [CHERVIL, "parse", "toml"], { input: "a = 1" })).toBe('{\n  "a": 1\n}\n');
  const errorsWith = (env: object) => attempt(apps, [CHERVIL, "parse", "json"], { input: "[", env });
  expect(await errorsWith({})).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^stdin:1:2: expected/),
  });
  expect((await errorsWith({ FORCE_COLOR: "1" })).stderr).toContain("\x1b[31m^");
});

test("publint is clean, and so is arethetypeswrong for node10, node16 and bundler", async () => {
  expect(await succeed(apps, [ownTool("publint"), "run", tarball, "--strict"])).toContain("All good");
  const wildcards = ["--include-entrypoints", "grammars/json", "generated/json"];
  expect(await succeed(apps, [ownTool("attw"), tarball, "--no-definitely-typed", ...wildcards])).toContain(
    "No problems found",
  );
});
