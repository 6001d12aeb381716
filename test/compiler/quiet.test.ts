// A `quiet` parser, which only the editor's rewrites make, fails without taking a note.
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const { grammar, compiled } = await compileSource(
  `import { char, choice, Parser, unit } from "chervil";

  const quiet = (parser) => new Parser({ kind: "quiet", operand: parser[Symbol.for("chervil.node")] });
  const refused = char(",").next(unit.filter(() => false, "refused"));
  const last = char("b").next(quiet(char("c")).required(() => 0));
  export const afterMiss = refused.recover(choice(char("a"), last), () => 0);
  export const atOnce = refused.recover(last, () => 0);
  export const worded = quiet(unit.filter(() => false, () => ({ toString() { throw new Error("read"); } })));`,
);

test.each(["afterMiss", "atOnce"])("its failure is not put down to an earlier filter: %s", (name) => {
  const { errors } = grammar[name].parse(",b");
  expect(errors.map(({ offset, messages }) => [offset, messages])).toEqual([
    [1, ["refused"]],
    [2, []],
  ]);
  expect(compiled[name].parse(",b").errors).toEqual(errors);
});

test("a filter's message is still made into text, which a callback can tell", () => {
  expect(() => grammar.worded.parse("")).toThrow("read");
  expect(() => compiled.worded.parse("")).toThrow("read");
});
