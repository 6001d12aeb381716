import { afterAll, beforeAll, describe, expect, test } from "vitest";
import fc from "fast-check";
import * as grammars from "../bench/grammars/literals.js";
import { json } from "../bench/hand-written/json.js";
import * as literals from "../bench/hand-written/literals.js";
import { numbers } from "../bench/hand-written/number.js";
import { rival } from "../bench/harness/contenders.js";
import { checkAgreement } from "../bench/harness/race.js";
import { Workspace } from "../bench/harness/workspace.js";
import { speedTable } from "../bench/report/tables.js";
import { SPEED_SUITES } from "../bench/suites/speed.js";

describe("the benchmark's contenders", () => {
  let workspace: Workspace;
  beforeAll(async () => void (workspace = await Workspace.create()));
  afterAll(() => workspace.remove());

  // These take long, and the switches and the examples have tests of their own.
  const slow = ["optimisations", "javascript", "offsets", "lines"];
  const names = Object.keys(SPEED_SUITES).filter((name) => !slow.includes(name));

  test.each(names)("agree in the %s suite", async (name) => {
    const heats = SPEED_SUITES[name]!.heats({ size: 8000 });
    expect(heats).not.toHaveLength(0);
    // Real files are large, so the last of them stands for all.
    const real = heats.filter(({ input }) => input.origin === "package");
    for (const heat of heats.filter((each) => !real.slice(0, -1).includes(each)))
      await checkAgreement(workspace, heat);
  });

  test("are stopped when they disagree", async () => {
    const input = { name: "one", origin: "seeded", text: "1" } as const;
    const contenders = [rival("a", "rivals/native", "json"), rival("b", "rivals/native", "splitAndNumber")];
    await expect(checkAgreement(workspace, { input, contenders })).rejects.toThrow("a and b disagree on one");
  });
});

test("a table puts each speed in its contender's row, where inputs have different contenders", () => {
  const heat = (input, other) => ({
    input,
    origin: "seeded",
    speeds: [
      { contender: "ours", megabytesPerSecond: 20, ratio: 1 },
      { contender: other, megabytesPerSecond: 10, ratio: 2 },
    ],
  });
  const rows = speedTable({ heats: [heat("one", "a"), heat("two", "b")], means: [] }).split("\n");
  const filled = rows.slice(2).map((row) =>
    row
      .split("|")
      .slice(2, 4)
      .map((cell) => cell.trim() !== ""),
  );
  expect(filled).toEqual([
    [true, true],
    [true, false],
    [false, true],
  ]);
});

describe("the hand-written parsers", () => {
  function expectAsNative(text: string) {
    const outcome = (parse: (text: string) => unknown) => {
      try {
        return { value: parse(text) };
      } catch (error) {
        return (error as Error).name;
      }
    };
    expect(outcome(json)).toEqual(outcome(JSON.parse));
  }

  test("accept and refuse what JSON.parse does", () => {
    const edit = fc.constantFrom("", "", ...'"\\,:[]{}0-+.eu \n');
    fc.assert(
      fc.property(fc.json({ maxDepth: 3 }), fc.nat(), edit, (text, place, inserted) => {
        const at = place % text.length;
        expectAsNative(text);
        expectAsNative(text.slice(0, at) + inserted + text.slice(at + 1));
      }),
      { numRuns: 1000 },
    );
  });

  test("keep __proto__ as an ordinary key", () => {
    const value = json('{"__proto__": {"a": 1}}') as object;
    expect(Object.keys(value)).toEqual(["__proto__"]);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  test.each([
    ["hexadecimal", "0x0 0XaF 0xfffffff 0x80000000 0x1fffffffffffff", ["0x", "0xg", "0x20000000000000"]],
    ["binary", `0b0 0B101 0b${"1".repeat(31)} 0b${"1".repeat(53)}`, ["0b", "0b12", `0b${"1".repeat(54)}`]],
    ["separated", "-0 +1_0 1_234_567_890.123_45 9_007_199_254_740_993 1_0.5e-1_0", ["1_", "1__0", "1._5"]],
    ["float32", "-0.1 16777217.0 16777219.0 16777217.0000000001 -16777218.9999999999e0", ["1.", "1.0e39"]],
  ])("read %s literals as the lexer does", (name, good, bad) => {
    expect(literals[name](good)).toEqual(grammars[name].parseOrThrow(good));
    for (const text of bad) {
      expect(grammars[name].parse(text).ok).toBe(false);
      expect(() => literals[name](text)).toThrow(SyntaxError);
    }
  });

  test("give the bits of Number", () => {
    const digits = fc.bigInt(0n, 10n ** 19n).map(String);
    fc.assert(
      fc.property(
        fc.constantFrom("", "-"),
        digits,
        fc.nat(20),
        fc.constantFrom("", "", "e-7", "E+3"),
        (sign, all, point, exponent) => {
          const text =
            sign +
            (point > 0 && point < all.length ? `${all.slice(0, point)}.${all.slice(point)}` : all) +
            exponent;
          expect(numbers(text)).toEqual([Number(text)]);
        },
      ),
      { numRuns: 2000 },
    );
  });
});
