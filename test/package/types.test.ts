// The types of a generated module stand without the grammar, and are exactly the grammar's.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { STRICTEST } from "../../compiler/emit/suppress.js";
import { firstError, programMaker } from "../../compiler/emit/types/program.js";
import { compile, formatDiagnostic } from "../../compiler/index.js";
import { project } from "../support/compile.js";

const PRELUDE = `import { char, digit, lazy, position, seq, Either, type Parser, type Value } from "chervil";\n`;
const TSCONFIG = JSON.stringify({
  compilerOptions: { lib: ["es2022"], types: [], paths: { "@/*": ["./*"] } },
});

async function build(files: Record<string, string>, output = "out/parser.ts") {
  const folder = project({ "tsconfig.json": TSCONFIG, "out/.keep": "", ...files });
  const grammar = ["grammar.ts", "grammar.js"].map((name) => join(folder, name)).find(existsSync);
  const result = await compile(grammar, { output: join(folder, output) });
  writeFileSync(join(folder, output), result.code);
  const messages = result.diagnostics.map((each) =>
    formatDiagnostic(each).replace(/\S*project-\w+[\\/]/g, ""),
  );
  /** The first type error in some code beside the grammar, or in the output. */
  const errorIn = (code: string) => {
    const [file, config] = [join(folder, "use.ts"), join(folder, "tsconfig.json")];
    const options = { ...STRICTEST, declaration: true, paths: { "@/*": [join(folder, "*")] } };
    const program = programMaker({ file: config, isReferenced: false, options })(new Map([[file, code]]));
    const sources = [file, join(folder, output)].map((each) => program.getSourceFile(each));
    return (firstError(program, sources) ?? program.getDeclarationDiagnostics(sources[0])[0])?.messageText;
  };
  return { ...result, folder, messages, errorIn };
}

/** Code whose type error names an export that has one type in the grammar, and another in the output. */
const areSame = (names: string[]) => `
  import type { Value } from "chervil";
  import type * as grammar from "./grammar.js";
  import type * as compiled from "./out/parser.js";
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  type Differs<Name extends keyof typeof compiled & keyof typeof grammar> =
    Same<Value<(typeof grammar)[Name]>, Value<(typeof compiled)[Name]>> extends true ? never : Name;
  declare const differing: ${names.map((name) => `Differs<"${name}">`).join(" | ")};
  export const none: never = differing;`;

