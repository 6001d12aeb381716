import * as c from "chervil";
import { char, digit, letter, take } from "chervil";
import { claim, END, fails, says } from "../claim.js";

const count = c
  .takeWhile1(/[-\d.e]/)
  .map(Number)
  .skip(char(":"));

export const taken = claim(
  "take reads its count first, and then that many whole characters",
  take(count),
  ["2:a😀", "a😀"],
  ["0:", ""],
  ["1:ab", fails(3, [END])],
  ["3:ab", fails(2, ["as many characters as the count says"])],
  ["1e15:ab", fails(5, ["as many characters as the count says"])],
);
export const repeated = claim(
  "repeat reads its count first, and then needs every item",
  letter.repeat(count).or(char("!")),
  ["2:ab", ["a", "b"]],
  ["0:", []],
  ["!", "!"],
  ["2:a!", fails(3, ["letter"])],
  ["1:ab", fails(3, [END])],
);
export const badCount = claim(
  "a count that is negative, not whole or past 2^53 - 1 is an error at its start",
  char("#").next(letter.repeat(count)),
  ["#-1:", says(1, "a count must be a whole number, not -1")],
  ["#1.5:a", says(1, "a count must be a whole number, not 1.5")],
  ["#e:", says(1, "a count must be a whole number, not NaN")],
  ["#1e20:", says(1, "the count 100000000000000000000 is too large")],
);

const tree: c.Parser<unknown> = letter.or(c.lazy(() => tree).repeat(digit.map(Number)));
export const nestedCounts = claim(
  "each level keeps its own count",
  tree,
  ["32ab1c0", [["a", "b"], ["c"], []]],
  ["22ab", fails(4, ["digit", "letter"])],
);
export const countInRegister = claim(
  "a count is read once, even if the items change its source",
  c.newRegister(digit.map(Number), (left) => letter.skip(left.modify((n) => n + 1)).repeat(left.get)),
  ["2ab", ["a", "b"]],
);
