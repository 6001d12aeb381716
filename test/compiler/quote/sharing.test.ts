import { expect, test } from "vitest";
import { compileSource, diagnose } from "../../support/compile.js";

const PRELUDE = `import { anyChar, char, choice, digit, pure, regex, satisfy, seq, string } from "chervil";\n`;

const importsOf = (code: string) => code.match(/^import (?!type).*/gm) ?? [];

test("functions and patterns that an export only calls or matches with are copied", async () => {
  const { compiled, grammar, code, diagnostics } = await compileSource(`${PRELUDE}
    const add = (a: number, b: number) => a + b;
    const OPS = { "+": add };
    const WORD = /\\w/;
    const PATTERNS = [WORD];
    export const SPACE = /\\s/;
    const apply = (f, a, b) => f(a, b);
    export const total = (list) => list.reduce(add) + apply(add, 1, 2) + add.call(null, 1, 2);
    export function evaluate(op) { const f = OPS[op] ?? add; if (f === undefined) throw 0; return f(1, 2); }
    export function each() { for (const [name, f] of Object.entries(OPS)) console.log(name, f(1, 2)); }
    export const clean = (text) => PATTERNS.some((re) => re.test(text)) && text.replace(WORD, WORD.source);
    export const p = seq(anyChar.map((c) => [OPS[c](1, 2), c.split(SPACE), SPACE.test(c)]), pure(WORD), pure(add).map((f) => [f].length));`);
  expect(compiled.p.parse("+")).toEqual(grammar.p.parse("+"));
  expect([importsOf(code), diagnostics]).toEqual([[], []]);
});

test("what a builder only puts into parsers is copied", async () => {
  const { compiled, code } = await compileSource(`${PRELUDE}
    class Token { constructor(public text: string, public info?: unknown) {} }
    const INFO = { a: { level: 1 } };
    const NIL = Symbol();
    const WORD = /\\w/;
    const isWord = (c) => WORD.test(c);
    const make = (text) => { const token = new Token(text, INFO[text]); token.text += ""; return token; };
    export function keyword(w) { const token = new Token(w); return string(w).as(token); }
    export function operator(w) { const info = INFO[w]; return string(w).map((text) => ({ text, info })); }
    export const operators = () => choice(...Object.entries(INFO).map(([w, info]) => string(w).as(info)));
    export const word = () => satisfy(isWord).or(regex(WORD)).map(make).optional(NIL);
    export const both = (w) => ({ first: char(w).as(make(w)), second: pure(isWord) });
    export const p = anyChar.map((c) => [make(c), INFO[c], NIL, WORD, isWord]);`);
  expect(compiled.p.parseOrThrow("a")[1]).toEqual({ level: 1 });
  expect(importsOf(code)).toEqual([]);
});

test("an exported pattern used as a value is imported, as is a function that gives out a private one", async () => {
  const { compiled, grammar } = await compileSource(`${PRELUDE}
    export const R = /a/;
    const add = () => 1;
    export const pick = () => add;
    export const p = seq(anyChar.as(R), pure(0).map(() => pick()));`);
  const [pattern, fn] = compiled.p.parseOrThrow("a");
  expect(pattern).toBe(grammar.R);
  expect(fn).toBe(grammar.pick());
});

test("a copy keeps its name", async () => {
  const { compiled } = await compileSource(`${PRELUDE}
    function run() {}
    const pos = () => 1, c = function () {}, input = class {};
    class Run {}
    const table = { minus: () => 1, plus() {} };
    const list = [run, pos, c, input, Run, table.minus, table.plus, pos.bind(null), () => 2];
    export const p = anyChar.map(() => [pos(), pos.name, ...list.map((f) => f.name)].join());`);
  expect(compiled.p.parseOrThrow("a")).toBe("1,pos,run,pos,c,input,Run,minus,plus,bound pos,");
});

test.each([
  ["a table", "const rules = { a: digit.many() }; export const p = anyChar.map((k) => §rules[k].parse(k));"],
  [
    "a table of primitives",
    "const rules = [digit]; export const p = anyChar.map((k) => §rules[+k].parse(k));",
  ],
  ["a combinator", "export const p = anyChar.map((k) => §string(k).parse(k));"],
])("a parser from %s warns of the interpreter", async (_, source) => {
  const place = `grammar.ts:2:${source.indexOf("§") + 1}`;
  expect(await diagnose(PRELUDE + source.replace("§", ""))).toEqual([
    expect.stringMatching(new RegExp(`^${place}: warning: .* imports the interpreter`)),
  ]);
});

test.each([
  ["a comment", "/* like JSON.parse(text) */"],
  ["a string", '"p.parse(text)";'],
  ["a global's method", 'JSON.parse("1");'],
  ["another object's method", "format.parse(w);"],
])("a builder with %s that names parse runs no parser", async (_, statement) => {
  const { compiled, grammar } = await compileSource(`${PRELUDE}
    class Token { constructor(public text: string) {} }
    const format = { parse: (text) => text };
    export function keyword(w) { ${statement} return string(w).as(new Token(w)); }
    export const p = keyword("if");`);
  expect(compiled.p.parse("if")).toEqual(grammar.p.parse("if"));
});
