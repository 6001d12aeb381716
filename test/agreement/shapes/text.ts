// Parsers that read the input, or nothing.
import { code, maybe, oneOf, Part, quote, times, type Text } from "../parts.js";
import type { Scope } from "../scope.js";
import { anyCharacter, char, letter, set, type Shape } from "./common.js";

/** The source of a regular expression, which reads text that is likely to match. */
function pattern(s: Scope, depth: number): Part {
  const atoms: [string, Text][] = [
    ["a", "a"],
    ["b", "b"],
    [",", ","],
    ["[ab]", oneOf("a", "b")],
    ["\\d", "1"],
    ["[^a]", anyCharacter],
    [".", anyCharacter],
    ["é", "é"],
    ["[a-c]", oneOf("a", "c")],
    ["[^\\s(-,]", anyCharacter],
    ["[é-\\u2028]", "é"],
    ["(?:😀)", "😀"],
    ["\\p{L}", "A"],
  ];
  if (depth === 0)
    return s.chance(0.05) ? new Part(s.pick("(?=b)", "\\b", "$"), "") : new Part(...s.pick(...atoms));
  const [p, q] = [pattern(s, s.below(depth)), pattern(s, s.below(depth))];
  const atom = new Part(...s.pick(...atoms));
  const [suffix, min, max] = s.pick<[string, number, number]>(
    ["*", 0, 40],
    ["+", 1, 40],
    ["{2}", 2, 2],
    ["{2,3}", 2, 3],
    ["+?", 1, 1],
  );
  return s.pick(
    code`${p}${q}`,
    code`(?:${p}|${q})`.reads(oneOf(p, q)),
    code`(${p})?`.reads(maybe(p)),
    code`${atom}${suffix}`.reads(times(atom, { min, max })),
    code`(?:c${atom})${suffix}`.reads(times(["c", atom], { min, max })),
  );
}

export const text: Record<string, Shape> = {
  char: (s) => letter(s),
  string(s) {
    const word = s.pick("ab", "aa", "abc", "", "a,", "éa", "ba", `"'`, "a😀", "abcabcabcabcabcabc");
    return code`c.string(${quote(word)})`.reads(word);
  },
  stringIn(s) {
    const pairs = [..."abc,()10Aé"].flatMap((each) => [`${each}a`, each + each]);
    const words = s.pick(["a", "ab", "abc"], ["b", "", "ca"], [], ["abab", "abac", "😀"], ["a", "b"], pairs);
    return code`c.stringIn(${quote(words)})`.reads(oneOf("", ...words, ...words));
  },
  caseless: (s) => s.pick(code`c.caseless("ab")`.reads(oneOf("ab", "Ab")), code`c.caseless("É")`.reads("é")),
  /** A keyword as a grammar with no lexer writes one. */
  word(s) {
    const text = s.pick("ab", "a1", "éa", "a");
    const word = code`c.${s.pick("string", "caseless")}(${quote(text)})`.reads(text);
    const whole = code`c.attempt(${word}.skip(c.notFollowedBy(c.charIn(${set(s)})))).hide()`.reads(text);
    return s.chance(0.8) ? code`${whole}.as(1)` : whole;
  },
  set: (s) => (s.chance(0.5) ? code`c.charIn(${set(s)})` : code`c.charNotIn(${set(s, false)})`),
  run(s) {
    const [members, others, min] = [set(s), set(s, false), s.below(2)];
    return s.chance(0.6)
      ? code`c.takeWhile${min || ""}(${members})`.reads(times(members, { min }))
      : code`c.charNotIn(${others}).many${min || ""}().${s.pick("text", "void")}()`.reads(
          times(others, { min }),
        );
  },
  named: (s) =>
    s.pick(
      code`c.anyChar`.reads(anyCharacter),
      code`c.digit`.reads("1"),
      code`c.letter`.reads(oneOf("a", "é")),
      code`c.newline`.reads(oneOf("\n", "\r\n", "\r")),
      code`c.take(2)`.reads(anyCharacter, anyCharacter),
    ),
  regex: (s) => code`c.regex(/${pattern(s, 3)}/${s.pick("", "", "u", "i", "su")})`,
  place: (s) => code`c.${s.pick("eof", "start", "offset", "offset", "position", "position")}`,
  pure: (s) =>
    code`c.pure(${s.pick("0", "-0", "null", "false", "true", '"x"', "[1]", "{ type: 1 }", "undefined")})`,
  fail: (s) => code`c.${s.pick("empty", 'fail("no")', 'fail("never")')}`,
};

/** A call of a routine is followed by other code for each of these. Each has a value that must be worked out. */
export const endings: Record<string, Shape> = {
  neverFails: () => code`c.takeWhile("ab")`.reads(times(oneOf("a", "b"))),
  mayMiss: () => code`c.charIn("ab")`.reads(oneOf("a", "b")),
  mayBreak: () => code`c.seq(${char("a")}, ${char("b")}).map((pair) => note("pair", pair))`,
};
