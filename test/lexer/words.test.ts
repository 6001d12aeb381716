import { describe } from "vitest";
import { onBothEngines, refused, testCases } from "./cases.js";

const parsers = await onBothEngines("fixtures/words.ts");

describe("names", () => {
  testCases(parsers, {
    identifier: [
      ["_a1 ", "_a1"],
      ["𝒳größe\u0301", "𝒳größe\u0301"],
      ["__proto__", "__proto__"],
      ["IF", "IF"],
      ["if", refused(0, 'keyword "if" is reserved')],
      ["constructor", refused(0, "reserved")],
      ["1a", refused(0, "expected identifier,")],
      ["a-", refused(1, "expected end of input,")],
    ],
    nameOrKeyword: [
      ["in index if iffy iné", ["[in]", "index", "[if]", "iffy", "iné"]],
      ["in ?", refused(3, 'expected "if", "in", end of input or identifier,')],
    ],
    soft: [["match matches", ["[match]", "matches"]]],
    beforeComments: [
      ["a +/* n */ b", ["a", "[+]", "b"]],
      ["a *-// n\nb", ["a", "*-", "b"]],
      ["a +--| b +-- c +/ d", ["a", "[+]", "b", "+--", "c", "+/", "d"]],
    ],
    haskellOperator: [["|--", "|--"]],
    caseless: [
      ["SeLeCt Selected", ["[select]", "Selected"]],
      ["GRÖßE", refused(0, 'keyword "GRÖßE" is reserved')],
    ],
    lispName: [["Null-list?", "Null-list?"]],
  });
});

describe("operators", () => {
  testCases(parsers, {
    symbols: [
      ["<=><=<=-<", ["<=>", "<=", "<=", "-", "<"]],
      ["- >", ["-", ">"]],
      ["->", refused(0)],
    ],
    fixedOperators: [["<=>>>=", ["<=>", ">>", "="]]],
    operators: [
      ["= == + +! ->>", ["[=]", "==", "[+]", "+!", "->>"]],
      ["->", refused(0, 'operator "->" is reserved')],
      ["!", refused(0, 'expected "+", "=", end of input or operator,')],
    ],
  });
});

describe("punctuation", () => {
  testCases(parsers, {
    enclosed: [
      ["( a ) ", "a"],
      ["{a}", "a"],
      ["[a]", "a"],
      ["(a", refused(2, "unclosed parenthesis")],
      ["{a ]", refused(3, "unclosed brace")],
      ["[a b", refused(3, "unclosed bracket")],
      ["<a", refused(2, "unclosed angle bracket")],
    ],
    generic: [["a<b<c>>", ["a", ["b", ["c", undefined]]]]],
    commas: [
      ["", []],
      ["a , b, ", ["a", "b"]],
    ],
    commas1: [
      ["a,b", ["a", "b"]],
      ["", refused(0)],
      ["a,", refused(2, "expected identifier,")],
    ],
    semis: [
      ["", []],
      ["a; b", ["a", "b"]],
    ],
    semis1: [
      ["a", ["a"]],
      ["", refused(0)],
    ],
  });
});
