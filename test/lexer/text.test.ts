import { describe, expect, test } from "vitest";
import { onBothEngines, refused, testCases } from "./cases.js";

const parsers = await onBothEngines("fixtures/text.ts");
const { raw } = String;

describe("literals", () => {
  testCases(parsers, {
    character: [
      ["'a'", "a"],
      ["'🙂'", "🙂"],
      [`'"'`, '"'],
      [raw`'\''`, "'"],
      ["''", refused(1, "expected character,")],
      ["'🇬🇧'", refused(3, "one character")],
      ["a", refused(0, "expected character literal,")],
    ],
    string: [
      ['""', ""],
      [raw`"a\n\"é\\"`, 'a\n"é\\'],
      ['"ab', refused(0, "unclosed string")],
      ['"a\nb"', refused(0, "unclosed string")],
      ['"a\tb"', refused(2, "must be written as an escape")],
      [raw`"a\q"`, refused(3, "expected escape sequence,")],
      ['"""a"""', refused(0, "expected string,")],
    ],
    rawString: [
      [raw`"a\n\"`, "a\\n\\"],
      [raw`"\""`, refused(3)],
    ],
    multiString: [
      ['"""a\r\n\t"b""\\n"""', 'a\r\n\t"b""\n'],
      ['""""""', ""],
      ['"""a\n""', refused(0, "unclosed string")],
    ],
    rawMultiString: [['"""a\n\\"""', "a\n\\"]],
    doubled: [
      ["'it''s\\n'", "it's\n"],
      ["''", ""],
      ["''''", "'"],
      ["'a''", refused(0, "unclosed string")],
    ],
    doubledRaw: [["'a\\''\nb'", "a\\'\nb"]],
    doubledCharacter: [["''''", "'"]],
    fancy: [
      ["@@@@", ""],
      [raw`@@a@b\@@@`, "a@b@"],
      [raw`„a«\»é»`, "a«»é"],
      ["@@", refused(0, "unclosed string")],
    ],
    lettersOnly: [
      ['"""a\n"b"""', 'a\n"b'],
      ['"""a1"""', refused(4)],
    ],
    ascii: [
      ['"~"', "~"],
      [raw`"a\pound"`, refused(0, "only ASCII")],
    ],
    latin1: [
      [raw`"£\pound"`, "££"],
      ['"€"', refused(0, "only Latin-1")],
    ],
    asciiCharacter: [["'é'", refused(0, "only ASCII")]],
  });

  test("a string can be all escapes", () => {
    expect(parsers.string(`"${"\\n".repeat(1e5)}"`).value).toBe("\n".repeat(1e5));
  });
});

describe("escapes", () => {
  testCases(parsers, {
    mapped: [
      [raw`"\aa\aaa\abb\__proto__"`, "120b3"],
      [raw`"\a"`, refused(2)],
    ],
    atSign: [
      [raw`"@\\@n"`, "\\\\\n"],
      ['"@@"', refused(2)],
    ],
    numeric: [
      [raw`"\16\o1000"`, "\x10@0"],
      [raw`"\x41\x1fffe\x{1F600}"`, "A\u1fffe😀"],
      [raw`"\b10\b101\b10000000"`, "\x02\x021\x80"],
      [raw`"\17"`, refused(2, "from 0 to 16")],
      [raw`"\b10000001"`, refused(3, "out of range")],
      [raw`"\x{110000}"`, refused(4, "from 0 to 10ffff")],
      [raw`"\x{d800}"`, refused(4, "surrogate")],
      [raw`"\o10"`, refused(5, "expected octal digit,")],
      [raw`"\xa"`, refused(4, "expected hexadecimal digit,")],
      [raw`"\x{41"`, refused(6, 'expected "}",')],
    ],
    gapString: [
      ['"a \\ \n \\b\\&c\\both\\d"', "a bcab\\d"],
      [raw`"a\ b"`, refused(4, "unclosed gap")],
    ],
    gapCharacter: [
      [raw`'\n'`, "\n"],
      [raw`'\&'`, refused(2)],
      [raw`'\both'`, refused(2)],
      [raw`'\ \'`, refused(2)],
      [raw`'\d'`, refused(2)],
    ],
  });
});
