import { describe, expect, test } from "vitest";
import { onBothEngines, refused, testCases } from "./cases.js";

const parsers = await onBothEngines("fixtures/space.ts");

describe("white space and comments", () => {
  testCases(parsers, {
    plain: [["\u00a0a\r\n\tb\u2003", ["a", "b"]]],
    flat: [
      ["// x\ra /* /* **/b# y\n/**/c // z", ["a", "b", "c"]],
      ["a /*/", refused(2, "unclosed comment")],
      ["a /", refused(2, "expected end of input or identifier,")],
    ],
    nested: [
      ["a (* x (* ( * *) y **) b", ["a", "b"]],
      ["a (* (* *) (* b", refused(2, "unclosed comment")],
    ],
    lua: [["a --[[ x\ny ]] b --[ z\nc", ["a", "b", "c"]]],
    pascal: [
      ["a { (* } b (* } (* *) *) c", ["a", "b", "c"]],
      ["a (* } ", refused(2, "unclosed comment")],
    ],
    levelled: [["a --[==[ ]] \n ]=] ]==] b --[= c\nd", ["a", "b", "d"]]],
    needsLineEnd: [
      ["a # x\n", ["a"]],
      ["a # x", refused(5, "expected end of line,")],
    ],
    commentsOnly: [
      ["{a}{b}", "{a}{b}"],
      ["{a} {b}", refused(3)],
    ],
  });

  test("comments nested without end reach the depth limit", () => {
    expect(parsers.nested("(*".repeat(1e5)).error.kind).toBe("limit");
  });
});

describe("space that depends on context", () => {
  testCases(parsers, {
    lines: [
      [" a (\nb # x\n c\n) d\ne", [["a", ["b", "c"], "d"], ["e"]]],
      ["(a)\nb", [[["a"]], ["b"]]],
      ["([,a,,(b\nc),d]\ne)", [[[["a", ["b", "c"], "d"], "e"]]]],
      ["[a b]", refused(2, 'expected "(", "[", "]" or identifier,')],
    ],
    byProperty: [["a \u2003b", ["a", "b"]]],
    byEmoji: [
      ["a😀,b", ["a", "b"]],
      ["a\ud83d", refused(1)],
    ],
    byExclusion: [["😀a→ b", ["a", "b"]]],
  });
});

describe("indentation", () => {
  const misaligned = (offset) => refused(offset, "matches no open block");
  testCases(parsers, {
    outline: [
      ["", ""],
      ["  # x\n\n", ""],
      ["a:\n  b:\n     c\n     d\n  e\nf", "a(b(c,d),e),f"],
      ["a:\r\n\tb:\r\n\t\tc\r\nd\r\n", "a(b(c)),d"],
      ["\na: # x\n\n      # y\n  b  \n# z\n  {w} c\n   ", "a(b,c)"],
      ["a:\n b:\n  c\nelse:\n d", "a(b(c))else(d)"],
      ["a:\n b:\n  c\n else:\n  d", "a(b(c)else(d))"],
      ["a:\nb", refused(3, "expected indented block,")],
      ["a:", refused(2, "expected indented block,")],
      ["a:\n  ", refused(5, "expected indented block,")],
      ["a: b", refused(3, "expected indented block,")],
      ["a:\n b c", refused(6, 'expected ":" or end of line,')],
      ["a:\n b\n ?", refused(7, 'expected "else" or identifier,')],
      [" a", misaligned(1)],
      ["\n a", misaligned(2)],
      ["a\n b", misaligned(3)],
      ["a:\n    b\n  c", misaligned(11)],
      ["a:\n\tb\n        c", misaligned(14)],
    ],
    oneBlock: [["a:\n b\n c\n", ["b", "c"]]],
  });
});
