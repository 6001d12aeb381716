import { join } from "node:path";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { STRICTEST } from "../../../compiler/emit/suppress.js";
import { compileFile, project } from "../../support/compile.js";
import * as grammar from "./fixtures/callbacks.js";

const { compiled, code, output } = await compileFile(join(import.meta.dirname, "fixtures/callbacks.ts"), {
  typeCheck: true,
});

describe("a compiled parser gives the interpreter's value", () => {
  test.each(Object.entries(grammar))("%s", (name, parser) => {
    expect(compiled[name].parseOrThrow("ab")).toStrictEqual(parser.parseOrThrow("ab"));
  });
});

test("private things are copied, so nothing is imported", () => {
  expect(code.match(/^import (?!type).*/gm)).toBeNull();
});

test("a small body is inlined, and its tuple is never built", () => {
  expect(code).toMatch(/\{ first: .*, second: .* \}/);
  expect(code).not.toContain("[first, second]");
});

test("a large body takes the parts of its tuple as parameters", () => {
  expect(code).toContain("(left: any, right: any) => {\n  const joined");
});

test("an operand of satisfies stays grouped", async () => {
  const source = `import { anyChar } from "chervil";
    export const p = anyChar.map((c) => 1 + c.length satisfies number * 3);`;
  const file = join(project({ "grammar.ts": source }), "grammar.ts");
  const { compiled } = await compileFile(file, { output: join(project(), "out.mjs") });
  expect(compiled.p.parseOrThrow("a")).toBe(6);
});

test("text cannot end a script or a line", () => {
  expect(code).not.toMatch(/<\/script|\u2028/);
});

test("the module passes the strictest tsc, with the grammar's own types", () => {
  const paths = { chervil: [join(import.meta.dirname, "../../../src/index.ts")] };
  const options = {
    ...STRICTEST,
    paths,
    erasableSyntaxOnly: false,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const host = ts.createCompilerHost(options);
  host.getDefaultLibLocation = () => join(import.meta.dirname, "../../../node_modules/typescript/lib");
  const program = ts.createProgram([output], options, host);
  const faults = program.getSemanticDiagnostics(program.getSourceFile(output));
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
});
