import { describe, expect, test } from "vitest";
import { compileSource } from "../../support/compile.js";

describe("a private variable that callbacks assign", async () => {
  const { compiled, grammar, code } = await compileSource(
    `import { anyChar, seq } from "chervil";
    import { numbered } from "./ids.js";

    let nextId = 0;
    const fresh = () => nextId++;
    const atLoad = [fresh(), fresh()];
    export const topLevel = seq(anyChar.map(() => nextId++), anyChar.map(fresh), anyChar.map(() => ({ nextId, atLoad })));

    function counter(count) {
      return [anyChar.map(() => ++count), anyChar.map(() => count)];
    }
    const [[up, read], [otherUp, otherRead]] = [counter(10), counter(10)];
    export const instances = seq(up, up, otherUp, read, otherRead);

    const turns = [];
    for (let i = 0; i < 2; i++) turns.push(anyChar.map(() => (i += 10)));
    export const loop = seq(...turns, ...turns);

    let names = new Map([["z", 0]]), change = (c) => c.toUpperCase();
    export const data = seq(
      anyChar.map((c) => [...names.set(c, 1).keys()]),
      anyChar.map((c) => ([names, change] = [new Map([[change(c), 2]]), (d) => d + c])[0].size),
      anyChar.map((c) => [[...names], change(c)]),
    );

    let pos = 0, v1 = 0;
    const shadowing = (total) => anyChar.map(() => { const total2 = 5, total3 = 6; return (total += total2 * total3); });
    export const named = seq(anyChar.map(() => ++pos + ++v1), shadowing(1), shadowing(2));

    let serial = 0;
    export const tagged = (p) => p.map((value) => [value, serial++]);
    export const fromExports = seq(tagged(anyChar), tagged(anyChar), numbered(anyChar), numbered(anyChar));

    let step = 0;
    const bump = anyChar.map(() => void step++);
    export const inOrder = seq(anyChar.map(() => step), bump, anyChar.map(() => [step, ++step, step]), bump)
      .map(([before, , during]) => ({ after: step, during, before }));

    let limit = 0;
    [1, 2].forEach((n) => (limit += n));
    export const getLimit = () => limit;
    export const onlyWhileLoading = anyChar.map(() => limit + getLimit());`,
    { "ids.ts": "let id = 100; export const numbered = (p) => p.map((value) => ({ value, id: id++ }));" },
    { typeCheck: true },
  );

  test.each(Object.keys(compiled))("goes on from parse to parse as the interpreter's does: %s", (name) => {
    // The short text fails partway, after some callbacks have run.
    const results = (parser) => ["abcde", "f", "ghijk"].map((text) => parser.parsePrefix(text));
    const expected = results(grammar[name]);
    expect(results(compiled[name])).toEqual(expected);
    expect(expected.at(-1).ok).toBe(true);
  });

  test("starts with its value after loading, and needs no import", () => {
    expect(code).toContain("let nextId: any = 2;");
    expect(code.match(/^import (?!type).*/gm)).toBeNull();
  });
});