describe("written out", () => {
  const CASES = {
    inferred: `seq(digit, char("-").optional()).map(([a, b]) => ({ a, "b c": [b, 1n] as const }))`,
    recursive: `digit.map((): Tree<string> => ({ item: "", rest: [] }))`,
    merged: `digit.map((): Merged => ({ a: 1, b: 2, item: 3, rest: [] }))`,
    chervils: `seq(digit.withSpan(), position, digit.map((c) => Either.right(c)), json)`,
    clashing: `digit.map((): [Result, Run, ast.Result] => [{ mine: 1 }, "run", { theirs: 1 }])`,
    fromValues: `digit.map((): Derived => ({ op: "+", ops: [], inner: "1" }))`,
    imported: `digit.map((): [Renamed, ast.Space.Inner, import("./ast.js").Shape, Default] => null!)`,
    nominal: `digit.map(() => ({ leaf: new ast.Leaf(), kind: ast.Kind.A as const, end: ast.END as typeof ast.END, [ast.END]: 1 }))`,
    unexported: `digit.map(ast.makeHidden)`,
    fromPart: `token`,
    packaged: `digit.map((): [Money, Ambient, Everywhere] => null!)`,
    globals: `digit.map((): [Map<string, Date>, Intl.Collator, Record<string, Uint8Array>] => null!)`,
    ownClass: `digit.map((c) => new Box(c))`,
    generic: `digit.map((): Pairs<{ a: 1 }> => null!)`,
    local: `(() => { interface Local { a: 1 } return digit.map((): Local => ({ a: 1 })); })()`,
    Same: `digit.map((): Same => ({ same: 1 }))`,
  };
  let built: Awaited<ReturnType<typeof build>>;
  beforeAll(async () => {
    built = await build({
      "node_modules/money/index.d.ts": "declare class Money { private cents: number } export = Money;",
      "node_modules/money/package.json": "{}",
      "globals.d.ts": "interface Everywhere { here: 1 }",
      "ambient.d.ts": "export interface Ambient { a: 1 }",
      "shape.ts": "export type Shape = 'round' | 'square';",
      "ast.ts": `export type { Shape } from "./shape.js";
        export interface Node { type: string }
        export interface Result { theirs: 1 }
        export default interface Thing { thing: 1 }
        export namespace Space { export interface Inner { inner: 1 } }
        export class Leaf { #brand = 1; get brand() { return this.#brand; } }
        export enum Kind { A, B }
        export const END = Symbol();
        interface Hidden { node: Node }
        export const makeHidden = (type: string): Hidden => ({ node: { type } });`,
      "part.ts": `${PRELUDE}export interface Token { text: string }
        export const token = digit.map((text): Token => ({ text }));`,
      "grammar.ts": `${PRELUDE}import { json } from "chervil/grammars/json";
        import type Money from "money";
        import type { Ambient } from "./ambient.js";
        import * as ast from "./ast.js";
        import type { Node as Renamed } from "@/ast";
        import type Default from "./ast.js";
        import { token } from "./part.js";
        /** A tree of items. */
        export interface Tree<T extends string | number = string> { item: T; rest: Tree<T>[] }
        export interface Same { same: 1 }
        interface Merged extends Tree<number> { a: 1 }
        interface Merged { b: 2 }
        export interface Result { mine: 1 }
        type Run = "run";
        const OPS = ["+", "-"] as const;
        type Op = (typeof OPS)[number];
        type Derived = { op: Op; ops: (typeof OPS)[number][]; inner: Value<typeof digit>; next?: Derived };
        type Pairs<T> = { [K in keyof T]: T[K] extends infer V ? [K, V] : never };
        class Box<T> {
          readonly item: T;
          note?: string;
          constructor(item: T) { this.item = item; }
          get size() { return 1; }
          *[Symbol.iterator]() { yield this.item; }
        }
        ${Object.entries(CASES)
          .map(([name, code]) => `export const ${name} = ${code};`)
          .join("\n")}`,
    });
  });

  test("with no warning, and no import of Chervil or of a file that needs it", () => {
    expect(built.messages).toEqual([]);
    const specifiers = [...built.code.matchAll(/^import .* from "(.*)"/gm)].map(([, each]) => each);
    expect([...new Set(specifiers)].sort()).toEqual(["../ambient.js", "../ast.js", "../shape.js", "money"]);
  });

  test("each is the grammar's own type", () => {
    expect(built.errorIn(areSame(Object.keys(CASES)))).toBeUndefined();
  });

  test("the grammar's exported types are exported, and a user's declarations can name the rest", () => {
    // No declaration can name a symbol key that its own file does not import.
    const wrappers = Object.keys(CASES).map(
      (name) => `export const ${name} = compiled.${name}.parseOrThrow("");`,
    );
    const code = `import * as compiled from "./out/parser.js";
      export const mine: [compiled.Tree, compiled.Result, compiled.Same] = [{ item: "", rest: [] }, { mine: 1 }, { same: 1 }];
      ${wrappers.filter((each) => !each.includes("nominal")).join("\n")}`;
    expect(built.errorIn(code)).toBeUndefined();
  });

  test("a file that holds only types is watched", () => {
    expect(built.dependencies).toContain(join(built.folder, "shape.ts"));
  });
});

