import { describe, expect, onTestFinished, test } from "vitest";
import { compileSource } from "../../support/compile.js";

const PRELUDE = `import { anyChar, char, choice, digit, lazy, newRegister, pure, satisfy, seq, string, takeWhile } from "chervil";
const all = takeWhile(/[^]/);
`;

const importsOf = (code: string) => code.match(/^import (?!type).*/gm) ?? [];

describe("other modules", async () => {
  const { compiled, grammar, code } = await compileSource(
    `${PRELUDE}
    import { basename } from "node:path";
    import * as os from "os";
    import fallback, { Leaf, KINDS, TABLE, Colour, bump, count, shout as loud, "two words" as two } from "./lib/util.js";
    import * as util from "@/util";
    import data from "./data.json";
    import { Token, tokenOf, wrap } from "tokens";
    import legacy from "legacy";
    export const builtIn = seq(all.map(basename), pure(0).map(() => os.EOL));
    export const named = all.map((text) => loud(text) + fallback(text) + util.shout(text) + data.mark);
    export const quotedName = all.map((text) => two(text));
    export const direct = all.map(loud);
    export const leaf = all.map((text) => new Leaf(text));
    export const underExport = seq(all.as(KINDS.word), pure(TABLE.get("k")));
    export const colour = all.map(() => Colour.Red + util.Colour.Red);
    export const live = all.map(() => { const before = count; bump(); return count - before; });
    export const shadowed = all.map((shout) => loud(shout));
    export const packaged = tokenOf(all).map((token) => [token instanceof Token, token.text]);
    export const closure = all.map(wrap("*"));
    export const commonJs = seq(all.map(legacy.twice), pure("x").map((text) => legacy.twice(text)));`,
    {
      "tsconfig.json": JSON.stringify({
        compilerOptions: { paths: { "@/*": ["./lib/*"], chervil: ["../../../src/index.ts"] } },
      }),
      "data.json": '{ "mark": "!" }',
      "lib/util.ts": `
        export class Leaf { constructor(public text: string) {} }
        export const KINDS = { word: Symbol("word") };
        export const TABLE = new Map([["k", { deep: true }]]);
        export const enum Colour { Red = 3 }
        export let count = 0;
        export const bump = () => count++;
        export const shout = (text: string) => text.toUpperCase();
        const twice = (text: string) => text + text;
        export { twice as "two words" };
        export default function (text: string) { return text + "?"; }`,
      "node_modules/tokens/package.json": '{ "name": "tokens", "type": "module", "exports": "./index.js" }',
      "node_modules/tokens/index.js": `
        import { Token, trim } from "./inner.js";
        export { Token };
        export const wrap = (mark) => (text) => mark + trim(text) + mark;
        export const tokenOf = (parser) => parser.map((text) => new Token(trim(text)));`,
      "node_modules/tokens/inner.js": `
        export class Token { constructor(text) { this.text = text; } }
        export const trim = (text) => text.trim();`,
      "node_modules/legacy/package.json": '{ "name": "legacy" }',
      "node_modules/legacy/index.js": "exports.twice = function (text) { return text + text; };",
    },
  );

  test.each(Object.keys(grammar))("%s", (name) => {
    expect(compiled[name].parseOrThrow("a/b")).toStrictEqual(grammar[name].parseOrThrow("a/b"));
  });

  test("what lies under an export keeps its identity", () => {
    expect(compiled.underExport.parseOrThrow("")[1]).toBe(grammar.underExport.parseOrThrow("")[1]);
  });

  test("paths are rebased, packages keep their names, and their insides are copied", () => {
    const specifiers = new Set(importsOf(code).map((line) => /"([^"]*)";$/.exec(line)![1]));
    expect([...specifiers]).toEqual(["../lib/util.js", "legacy", "node:os", "node:path", "tokens"]);
    expect(code).not.toMatch(/import .*Colour/);
  });
});

