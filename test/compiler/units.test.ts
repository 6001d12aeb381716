// Compiled code reads a copy of its input, in an array that it uses again.
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const { compiled, code } = await compileSource(
  `import { anyChar, char, takeWhile } from "chervil";
  import { hook } from "./hook.js";

  export const characters = anyChar.many();
  export const hooked = char("(").map(() => hook.run()).skip(takeWhile("a")).skip(char(")"));
  export const setHook = char("x").map(() => hook);`,
  { "hook.ts": "export const hook = { run: (): unknown => 0 };" },
);

test("a shorter text does not see what is left of a longer one", () => {
  expect(compiled.characters.parseOrThrow("abcdef")).toEqual([..."abcdef"]);
  expect(compiled.characters.parseOrThrow("xy")).toEqual(["x", "y"]);
  expect(compiled.characters.parseOrThrow("")).toEqual([]);
});

test("every unit is copied as it is, even half of a pair", () => {
  const text = "\0\x7f\xff\u0100\ud83d😀\udc00\uffff";
  expect(compiled.characters.parseOrThrow(text)).toEqual([...text]);
});

test("a parse in a callback leaves the outer text alone", () => {
  compiled.characters.parse("room for both");
  compiled.setHook.parseOrThrow("x").run = () => compiled.characters.parseOrThrow("bbbbb");
  expect(compiled.hooked.parseOrThrow("(aaa)")).toEqual([..."bbbbb"]);
});

test("a text that is too long to copy is read all the same", () => {
  compiled.setHook.parseOrThrow("x").run = () => "read";
  expect(compiled.hooked.parseOrThrow(`(${"a".repeat(2 ** 24)})`)).toBe("read");
});

test.each([
  ["no Buffer", undefined],
  ["a Buffer that cannot copy", class {}],
  [
    "a Buffer that writes single bytes",
    {
      prototype: {
        ucs2Write() {
          this[0] = 2;
        },
      },
    },
  ],
])("a host with %s reads the string", (_, Buffer) => {
  const host = { Buffer, module: {}, require: () => ({}) };
  runInNewContext(transformSync(code, { loader: "ts", format: "cjs" }).code, host);
  expect(host.module.exports.characters.parseOrThrow("a\u0102😀").join("|")).toBe("a|\u0102|😀");
});
