import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { STRICTEST } from "../../compiler/emit/suppress.js";
import { compileFile } from "../support/compile.js";

const modulesIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith(".ts"));
const textOf = (name: string) => readFileSync(resolve("generated", name), "utf8");
const gzippedSize = (code: string) =>
  gzipSync(transformSync(code, { loader: "ts", format: "esm", minify: true }).code).length;
const NAMES = modulesIn("grammars");

test("each bundled grammar has its module, and there is no other", () => {
  expect(modulesIn("generated")).toEqual(NAMES);
});

test("the JSON module imports nothing at run time", () => {
  expect(textOf("json.ts").match(/^import (?!type ).*|\b(import|require)\(/gm)).toBeNull();
});

test.each([
  ["json.ts", 9_000],
  ["toml.ts", 16_000],
])("%s is at most %i bytes, minified and gzipped", (name, budget) => {
  expect(gzippedSize(textOf(name))).toBeLessThanOrEqual(budget);
});

test.each([
  ["two-digits.ts", 5_000],
  ["graphql.ts", 13_000],
  ["es5.ts", 24_000],
])("the module for the benchmark's %s is at most %i bytes, minified and gzipped", async (name, budget) => {
  const { code } = await compileFile(resolve("bench/grammars", name));
  expect(gzippedSize(code)).toBeLessThanOrEqual(budget);
});

describe("a bundled module", () => {
  const options = {
    ...STRICTEST,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: {
      chervil: [resolve("src/index.ts")],
      "chervil/*": [resolve("src/*/index.ts"), resolve("src/*.ts")],
    },
  };
  const host = ts.createCompilerHost(options);
  host.getDefaultLibLocation = () => resolve("node_modules/typescript/lib");
  const program = ts.createProgram(
    NAMES.map((name) => resolve("generated", name)),
    options,
    host,
  );

  test.each(NAMES)("%s suppresses no type error", (name) => {
    expect(textOf(name).match(/@ts-.*\n.*/g)).toBeNull();
  });

  test("its helpers pass under plain strict too, which is what a project with no tsconfig may have", () => {
    const files = modulesIn("src/runtime").map((name) => resolve("src/runtime", name));
    const plain = ts.createProgram(files, { ...options, noUncheckedIndexedAccess: false }, host);
    expect(ts.getPreEmitDiagnostics(plain).map((fault) => ts.formatDiagnostic(fault, host))).toEqual([]);
  });

  test.each(NAMES)("%s passes the strictest tsc", (name) => {
    const faults = ts.getPreEmitDiagnostics(program, program.getSourceFile(resolve("generated", name)));
    expect(faults.map((fault) => ts.formatDiagnostic(fault, host))).toEqual([]);
  });
});
