// A second build in one process, as in watch mode, must give what a first one would.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { loadModule } from "../../compiler/plugins/modules.js";
import { project } from "../support/projects.js";

test("each tsconfig that had a say is a file to watch", async () => {
  const configs = {
    "tsconfig.json": '{ "files": [], "references": [{ "path": "app.json" }] }',
    "app.json": '{ "extends": "./base.json" }',
    "base.json": "{}",
  };
  const folder = project({
    ...configs,
    "a.grammar.ts": 'export { digit } from "chervil";',
    "bad.ts": 'import "@app/x";',
  });
  const file = join(folder, "a.grammar.ts");
  const options = { output: join(project(), "out.ts"), typeCheck: false };
  const builds = [
    await compile(file, options),
    await compile(join(folder, "bad.ts"), options),
    await loadModule(file, false),
    await loadModule(file, true),
  ];
  const expected = expect.arrayContaining(Object.keys(configs).map((name) => join(folder, name)));
  for (const build of builds) expect(build?.dependencies).toEqual(expected);
});

test("types follow a change of tsconfig, though no source has changed", async () => {
  const folder = project({
    "global.ts": "type Pair = [1, 2];",
    "grammar.ts": `/// <reference path="./global.ts" />
      import { digit } from "chervil";
      export const p = digit.map((): Pair[0] => 1);`,
  });
  const buildWith = async (moduleDetection: string) => {
    const compilerOptions = { moduleDetection, types: [] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    return (await compile(join(folder, "grammar.ts"), { output: join(folder, "out.js") })).declarations;
  };
  expect(await buildWith("force")).not.toContain("p: Runner<1>");
  expect(await buildWith("legacy")).toContain("p: Runner<1>");
});
