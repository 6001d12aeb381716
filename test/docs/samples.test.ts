import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "node:util";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { compileFile, importFile, project } from "../support/compile.js";
import { typeCheck } from "../support/type-check.js";
import { PAGES, read, ROOT, samplesOf } from "./pages.js";

/** A statement, or what one logs, with its value in a comment. */
const SHOWN = /^( *(?:if \(.*?\) )?)(?:console\.log)?(\S.*);\s\/\/ ([[{"].*|true|false|[\d.]+)$/gm;

const samples = PAGES.flatMap((page) =>
  samplesOf(page).map((sample) => ({ ...sample, path: `${page.replace(".md", "")}/${sample.file}` })),
);
const folder = project(Object.fromEntries(samples.map(({ path, code }) => [path, code])));

beforeAll(async () => {
  const [, grammar] = /^npx chervil compile (\S+)$/m.exec(read("docs/tutorial.md"));
  const { diagnostics } = await compileFile(join(folder, "docs/tutorial", grammar), {
    output: join(folder, "docs/tutorial/generated", grammar),
    typeCheck: true,
  });
  expect(diagnostics).toEqual([]);
});

test("the samples in the manual type-check, and the assertions in language/types hold", () => {
  expect(new Set(samples.map(({ path }) => path)).size).toBe(samples.length);
  const config = { extends: join(ROOT, "tsconfig.json"), include: [".", join(ROOT, "test/language/types")] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));

  const { files, errors } = typeCheck(folder);
  expect(errors).toEqual([]);
  for (const path of ["combinators.test-d.ts", ...samples.map((sample) => sample.path)])
    expect(files.join("\n")).toContain(path);
});

const runnable = samples.filter(({ code, output }) => output !== undefined || code.match(SHOWN));

test("every sample of the tutorial is run, or compiled", () => {
  const idle = samples.filter((sample) => sample.path.includes("tutorial") && !runnable.includes(sample));
  expect(idle.map(({ file }) => file)).toEqual(["settings.ts"]);
});

test.for(runnable)("$path gives what it shows", async ({ path, code, output }) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const file = join(folder, path.replace(/\.ts$/, ".run.ts"));
  writeFileSync(file, `import { expect } from "vitest";${code.replace(SHOWN, "$1expect($2).toEqual($3);")}`);
  expect.assertions((code.match(SHOWN)?.length ?? 0) + 1);
  await importFile(file);
  expect(log.mock.calls.map((values) => format(...values)).join("\n")).toBe(output ?? "");
});
