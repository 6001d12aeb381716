// Uses of private things that the first release compiled, rightly. To refuse one would break a user's build.
import { expect, test } from "vitest";
import { compileSource } from "../../support/compile.js";

const PRELUDE = 'import { anyChar, choice, pure, seq, string } from "chervil";\n';

/** A private value `T`, and an expression of it and of the key `k` that changes nothing. */
const READS = [
  ['[["a"], ["b"]]', "T.flat().join()"],
  ['[["a"], [["b"]]]', "T.flat(2).map((w) => w.toUpperCase()).join()"],
  ['{ x: ["a"], y: ["b"] }', "Object.values(T).flat().join()"],
  ['["a", "b"]', 'T.toSpliced(0, 1).join() + T.with(0, "c").join() + T.toLocaleString()'],
  ['["a", "b"]', "T.map((...args) => args[0]).join()"],
  ['["a", "b"]', "T.filter((x, i, all) => all.indexOf(x) === i).join()"],
  ['["a", "b"]', "JSON.stringify({ a: 1, c: 2 }, T)"],
  ['["a", "b"]', '(() => { let w, s = ""; for (w of T) s += w; return s; })()'],
  ['["a"]', '(() => { const o = { s: "" }; o.s += T; return o.s; })()'],
  ['["a"]', "String.raw`${T}`"],
  ['[{ n: "a" }]', "String(T.includes(k))"],
  ['new Set(["a"])', '[...(T.union?.(new Set("b")) ?? [])].join()'],
  ['new Set([{ n: "a" }])', "T.values().next().value.n"],
  ['{ a: ["a"], b: { c: 1 }, c: /x/ }', "T[k].join()"],
  ['{ a: "a", b: ["x"] }', "T[k].toUpperCase()"],
  ['{ a: { n: "a" } }', "(() => { let best; [k].forEach((w) => { best = T[w]; }); return best.n; })()"],
  ['{ a: { n: "a" } }', "(() => { const spec = { k, all: [T.a] }; return spec.k.toUpperCase(); })()"],
  ['{ n: 1, *[Symbol.iterator]() { yield "a"; } }', "[...T].join() + T.n"],
  ["class { constructor() { this.x = 1; } static twice(k) { return k + k; } }", "T.twice(k)"],
  ['class U { static S = "s"; static a(k) { return U.b(k) + this.S; } static b(k) { return k; } }', "T.a(k)"],
  ["class U { constructor(public k) {} static of(k) { return new U(k); } }", "T.of(k).k"],
];

async function expectStandalone(source: string, texts = ["a"]) {
  const { compiled, grammar, code, diagnostics } = await compileSource(PRELUDE + source);
  const results = (parser) => texts.map((text) => parser.parseOrThrow(text));
  expect(results(compiled.p)).toEqual(results(grammar.p));
  expect([code.match(/^import (?!type).*/gm), diagnostics]).toEqual([null, []]);
}

test.each([
  ["an exported function", (use) => `(k) => ${use}`],
  ["an exported builder", (use) => `(k) => { const word = ${use}; return string(word); }`],
])("a callback and %s may both read a private table", async (_, exported) => {
  const uses = READS.map(([, use], i) => use.replace(/\bT\b/g, `T${i}`));
  await expectStandalone(`
    ${READS.map(([value], i) => `const T${i} = ${value}; export const f${i} = ${exported(uses[i])};`).join("\n")}
    export const p = anyChar.map((k) => [${uses.join(", ")}]);`);
});

test("an export may give a parser a named callback that changes private state", () =>
  expectStandalone(
    `class Ids { static count = 0; static next() { return Ids.count++; } }
    const log = [];
    let serial = 0;
    function makeNode(value) { return { value, id: Ids.next(), serial: serial++, size: log.push(value) }; }
    export const node = (p) => p.map(makeNode);
    export const keyword = (word) => string(word).map(makeNode);
    export const p = seq(node(anyChar), keyword("b"), anyChar.map(makeNode));`,
    ["abc", "xbz"],
  ));

test("an exported function that searches a private table is copied", () =>
  expectStandalone(`const T = [{ n: 1 }];
    export const has = (x) => T.includes(x);
    export const p = anyChar.map((c) => has(c));`));

test("a builder may spell out a table of operators", () =>
  expectStandalone(`const OPS = [["+", (a, b) => a + b]];
    export const operator = () => choice(...OPS.flat().filter((x) => typeof x === "string").map(string));
    export const p = anyChar.map(() => OPS[0][1](1, 2));`));

test("a builder may read what its helpers return, and change what they make", () =>
  expectStandalone(`const T = ["a"], log = [];
    const get = () => T, copy = () => [...T], start = () => ({ table: T, seen: [] }), getLog = () => log;
    export function word(w) {
      const state = start(), localLog = () => log;
      state.seen.push(w);
      return string(copy().sort()[0]).as(get()).map(() => getLog().push(w) + localLog().push(w));
    }
    export const p = seq(word("a"), pure(0).map(() => [T, log.length]));`));

test("a builder may call the methods of what its helpers return, if those change nothing private", () =>
  expectStandalone(`class Table { rows = new Map([["a", { n: 1 }]]); find(w) { return this.rows.get(w); } }
    const T = new Table(), DEFAULTS = { tags: ["a"], make: (w) => w }, EPOCH = new Date(0);
    const table = () => T, epoch = () => EPOCH, settings = (own) => ({ ...DEFAULTS, seen: [], ...own });
    const counter = () => ({ T, n: 0, next() { return this.n++ || ({ ...this }).next(); } });
    export function word(w) {
      const all = settings({});
      all.seen.push(all.make(w));
      return string(w).as(table().find(w).n + counter().next() + epoch().getTime());
    }
    export const p = anyChar.map(() => [T.rows.size, DEFAULTS.tags.length, +EPOCH]);`));

test("a builder may assign a variable that starts as a private table", () =>
  expectStandalone(`const T = ["a"];
    let words = T;
    export function first(others) { words = others; return string(words[0]); }
    export const p = anyChar.map((c) => T.includes(c));`));

test.each([
  ["an export", "T.map((x, i, all) => size(all))", "T.length"],
  ["a callback", "T.length", "T.map((x, i, all) => size(all))"],
])("%s may lend a table to an imported function, with a warning", async (_, exported, callback) => {
  const { compiled, grammar, diagnostics } = await compileSource(
    `${PRELUDE}import { size } from "./size.js";
    const T = ["a"];
    export const f = () => ${exported}, p = anyChar.map(() => ${callback});`,
    { "size.ts": "export const size = (list) => list.length;" },
  );
  expect(compiled.p.parse("a")).toEqual(grammar.p.parse("a"));
  expect(diagnostics).toMatchObject([
    { severity: "warning", reason: expect.stringMatching(/^T is private.* export f .*Export T/) },
  ]);
});

test("an imported function may run a parser that holds a private function", async () => {
  const { compiled } = await compileSource(`${PRELUDE}
    const one = () => 1, inner = pure(one), hidden = new WeakSet();
    export const accepts = (text) => !hidden.has(inner) && inner.parsePrefix(text).ok;
    export const p = seq(pure(one), anyChar.map((c) => accepts(c)));`);
  const [one, accepted] = compiled.p.parseOrThrow("a");
  expect([one(), accepted]).toEqual([1, true]);
});
