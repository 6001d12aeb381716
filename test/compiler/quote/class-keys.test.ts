import { resolve } from "node:path";
import { expect, test } from "vitest";
import { compileSource } from "../../support/compile.js";

const GRAMMAR = `import { anyChar } from "chervil";
  let word = "first", count = 0;
  class Renamed { [word]() {} }
  word = "second";

  const seen = new Set();
  const tag = (strings) => (seen.add(strings), "k" + seen.size);
  const SECRET = Symbol("secret");
  const make = (depth) => class {
    [tag\`x\`]() {}
    ["unset" + count++]?: number;
    [depth > 0 ? Object.keys(new (make(depth - 1))()).join() : "deepest"] = 1;
    static ["static" + count++] = 2;
    get [{ toString: () => "getter" + count++ }]() { return this[SECRET]; }
    [SECRET] = 3;
  };
  const classes = [Renamed, make(0), make(1)];

  export const p = anyChar.map(() => [
    classes.map((C) => [C, C.prototype, new C()].map((each) => Reflect.ownKeys(each).map(String).sort())),
    [count, seen.size, word, new classes[1]()[SECRET]],
  ]);`;

test.each([true, false])(
  "a copied class has the keys that the original was given (useDefineForClassFields: %s)",
  async (useDefineForClassFields) => {
    const tsconfig = JSON.stringify({
      extends: resolve("tsconfig.json"),
      include: ["."],
      compilerOptions: { useDefineForClassFields },
    });
    const { compiled, grammar } = await compileSource(GRAMMAR, { "tsconfig.json": tsconfig });
    const expected = grammar.p.parseOrThrow("a");
    expect(compiled.p.parseOrThrow("a")).toEqual(expected);
    expect(expected[0][0][1]).toEqual(["constructor", "first"]);
  },
);
