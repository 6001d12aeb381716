// A pass that moves a call, or puts another in its place, keeps all that the call did.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const { grammar, compiled } = await compileSource(
  `import { char, digit, letter, lift, lookAhead, seq, takeWhile } from "chervil";

  // It cannot fail, and is too large to be put in place of its uses.
  const letters = seq(...[..."abcde"].map((each) => takeWhile(each))).text();
  export const twice = letters.skip(char("!")).next(letters);
  export const peeked = char("x").next(lookAhead(letters));
  export const wrapped = char("x").next(lookAhead(letters)).map((text) => ({ text }));

  const alarm = char("!").map(() => { throw new RangeError("called"); });
  export const entries = lift(Object.fromEntries, seq(letter, digit).many(), alarm);`,
);

test.each([
  ["peeked", "abc"],
  ["wrapped", { text: "abc" }],
])("%s ends where its look ahead began", (name, value) => {
  for (const engine of [grammar, compiled])
    expect(engine[name].parsePrefix("xabc")).toEqual({ ok: true, value: { value, end: 1 } });
});

test("an argument that Object.fromEntries ignores is still worked out", () => {
  for (const engine of [grammar, compiled]) expect(() => engine.entries.parse("a1!")).toThrow("called");
});