test("declarations keep doc comments, and hold a private enum", async () => {
  const source = `${PRELUDE}enum Kind { A = "a", B = 2 }
    /** One sign. */
    export interface Sign { kind: Kind.A | Kind[] }
    export const p = digit.map((): Sign => ({ kind: Kind.A }));`;
  const { messages, declarations, code } = await build({ "grammar.ts": source }, "out/parser.mjs");
  expect(messages).toEqual([]);
  expect(declarations).toMatch(/\/\*\* One sign\. \*\/\nexport interface Sign \{\s+kind: pTypes\.Kind\.A /);
  expect(declarations).toMatch(/enum Kind \{\s+A = "a",\s+B = 2\s+\}/);
  expect(declarations + code).not.toMatch(/^import /m);
});

test("a parser under two names, one of them default, imports only the types that it uses", async () => {
  const { messages, errorIn } = await build({
    "ast.ts": "export interface Wide { n: number }",
    "grammar.ts": `${PRELUDE}import type { Wide } from "./ast.js";
      const p = digit.map((c) => ({ n: +c })).withSpan();
      export default p;
      export const wide: Parser<{ value: Wide }> = p;`,
  });
  expect(messages).toEqual([]);
  expect(errorIn(areSame(["default"]))).toBeUndefined();
});

test("a grammar in JavaScript has the types that TypeScript infers, and those of its JSDoc", async () => {
  const { messages, errorIn } = await build({
    "grammar.js": `import { digit } from "chervil";
      /** @typedef {{ n: number, next: List | null }} List */
      export const p = digit.map((c) => /** @type {List} */ ({ n: +c, next: null }));`,
  });
  expect(messages).toEqual([]);
  expect(errorIn(areSame(["p"]))).toBeUndefined();
});

describe("taken from the grammar, with a warning", () => {
  const CASES = {
    secretive: [
      "digit.map(() => new Secret())",
      /a copy of Secret would be another type\. Export Secret from/,
    ],
    enumerated: ["digit.as(Kind.A)", /a copy of Kind would be another type/],
    branded: ["digit.map((c) => c as Id)", /a copy of brand would be another type/],
    endless: [
      "digit.map(() => { const make = () => ({ make }); return make(); })",
      /holds itself|copy of make/,
    ],
    outer: ["boxed(digit)", /not the same type when written out/],
  } as const;
  let built: Awaited<ReturnType<typeof build>>;
  beforeAll(async () => {
    built = await build({
      "grammar.ts": `${PRELUDE}export class Secret { private kept = 1; }
        export enum Kind { A, B }
        declare const brand: unique symbol;
        type Id = string & { [brand]: true };
        function boxed<T>(p: Parser<T>) { interface Box { item: T } return p.map((item): Box => ({ item })); }
        export const plain = digit;
        ${Object.entries(CASES)
          .map(([name, [code]]) => `export const ${name} = ${code};`)
          .join("\n")}`,
    });
  });

  test.each(Object.entries(CASES))("%s", (name, [, reason]) => {
    const line = 8 + Object.keys(CASES).indexOf(name);
    const warning = built.messages.find((each) => each.includes(`type of ${name} `));
    expect(warning).toMatch(new RegExp(`^grammar\\.ts:${line}:\\d+: warning: `));
    expect(warning).toMatch(reason);
  });

  test("but only where it has to be, and exact all the same", () => {
    expect(built.errorIn(areSame(Object.keys(CASES)))).toBeUndefined();
    expect(built.messages).toHaveLength(Object.keys(CASES).length);
    expect(built.code).toContain("export const plain: Runner<string> =");
  });

  test("where an error has left a type unknown", async () => {
    const { messages, code } = await build({
      "grammar.ts": `${PRELUDE}export const p = digit.map((c) => Buffer.from(c));`,
    });
    expect(messages).toEqual([
      expect.stringMatching(/type error: Cannot find name 'Buffer'[^]*→ grammar\.ts:2:35/),
    ]);
    expect(code).toContain("Runner<Value<typeof grammar.p>>");
  });
});
