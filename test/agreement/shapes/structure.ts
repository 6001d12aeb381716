// Sequences, choices and loops.
import { decider, mapper } from "../callbacks.js";
import { code, maybe, oneOf, Part, times, type Text } from "../parts.js";
import { anyCharacter, char, choice, keyed, letter, set, turn, type Shape } from "./common.js";

export const structure: Record<string, Shape> = {
  rule: (s) =>
    s.pick(
      s.rule(),
      code`${letter(s)}.next(${s.rule()})`,
      choice(code`${letter(s)}.next(${s.rule()})`, code`c.unit`),
      choice(code`c.seq(${char("(")}, ${s.rule()}, ${char(")")})`, letter(s)),
    ),
  shared: (s) => s.pick(code`c.digit`.reads("0"), ...s.draft.rules.filter((rule) => rule !== undefined)),
  nested(s, p) {
    const inner = new Part("self", () => whole);
    const items = s.pick(inner, code`${inner}.sepBy(c.char(","))`.reads(times(inner, { separator: "," })));
    const whole = choice(
      code`c.seq(${char("(")}, ${items}, ${char(")")}).map(${mapper(s, ["text", "any", "text"])})`,
      p,
    );
    return code`c.recursive((self) => ${whole})`;
  },
  as: (s, p) => code`${p}.${s.pick("as(1)", "void()", 'as("a")')}`,
  text: (s, p) => code`${p}.${s.pick("text()", "text()", "withText()", "withSpan()")}`,
  attempt: (_, p) => code`c.attempt(${p})`,
  lookAhead: (_, p) => code`c.lookAhead(${p})`.reads(maybe(p)),
  lookThenTake: (_, p) => code`c.lookAhead(${p}).skip(c.anyChar)`,
  notFollowedBy: (s, p) =>
    code`c.notFollowedBy(${s.pick(p, p, p, code`c.attempt(${p})`, code`c.lookAhead(${p})`)})`.reads(""),
  until: (_, p) => code`c.until(${p})`.reads(times(anyCharacter)),
  optional: (s, p) => code`${p}.optional(${s.pick("", "", "null")})`.reads(maybe(p)),
  seq: (_, p, q) => code`c.seq(${p}, ${q})`,
  seq3: (_, p, q, r) => code`c.seq(${p}, ${q}, ${r})`,
  keep: (s, p, q) => code`${p}.${s.pick("skip", "next")}(${q})`,
  soft: (_, p, q) => code`c.soft(${p}, ${q})`,
  or: (_, p, q) => code`${p}.or(${q})`.reads(oneOf(p, q)),
  choice: (_, p, q, r) => choice(p, q, r),
  dispatch(s, p, q, r) {
    [p, q] = [s.share(p), s.share(q)];
    return choice(keyed(p, q, p, q, p), s.pick(code`c.empty`, r, r));
  },
  sharedEnd(s, p, q, r) {
    const end = s.share(r);
    return choice(
      ...[p, q].map((each) => code`${turn(s, each)}${s.pick("", `.map(${mapper(s, "any")})`)}.skip(${end})`),
    );
  },
  sharedStart(s, p, q, r) {
    const start = s.chance(0.7) ? s.share(p) : p;
    const [one, other] = [q, r].map(
      (rest) => code`c.seq(${start}, ${turn(s, rest)}).map(${mapper(s, ["any", "any"])})`,
    );
    return choice(code`c.attempt(${one})`, s.pick(other, start, code`c.attempt(${other})`));
  },
  /** Alternatives with no callbacks of their own, whose common starts can be read once. */
  sharedStarts(s, p, q, r) {
    const [first, second] = [s.share(s.pick(p, turn(s, p))), s.share(q)];
    const alternative = () => {
      const rest = s.pick(r, letter(s), letter(s), code`${letter(s)}.optional()`, code`${letter(s)}.hide()`);
      const whole = s.pick(first, code`c.seq(${first}, ${rest})`, code`c.seq(${first}, ${second}, ${rest})`);
      const given = code`c.attempt(${whole})`;
      return s.pick(
        whole,
        given,
        given,
        given,
        code`c.seq(${given}, ${letter(s)})`,
        code`${given}.map((x) => [x])`,
      );
    };
    return choice(...s.list(2 + s.below(3), alternative));
  },
};

