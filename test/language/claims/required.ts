import * as c from "chervil";
import { attempt, char, digit, letter, seq } from "chervil";
import { claim, END, fails, failsEach, salvages } from "../claim.js";

const item = letter.required(() => "?");
const close = char(")").required(() => null);

export const gaps = claim(
  "required keeps the error of a miss, and goes on with the fallback",
  item.sepBy(char(",")).between(char("("), close),
  ["(a,b)", ["a", "b"]],
  ["(a,,b", salvages(["a", "?", "b"], fails(3, ["letter"]), fails(5, ['")"', '","']))],
  ["(,)!", failsEach(fails(1, ["letter"]), fails(2, ["letter"]), fails(3, [END]))],
);
export const givenError = claim(
  "the fallback is given the error, with its context",
  digit.required(({ offset, expected, context }) => [offset, expected, context]).context("size"),
  ["", salvages([0, ["digit"], ["size"]], fails(0, ["digit"], { context: ["size"] }))],
);
export const broken = claim(
  "required does not catch a failure that has consumed",
  seq(letter, digit).required(() => null),
  ["ab", fails(1, ["digit"])],
);
export const withdrawn = claim(
  "backtracking withdraws the error of required",
  attempt(seq(digit, item, char(";")).text()).or(seq(digit, char("!")).text()),
  ["1!", "1!"],
  ["1;", salvages("1;", fails(1, ["letter"]))],
);
export const lookedAt = claim("and so does lookAhead", seq(c.lookAhead(item), digit), ["1", ["?", "1"]]);
