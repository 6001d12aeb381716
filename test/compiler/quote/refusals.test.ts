import { expect, test } from "vitest";
import { diagnose } from "../../support/compile.js";

const PRELUDE = `import { anyChar as any, char, lazy, newRegister, pure } from "chervil";\n`;

/** `§` marks the place that the message must point to. */
const CASES: [name: string, source: string, message: RegExp][] = [
  [
    "a variable that the callback assigns and an export reads",
    "let n = 0; export const count = () => n; export const p = any.map(() => §n++);",
    /n is private.*count.*Make n a property of an exported object/,
  ],
  [
    "a variable that an export assigns",
    "let mode = 0; export const set = () => ([mode] = [1]); export const p = any.map(() => §mode);",
    /mode is private.*set/,
  ],
  [
    "a helper's variable that an export assigns",
    "function make() { let n = 0; return [() => §n++, () => (n = 0)]; } const [next, clear] = make(); export { clear }; export const p = any.map(next);",
    /n is private.*clear/,
  ],
  [
    "a variable that a builder reads",
    "let n = 0; export const now = () => pure(n); export const p = any.map(() => §n++);",
    /n is private.*now/,
  ],
  [
    "an exported variable",
    "export let n = 0; export const p = any.map(() => §n++);",
    /n is assigned.*exported/,
  ],
  [
    "a variable that is exported by another name",
    "let n = 0; export { n as count }; export const p = any.map(() => §n++);",
    /n is assigned.*exported/,
  ],
  [
    "a variable of a namespace",
    "namespace N { export let n = 0; export const f = () => §n++; } export const p = any.map(N.f);",
    /n is assigned.*exported/,
  ],
  [
    "a variable that holds hidden state",
    "let w = new WeakMap(); export const p = any.map(() => (§w = new WeakMap()));",
    /Cannot copy w.*WeakMap/,
  ],
  ...[
    "T.forEach((x, i, all) => all.push(x))",
    "T.forEach(function (this: void, x, i, all) { all.pop(); })",
    "T.fill(0)",
    "T.copyWithin(0, 1)",
    "[[T]].flat(2)[0].x++",
    "[{ T }].flat()[0].T.pop()",
    "T.values().next().value.x++",
    "T.toSpliced(1)",
    "{ let item; for (item of T) item.x++; }",
    "char(Object.assign(T, [1]))",
    "T.flat()[0].x++",
    "{ const [{ x }] = new Map([[T, T]]).keys(); }",
    "{ for (const item of new Set(T)) item.x++; }",
    "{ function drop(list) { var list; list.pop(); } drop(T); }",
    "(function () { arguments[0].pop(); })(T)",
    "((_, list) => list.pop())`${T}`",
    "({ T, drop() { this.T.pop(); } }).drop()",
  ].map((body): (typeof CASES)[number] => [
    `a table in ${body}`,
    `const T = [{ x: 1 }]; export const f = () => ${body}; export const p = any.map(() => §T[0].x);`,
    /T is private.*export f/,
  ]),
  [
    "a class that counts in a static method",
    "class C { static n = 0; static next() { return C.n++; } } export const f = () => C.next(); export const p = any.map(() => §C.next());",
    /C is private/,
  ],
  [
    "a class whose factory makes instances that test against it",
    "class C { static of() { return new C(); } is(x) { return x instanceof C; } } export const f = () => C.of(); export const p = any.map(() => §C.of());",
    /C is private/,
  ],
  [
    "a class whose factory makes instances that count",
    "class C { static n = 0; id = this.constructor.n++; static of() { return new this(); } } export const f = () => C.of(); export const p = any.map(() => §C.of());",
    /C is private/,
  ],
  [
    "an object whose method changes it through another",
    "const o = { n: 0, a() { this.b(); }, b() { this.n++; } }; export const f = () => o.a(); export const p = any.map(() => §o.n);",
    /o is private/,
  ],
  [
    "a counter in a callback that an export also maps over an array",
    "let n = 0; const next = () => §n++; export const ids = (list) => list.map(next); ids([1]); export const p = any.map(next);",
    /n is private.*ids/,
  ],
  [
    "an item that a callback gives out and an export searches for",
    "const T = [{}]; export const has = (x) => T.includes(x); export const p = any.map(() => §T[0]);",
    /T is private.*has/,
  ],
  [
    "a private class that an export also uses",
    "class Leaf {} export const isLeaf = (x) => x instanceof Leaf; export const p = any.map(() => new §Leaf());",
    /Leaf is private.*isLeaf.*Export Leaf/,
  ],
  [
    "a private symbol as a value",
    "const §NIL = Symbol(); export const isNil = (x) => x === NIL; export const p = any.as(NIL);",
    /NIL is private.*isNil/,
  ],
  [
    "a table that an export changes",
    "const seen = new Set(); export const add = (x) => seen.add(x); export const p = any.map((c) => §seen.has(c));",
    /seen is private.*add/,
  ],
  [
    "a table that the callback changes",
    "const log = []; export const size = () => log.length; export const p = any.map((c) => §log.push(c));",
    /log is private.*size/,
  ],
  [
    "an item that an export gives out",
    "const T = { a: {} }; export const get = (k) => T[k]; export const p = any.map((c) => §T[c]);",
    /T is private.*get/,
  ],
  [
    "a function that is a key of an exported map",
    "const add = §(a, b) => a + b; export const PREC = new Map([[add, 1]]); export const p = any.as(add).map((f) => PREC.get(f));",
    /add is private.*PREC.*Export add/,
  ],
  [
    "a function that an export compares",
    "const add = () => 1; export const isAdd = (f) => f === add; export const p = any.map(() => ({ op: §add }));",
    /add is private.*isAdd/,
  ],
  [
    "a function that an export looks up",
    'const add = () => 1; const NAMES = new Map([[add, "+"]]); export const nameOf = (f) => NAMES.get(f); export const p = any.map(() => §add);',
    /add is private.*nameOf/,
  ],
  [
    "a function that both take from a table",
    "const OPS = { a: () => 1 }; export const isA = (f) => Object.values(OPS).some((g) => g === f); export const p = any.map((c) => §OPS[c]);",
    /OPS is private.*isA/,
  ],
  [
    "a pattern that an export compares",
    "const §R = /a/; export const isR = (r) => r === R; export const p = any.as(R);",
    /R is private.*isR/,
  ],
  [
    "a table that a builder changes",
    "const seen = new Set(); export function word(w) { seen.add(w); return char(w); } export const p = any.map((c) => §seen.has(c));",
    /seen is private.*word/,
  ],
  [
    "a table that a builder's helper changes",
    "const seen = new Set(); const note = (set, w) => (set.add(w), w); const noted = (w) => note(seen, w); export const word = (w) => char(noted(w)); export const p = any.map((c) => §seen.has(c));",
    /seen is private.*word/,
  ],
  ...[
    ["const get = () => T;", "get().push(w);"],
    ["function get() { return T; } const again = () => get();", "const list = again(); list.length = 0;"],
    ["const get = () => ({ deep: { T } });", "get().deep.T.push(w);"],
    ["const get = ((list) => () => list)(T);", "get().push(w);"],
    ["const get = (n) => (n > 0 ? get(n - 1) : T);", "get(2).push(w);"],
    ["const get = () => T, add = (list, w) => list.push(w);", "add(get(), w);"],
    ["const tables = { words: () => T };", "tables.words().push(w);"],
    ["class Tables { static words() { return T; } }", "Tables.words().push(w);"],
    ["", "const get = () => T; get().push(w);"],
    ["const base = { T }, get = () => ({ ...base, seen: [] });", "get().T.push(w);"],
    ["const base = { T }, get = () => ({ ...base, get all() { return this.T; } });", "get().all.push(w);"],
    ["const get = () => ({ T, add(w) { this.T.push(w); } });", "get().add(w);"],
    ["function put(w) { this.T.push(w); } const get = () => ({ ...{ T }, add: put });", "get().add(w);"],
    [
      "class A { T = T; add(w) { this.T.push(w); } } class B extends A { add(w) { super.add(w); } } const b = new B(), get = () => b;",
      "get().add(w);",
    ],
    ["const o = { T, all() { return this.T; } }, get = () => o;", "get().all().push(w);"],
  ].map(([helper, body]): (typeof CASES)[number] => [
    `a table that a builder changes in ${helper} ${body}`,
    `const T = []; ${helper} export function word(w) { ${body} return char(w); } export const p = any.map((c) => §T.includes(c));`,
    /T is private.*word/,
  ]),
  ...["++A.N.n", '(A.N["n"] = 1)'].map((change): (typeof CASES)[number] => [
    `a variable of a namespace that ${change} changes`,
    `namespace A.N { export let n = 0; export const read = () => §n; } export const p = any.map(() => ${change}).map(A.N.read);`,
    /assigns N\.n.*Write N\.n here/,
  ]),
  [
    "a table that a builder returns",
    "const T = {}; export const parts = () => ({ T, any }); export const p = any.map((c) => §T[c]);",
    /T is private.*parts/,
  ],
  [
    "a class that is tested beside a parser",
    'class Tok {} export const check = (t) => t instanceof Tok || char("a"); export const p = any.map(() => new §Tok());',
    /Tok is private.*check/,
  ],
  [
    "a WeakMap",
    "const weak = new WeakMap(); export const p = any.map((c) => §weak.get(c));",
    /weak.*WeakMap.*Export/,
  ],
  [
    "a Proxy",
    "const proxy = new Proxy({}, {}); export const p = any.map((c) => §proxy[c]);",
    /proxy.*a Proxy/,
  ],
  ["a promise with no name", "export const §p = any.as(Promise.resolve());", /an instance of Promise/],
  [
    "an instance with private fields",
    "class A { #x = 1; x() { return this.#x; } } const a = new A(); export const p = any.map(() => §a.x());",
    /a into.*private fields/,
  ],
  [
    "a function made from text",
    'const §f = new Function("return 1"); export const p = any.map(f);',
    /source cannot be found/,
  ],
  ["import.meta", "export const p = any.map(() => §import.meta.url);", /uses import\.meta/],
  [
    "the arguments of a helper",
    "function f() { return any.map(() => §arguments[0]); } export const p = f(1);",
    /uses arguments/,
  ],
  [
    "a private name of the class around it",
    "class A { #x = 1; p = any.map(() => this.§#x); } export const p = new A().p;",
    /uses #x/,
  ],
  [
    "reading a register in flatMap",
    "export const p = newRegister(pure(0), (r) => any.flatMap(() => §r.get));",
    /cannot use a register from outside/,
  ],
  [
    "writing a register in flatMap",
    "export const p = newRegister(pure(0), (r) => any.flatMap(() => §r.put(pure(1))));",
    /cannot use a register from outside/,
  ],
  [
    "a register behind a function of the library",
    "export const p = newRegister(pure(0), (r) => any.map(() => pure(1)).§flatMap(r.put));",
    /cannot use a register from outside/,
  ],
  [
    "a register in a rule with no name",
    "export default newRegister(pure(0), (r) => any.as(r.get).§flatMap((p) => p));",
    /cannot use a register from outside/,
  ],
];

test.each(CASES)("%s is refused", async (_, source, message) => {
  const [first] = await diagnose(PRELUDE + source.replace("§", ""));
  expect(first).toMatch(new RegExp(`^grammar\\.ts:2:${source.indexOf("§") + 1}: error: `));
  expect(first).toMatch(message);
});

test("a variable that a package assigns inside itself is refused", async () => {
  const [first] = await diagnose(
    `${PRELUDE}import { reader } from "pkg"; export const p = any.map(reader());`,
    {
      "node_modules/pkg/package.json": '{ "type": "module" }',
      "node_modules/pkg/index.js":
        'import { level } from "./state.js";\nexport const reader = () => () => level;',
      "node_modules/pkg/state.js": "let n = 0; export const raise = () => n++; export { n as level };",
    },
  );
  expect(first).toMatch(/^node_modules.pkg.index\.js:2:35: error: level is assigned/);
});