export const loops: Record<string, Shape> = {
  many(s, p) {
    const [item, min] = [turn(s, p), s.below(2)];
    return code`${item}.many${min || ""}()`.reads(times(item, { min }));
  },
  repeat(s, p) {
    const [item, min] = [turn(s, p), s.below(3)];
    const max = min + s.pick(0, 1, 2, Infinity);
    return code`${item}.repeat({ min: ${min}, max: ${max} })`.reads(times(item, { min, max }));
  },
  fold(s, p) {
    const item = s.chance(0.8) ? turn(s, p) : code`c.charIn(${set(s)})`;
    const callbacks = s.pick(
      "() => [], (all, item) => (all.push(item), all)",
      "() => 0, (count) => count + 1",
      s.pick("Number, Number", "Array, Object.fromEntries", "String, String", "Array, Array.of"),
      `${mapper(s)}, ${mapper(s, "any", "any")}`,
      `${mapper(s)}, ${mapper(s, "any", "any")}`,
    );
    return code`${item}.fold(${callbacks})`.reads(times(item));
  },
  tryFold(s, p) {
    const item = turn(s, p);
    return code`${item}.tryFold(${mapper(s)}, ${decider(s, "any", "any")})`.reads(times(item));
  },
  manyTill(s, p, q) {
    const item = turn(s, p);
    return code`${item}.manyTill(${q})`.reads(times(item), q);
  },
  sepBy(s, p, q) {
    const [item, separator] = s.chance(0.8) ? [p, turn(s, q)] : [turn(s, p), q];
    const [min, trailing] = [s.below(3), s.pick("error", "error", "error", "allow", "require", "leave")];
    const max = s.pick(Math.max(min, 1), 2, Infinity, Infinity, Infinity);
    const last = { require: separator, allow: maybe(separator) }[trailing] ?? "";
    const list = code`${item}.sepBy(${separator}, { min: ${min}, max: ${max}, trailing: "${trailing}" })`;
    return list.reads(times(item, { min, max, separator }), last);
  },
  counted(s, p) {
    const [item, isTake] = [turn(s, p), s.chance(0.3)];
    const count = s.pick(
      "c.digit.map(Number)",
      "c.digit.map(Number)",
      "c.digit.map((digit) => digit - 1)",
      "c.pure(2)",
    );
    const reads: Text = (dice) => {
      const length = count.includes("pure") ? 2 : dice.below(4);
      const written = count.includes("pure") ? "" : String(length + Number(count.includes("-")));
      return [written, dice.list(length, () => (isTake ? anyCharacter : item))];
    };
    return (isTake ? code`c.take(${count})` : code`${item}.repeat(${count})`).reads(reads);
  },
  /** Turns that mostly pass over one character, as those of white space and strings do. */
  skipping(s, p) {
    const [members, others] = [set(s), set(s)];
    const single = code`c.charIn(${members})`;
    const whole = code`c.takeWhile1(${others})`.reads(times(others, { min: 1 }));
    // The label keeps the inner choice from becoming part of the outer.
    const nested = code`${choice(s.pick(code`c.seq(${char("(")}, ${s.rule()})`, whole, whole), single)}.label("inner")`;
    const pair = code`c.seq(${letter(s)}, ${char(")")})`;
    const alternatives = s.list(1 + s.below(3), () =>
      s.pick(single, whole, whole, turn(s, p), pair, s.rule(), nested, nested),
    );
    const [item, min] = [s.share(choice(...alternatives)), s.below(2)];
    const run = code`${item}.many${min || ""}().${s.pick("text", "void")}()`.reads(times(item, { min }));
    return s.chance(0.7) ? run : code`c.seq(${run}, ${char(",")}, ${item}, ${run})`;
  },
  loop(s, p, q) {
    const item = turn(s, p);
    return code`c.loop(${item}, ${q})`.reads(times(item), q);
  },
};

export const stuckLoops: Record<string, Shape> = {
  /** A loop whose turn may match no text, which only shows as it runs, and throws. */
  stuck(s) {
    const item = code`c.regex(/a|(?=b)/)`.reads(oneOf("b", "a", "a", "a"));
    const rest = s.pick("many()", "many1().text()", 'sepBy(c.char(",").optional())', 'manyTill(c.char(","))');
    return code`${item}.${rest}`.reads(times(item), maybe(","));
  },
};
