import { describe } from "vitest";
import { onBothEngines, refused, testCases } from "./cases.js";

const parsers = await onBothEngines("fixtures/reals.ts");
const decimal = (coefficient, exponent) => ({ coefficient, exponent });

describe("syntax", () => {
  testCases(parsers, {
    double: [
      ["-0.080", -0.08],
      ["-0.0", -0],
      ["0.7531531167929774", 0.7531531167929774],
      ["+01.5E+02", 150],
      ["100e-1", 10],
      ["1", refused(0, "needs a fraction or an exponent")],
      ["1.", refused(0, "needs a fraction or an exponent")],
      [".234", refused(0, "expected number,")],
      ["1.5e", refused(4, "expected digit,")],
      ["1.5z", refused(3, "expected end of input,")],
      ["1.5e3z", refused(5, "expected end of input,")],
    ],
    dotted: [
      ["0.", 0],
      ["-.1", -0.1],
      ["3.e3", 3000],
      [".125e1", 1.25],
      [".", refused(0, "expected number,")],
      [".e1", refused(0)],
      ["1", refused(0)],
      ["1.z", refused(2, "expected end of input,")],
    ],
    leadingDots: [
      [".5 1 -.25e1 2.5", [0.5, 1, -2.5, 2.5]],
      [".5 .", refused(3)],
    ],
    separatedLeadingDots: [[".2_5 1_0", [0.25, 10]]],
    exactLeadingDots: [[".5 1", [0.5, 1]]],
    dottedHex: [
      ["0x0.fP1", 1.875],
      ["-0xf.p+1", -30],
      ["0x.8p-1", 0.25],
      ["0x.f", refused(4, "expected exponent,")],
      ["0x1", refused(2, "needs an exponent")],
      ["0x.p1", refused(2)],
    ],
    separated: [
      ["1_0.1_23e1_0", 10.123e10],
      ["0._1", refused(0)],
      ["0_.1", refused(2)],
      ["0.1_", refused(4, "expected digit,")],
      ["0.1e_1", refused(4)],
    ],
    noExponents: [
      ["-0xa.c7", -10.77734375],
      ["0x1.e1", 1 + 0xe1 / 256],
      ["1.5e1", refused(3)],
      ["0x1", refused(2, "needs a fraction")],
    ],
    scientific: [
      ["1.5e+1", 15],
      ["1.5e1", refused(4, '"+" or "-"')],
      ["1.5", refused(3, "expected exponent,")],
    ],
    fortran: [["1.5D-3", 0.0015]],
    unsignedPower: [
      ["0b1111.1p1", 31],
      ["0b1111p+1", refused(2)],
      ["0b1.12p1", refused(5)],
    ],
    zerosInIntegersOnly: [
      ["007", 7],
      ["0.5e1", 5],
      ["00.5", refused(0, "leading zeros")],
      ["1e05", refused(2, "leading zeros")],
    ],
    cLike: [
      ["017", 15],
      ["017.5", 17.5],
      ["09e1", 90],
      ["17", 17],
      ["-0", -0],
      ["0x1e", 30],
      ["0x1p4", 16],
      ["0b11", 3],
      ["0x20000000000001", 2 ** 53],
      ["0b1p1", refused(3)],
    ],
    withWords: [
      ["-Infinity", -Infinity],
      ["NaN", NaN],
      ["Infinity1", refused(0, "expected number,")],
      ["1e99", refused(0, "out of range")],
    ],
  });
});

describe("exact values", () => {
  testCases(parsers, {
    bigDecimal: [
      ["-1.50", decimal(-150n, -2)],
      ["1e-0", decimal(1n, 0)],
      ["1_0.0e999999999", decimal(100n, 999999998)],
      ["1234567890.1234567890123", decimal(12345678901234567890123n, -13)],
      ["0x1.8p1", decimal(3n, 0)],
      ["0xa.c7p0", decimal(1077734375n, -8)],
      ["0x1p70", decimal(2n ** 70n, 0)],
      ["0x1p999999999", refused(0, "out of range")],
      ["1e99999999999999999999", refused(0, "out of range")],
    ],
    signedNumber: [
      ["-12", { kind: "integer", value: -12n }],
      ["0x1e1", { kind: "integer", value: 0x1e1n }],
      ["-1e1", { kind: "real", value: -10 }],
      ["1e999", { kind: "real", value: Infinity }],
      ["x", refused(0, "expected number,")],
    ],
    unsignedNumber: [
      ["1.0", { kind: "real", value: 1 }],
      ["-1", refused(0)],
    ],
  });
});

describe("a literal leaves what is not its own", () => {
  testCases(parsers, {
    realOrInteger: [
      ["1.5;", 1.5],
      ["15;", 15n],
      ["->;", "->"],
      ["15!", refused(2, /expected ";", found "!"\n.*\n.*\^$/)],
      ["1e999;", refused(0, "out of range")],
    ],
    range: [["1..2.5", ["1", "..", "2.5"]]],
    length: [
      ["1em", [1, "em"]],
      ["1e1em", [10, "em"]],
    ],
  });
});