describe("the grammar's own exports", () => {
  test("a thing with identity is imported, as is a function that needs a private one", async () => {
    const { compiled, grammar } = await compileSource(`${PRELUDE}
      export class Leaf {}
      export const NIL = Symbol("nil");
      class Secret {}
      export const hide = () => new Secret();
      export const isSecret = (value: unknown) => value instanceof Secret;
      let calls = 0;
      export const tick = () => ++calls;
      export const p = seq(all.map(() => new Leaf()), pure(NIL), pure(0).map(hide), pure(0).map(tick), pure(hide));`);
    const [leaf, nil, secret, calls, fn] = compiled.p.parseOrThrow("");
    expect([leaf instanceof grammar.Leaf, nil, grammar.isSecret(secret)]).toEqual([true, grammar.NIL, true]);
    expect([grammar.tick(), fn]).toEqual([calls + 1, grammar.hide]);
  });

  test("called functions, data that is only read, and parsers that are run need no import", async () => {
    const { compiled, code } = await compileSource(`${PRELUDE}
      const KEYWORDS = new Set(["if"]);
      const LEVELS = { "+": { level: 1 } };
      class Token { constructor(public text: string) {} }
      export const LIMIT = 3;
      export function isKeyword(word: string) { return KEYWORDS.has(word); }
      export const levelOf = (op: "+") => LEVELS[op].level;
      export const keyword = (word: string) => string(word).as(new Token(word));
      export const token = (p: typeof all) => p.map((text) => new Token(text));
      export const number = digit.many1().text().map(Number);
      const rules = { letters: anyChar.many() };
      export const p = token(keyword("if").text()).map(({ text }) => [isKeyword(text), KEYWORDS.size, LEVELS["+"].level, LIMIT]);
      export const nested = all.map((text) => [number.parseOrThrow(text), rules.letters.parse(text), digit.parsePrefix(text).ok]);`);
    expect(compiled.p.parseOrThrow("if")).toEqual([true, 1, 1, 3]);
    expect(compiled.nested.parseOrThrow("12")).toEqual([12, { ok: true, value: ["1", "2"] }, true]);
    expect(Object.keys(compiled).sort()).toEqual(["nested", "number", "p"]);
    expect(importsOf(code)).toEqual([]);
  });

  test("the grammar is imported for its effect if loading it changes another module", async () => {
    const { code, diagnostics } = await compileSource(
      `${PRELUDE} import { define, lookUp } from "./units.js"; define("k", 1000); export const p = all.map(lookUp);`,
      {
        "units.ts": `const units = new Map();
          export const define = (name: string, size: number) => units.set(name, size);
          export const lookUp = (name: string) => units.get(name);`,
      },
    );
    expect(importsOf(code)).toContain('import "../grammar.js";');
    expect(diagnostics).toMatchObject([
      { severity: "warning", reason: expect.stringContaining("lookUp of units.ts") },
    ]);
  });
});

test("the grammar is imported for its effect if it sets a global that a callback uses", async () => {
  onTestFinished(() => void Reflect.deleteProperty(globalThis, "SCALE"));
  const { code } = await compileSource(
    `${PRELUDE} globalThis.SCALE = 2; export const p = all.map((text) => +text * SCALE);`,
  );
  expect(importsOf(code)).toEqual(['import "../grammar.js";']);
});

describe("flatMap", async () => {
  const { compiled, grammar, code } = await compileSource(`${PRELUDE}
    import * as C from "chervil";
    import { createLexer } from "chervil/lexer";
    const lexer = createLexer({});
    const nest = choice(char("x").as({ leaf: true }), lazy(() => nest).between(char("("), char(")"))).label("nest");
    const count = digit.map(Number);
    const arms = { a: nest, b: satisfy((c) => c > "m") };
    const counter = newRegister(pure(0), (n) => char("x").next(n.modify((k) => k + 1)).many().next(n.get));
    const double = C.LAM_S((x) => C.APP_H((text: string) => text + text, x));
    export const repeated = count.flatMap((n) => nest.repeat({ min: n, max: n }));
    export const combinators = count.flatMap((n) => C.take(n).map(double).skip(C.eof).or(string("?")));
    export const table = anyChar.flatMap((key) => arms[key] ?? C.fail("no arm"));
    export const asValue = anyChar.as(nest).flatMap((p) => p);
    export const registers = seq(counter, anyChar.flatMap(() => counter));
    export const symbols = anyChar.flatMap((c) => lexer.lexeme.symbol(c).next(all));
    export const tokens = anyChar.flatMap((c) => lexer.lexeme(char(c)).next(lexer.lexeme.natural.decimal.safe));`);

  test.each(Object.keys(grammar))("%s", (name) => {
    const inputs = ["2x(x)", "2x(x", "2ab", "a((x))", "bz", "ba", "xx-xxx", "aa 12", ""];
    const results = inputs.map((input) => compiled[name].parse(input));
    expect(results).toEqual(inputs.map((input) => grammar[name].parse(input)));
    expect(results.some(({ ok }) => ok)).toBe(true);
  });

  test("only the public entries are imported", () => {
    expect(importsOf(code).map((line) => /"(.*)"/.exec(line)![1])).toEqual(["chervil", "chervil/dynamic"]);
  });
});
