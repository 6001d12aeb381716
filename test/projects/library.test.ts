// A library that publishes its generated module, and not its grammar.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { CHERVIL, home, NODE, tsc, userProject } from "./project.js";

const compilerOptions = {
  module: "nodenext",
  target: "es2022",
  strict: true,
  skipLibCheck: false,
  types: [],
};

const SOURCES = {
  "tsconfig.json": {
    compilerOptions: { ...compilerOptions, declaration: true, rootDir: "src", outDir: "dist" },
    files: ["src/index.ts"],
  },
  "src/ast.ts":
    "export class Name { constructor(private readonly text: string) {} toString() { return this.text; } }",
  "src/grammar.ts": `import { char, choice, digit, lazy, letter, type Parser, type Span } from "chervil";
    import { Name } from "./ast.js";
    export type Item = number | Span<Name> | Item[];
    export const item: Parser<Item> = choice(
      digit.map(Number),
      letter.map((text) => new Name(text)).withSpan(),
      lazy(() => item).many().between(char("("), char(")")),
    );`,
  "src/index.ts": `import { item } from "./parser.js";
    export { Name } from "./ast.js";
    export { item, type Item } from "./parser.js";
    export const parse = (text: string) => item.parse(text);`,
};

test.each([
  ["TypeScript", "src/parser.ts"],
  ["JavaScript", "src/parser.js"],
])("a module in %s has exact types for a user without Chervil", async (_, output) => {
  const library = userProject({
    ...SOURCES,
    "package.json": {
      name: "items",
      type: "module",
      exports: "./dist/index.js",
    },
  });
  expect(await library.run(CHERVIL, "compile", "src/grammar.ts", "-o", output)).toBe("");
  await library.run(...tsc("typescript"));
  // tsc passes on neither JavaScript nor declarations.
  if (output.endsWith(".js"))
    for (const name of ["parser.js", "parser.d.ts"])
      library.write(`dist/${name}`, library.read(`src/${name}`));

  const user = userProject(
    {
      "tsconfig.json": { compilerOptions },
      "main.ts": `import { item, Name, parse, type Item } from "items";
        type Wanted = number | { value: Name; start: number; end: number } | Wanted[];
        const value = item.parseOrThrow("(1a)");
        const both: [Wanted, Item] = [value, value as Wanted];
        // @ts-expect-error -- so it is not any
        value.length;
        const result = parse("(");
        const line: number = result.ok ? 0 : result.error.line;
        console.log(JSON.stringify([both[0], line]));`,
    },
    home,
  );
  for (const path of ["package.json", "dist"])
    cpSync(library.at(path), user.at(`node_modules/items/${path}`), { recursive: true });
  expect((await user.attempt(NODE, "-e", 'require.resolve("chervil")')).status).toBe(1);
  await user.run(...tsc("typescript"));
  expect(await user.run(NODE, "main.js")).toBe('[[1,{"value":{"text":"a"},"start":2,"end":3}],1]\n');
});
