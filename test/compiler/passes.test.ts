import * as c from "chervil";
import { describe, expect, test } from "vitest";
import { conditionFor } from "../../compiler/machine/select-tests.js";
import { OPAQUE } from "../../compiler/optimise/open-callbacks.js";
import { reduce } from "../../compiler/optimise/reduce.js";
import { buildMachine } from "../../compiler/passes.js";
import { Scope } from "../../compiler/print/names.js";
import { printValue } from "../../compiler/print/print-expression.js";
import { ALL, asciiWhere, END, WIDE } from "../../src/core/char-mask.js";
import { toTerm } from "../../src/core/defunc.js";
import { nodeOf } from "../../src/core/operand.js";
import { showTerm } from "../../src/core/term.js";
import { charTable } from "../../src/runtime/match.js";

/** What each pass prints, by its name. */
function printed(parser, options = {}) {
  const passes: Record<string, string> = {};
  buildMachine(new Map([["root", nodeOf(parser)]]), {
    ...options,
    onPass: (name, show) => (passes[name] = show()),
  });
  return passes;
}

/** The finished code. */
const fast = (parser, options = {}) => printed(parser, options).tests;
const count = (text, pattern) => text.split(pattern).length - 1;

describe("bindings", () => {
  test("a shared node is bound once, and a cycle is recursive", () => {
    const pair = c.seq(c.char("a"), c.char("b"));
    const { bindings } = printed(c.recursive((self) => c.seq(pair, pair, self.optional())));
    expect(count(bindings, 'literal "a"')).toBe(1);
    expect(count(bindings, "let rec ")).toBe(1);
  });

  test("a rule lists the registers that it takes from outside", () => {
    const { bindings } = printed(
      c.newRegister(c.pure(0), (r) => c.recursive((self) => c.char("a").next(self).or(r.get))),
    );
    expect(bindings).toMatch(/let rec \S+ r0 =/);
  });
});

describe("inlining", () => {
  test("small rules are inlined and large shared ones are not", () => {
    const small = c.char("a");
    const large = c.seq(...Array.from({ length: 40 }, () => c.char("b")));
    const { inline } = printed(c.seq(small, small, large, large));
    expect(count(inline, 'literal "a"')).toBe(2);
    expect(count(inline, 'literal "b"')).toBe(40);
  });

  test("no function outgrows what V8 will optimise", () => {
    const wide = c.choice(...Array.from({ length: 1500 }, (_, i) => c.string(`<${i}>`).next(c.digit)));
    const longest = Math.max(
      ...printed(wide)
        .tidy.split("\n\n")
        .map((routine) => routine.length),
    );
    expect(longest).toBeLessThan(40_000);
  });
});

describe("terms reduce", () => {
  const [f, g] = [function f() {}, function g() {}];
  test.each([
    [c.APP_H(c.ID, 1), "1"],
    [c.APP_H(c.COMPOSE_H(f, g), 1), "f(g(1))"],
    [c.APP_H(c.APP_H(c.FLIP_H(c.CONST), 1), 2), "2"],
    [c.APP_H(c.APP_H(c.FLIP_CONST, 1), 2), "2"],
    [c.IF_S(true, "yes", "no"), '"yes"'],
    [c.LET_S(c.APP_H(f, 1), (x) => c.APP_H(g, x)), "g(f(1))"],
    [c.LET_S(c.APP_H(f, 1), (x) => c.IF_S(x, x, 0)), "((x0) => (x0 ? x0 : 0))(f(1))"],
  ])("%#", (term, normal) => expect(showTerm(reduce(toTerm(term)))).toBe(normal));
});

describe("compiled code", () => {
  test("takes no notes", () => {
    expect(fast(c.digit.label("d").explain("e").context("c").hide().many())).not.toMatch(
      /miss|notes|relabel|context/,
    );
  });

  test("builds no unused value", () => {
    const parser = c.seq(c.digit, c.letter.text()).many().next(c.char("!"));
    expect(fast(parser)).not.toMatch(/slice|List|= \[/);
    expect(printed(parser, { without: ["unusedValues"] }).lower).toMatch(/slice[^]*List/);
  });

  test("runs a callback whose value is unused", () => {
    const logged = () => 1;
    expect(fast(c.digit.map(logged).next(c.char("!")))).toMatch(/logged\(/);
  });

  test("keeps a register in a local variable", () => {
    const code = fast(
      c.newRegister(c.pure(0), (r) => c.loop(c.char("a").next(r.modify((n) => n + 1)), r.get)),
    );
    expect(code).toMatch(/v1 = 0;/);
    expect(code).not.toMatch(/run\.registers/);
  });

  test("dispatches on the first character, and tests it once", () => {
    const code = fast(c.choice(...[..."abcdef"].map((letter) => c.char(letter).next(c.char("!")))));
    expect(code).toMatch(/switch \(c\)/);
    expect(count(code, /\b97\b/)).toBe(1);
  });

  test("tabulates a predicate only if it is self-contained", () => {
    const parser = c.satisfy((char) => char >= "0" && char <= "9");
    expect(fast(parser, { callbacks: { ...OPAQUE, isSelfContained: () => true } })).toMatch(/c <= 47/);
    expect(fast(parser)).not.toMatch(/c <= 47/);
  });

  test("reads a number with no substring", () => {
    expect(fast(c.digit.many1().text().map(Number))).toMatch(/numberAt\(run.input/);
  });

  test("fills an object with no list of pairs", () => {
    const code = fast(c.seq(c.takeWhile1(/[a-z]/), c.digit).sepBy(c.char(",")).map(Object.fromEntries));
    expect(code).toMatch(/addEntry\(v1, keyAt\(/);
    expect(code).not.toMatch(/fromEntries|addPair|List/);
  });
});

test("a printed test of a character is right for every code that can reach it", () => {
  const sets = [/a/, /[a-z]/, /[ \t\r\n]/, /[\w$]/, /[^"\\]/, /[\0\x7f]/, /[acegik]/, /[^]/].map((set) =>
    asciiWhere((char) => set.test(char)),
  );
  const masks = sets.flatMap((set) => [set, set | WIDE, set | END, ALL & ~set]);
  const linker = { constant: (_, code) => code, helper: (name) => name, value: String };
  const bit = (code) => (code < 0 ? END : code > 127 ? WIDE : 1n << BigInt(code));
  const codes = [...Array.from({ length: 131 }, (_, i) => i - 1), 0xffff];
  for (const known of [ALL, ...masks]) {
    for (const mask of masks.map((each) => each & known).filter((each) => each && each !== known)) {
      const code = printValue(conditionFor({ kind: "charTest", mask, known }), new Scope(linker));
      const holds = new Function("c", "charTable", `return ${code}`);
      const possible = codes.filter((code) => known & bit(code));
      expect(possible.filter((code) => holds(code, charTable))).toEqual(
        possible.filter((code) => mask & bit(code)),
      );
    }
  }
});
