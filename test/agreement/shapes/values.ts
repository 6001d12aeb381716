// Parsers whose callbacks make values, or decide by them.
import { curried, decider, located, mapper, nodeBuilder, tester } from "../callbacks.js";
import { code, maybe, oneOf, Part, times } from "../parts.js";
import type { Scope } from "../scope.js";
import { char, choice, keyed, letter, set, turn, type Shape } from "./common.js";

function separated(s: Scope, item: Part): Part {
  const [separator, trailing] = [letter(s), s.pick("error", "error", "allow", "leave")];
  return code`${item}.sepBy(${separator}, { trailing: "${trailing}" })`.reads(times(item, { separator }));
}

/** Calls a function that the compiler knows. It may get more arguments than it reads, whose callbacks must still run. */
function applied(s: Scope, f: string, subject: Part): Part {
  const surplus = code`${s.pick(code`c.offset`, letter(s))}.map((value) => note("surplus", value))`;
  return s.pick(
    code`${subject}.map(${f})`,
    code`${subject}.map(${f})`,
    code`c.lift(${f}, ${subject}, ${surplus})`,
    code`c.lift(${f}, ${subject}, ${surplus})`,
    code`c.seq(${subject}, ${surplus}).map(([first, second]) => (${f})(first, second))`,
  );
}

/** Converts a list that has come through parsers which only pass it on. */
function converted(s: Scope, list: Part, conversion: string): Part {
  const shared = s.share(list);
  const source = s.pick(
    list,
    list,
    code`${list}.skip(${s.pick('c.char(")").optional()', "c.eof", `c.offset.map(${mapper(s, "any")})`)})`,
    code`c.attempt(${list}).label("list")`,
    keyed(
      shared,
      shared,
      s.pick(shared, code`c.pure([["a", 1]])`, code`c.seq(c.offset)`, code`c.seq(c.seq(c.offset, c.unit))`),
    ),
    code`${char("(")}.next(${shared}).map((all) => all)`,
  );
  const result = applied(s, conversion, source);
  return s.chance(0.8) ? result : code`c.seq(${result}, ${char(")")}, ${shared})`;
}

export const callbacks: Record<string, Shape> = {
  map: (s, p) => code`${p}.map(${mapper(s, "any")})`,
  mapText: (s, p) => code`${p}.text().map(${mapper(s, "text")})`,
  mapConstant: (s) =>
    code`${s.pick(code`c.pure(${s.pick("-1", "-0", "2", "1.5", '"a"', "null", "1e21")})`, code`c.offset`, letter(s))}.map(${mapper(s, "primitive")})`,
  /** Parsers from one helper, whose callbacks are one literal with different variables round it. */
  helper(s, p) {
    const make = s.declare(
      "make",
      `(parser, tag) => parser.map((value) => ${s.pick("({ tag, value })", "[tag, value]", "tag", "note(tag, value)")})`,
    );
    const shared = s.share(p);
    return keyed(...["0", "-0", '"0"', "[0]"].map((tag) => code`${make}(${shared}, ${tag})`));
  },
  mapCharacter: (s) => code`c.charIn(${set(s)}).map(${mapper(s, "text")})`,
  lift: (s, p, q) => code`c.lift(${mapper(s, "any", "any")}, ${p}, ${q})`,
  destructure: (s, p, q) =>
    s.call(
      () => code`c.seq(${p}, ${q}).map(${mapper(s, ["any", "any"])})`,
      () => code`c.seq(${p}.text(), c.seq(${q}, c.offset)).map(${mapper(s, ["text", ["any", "any"]])})`,
      () =>
        code`${choice(code`c.seq(${p}, c.offset)`, code`c.seq(c.offset, ${q})`)}.map(${mapper(s, ["any", "any"])})`,
    ),
  spread(s, p, q) {
    const [one, other] = [p, q].map((each) => code`${each}.map(${nodeBuilder(s, "any")})`);
    const node = s.pick(one, keyed(one, other), choice(one, q), code`${one}.skip(${q})`);
    const subject = s.chance(0.3) ? s.share(node) : node;
    return s.call(
      () => code`${subject}.map((node) => ${located(s, "1")})`,
      () => code`${subject}.withSpan().map(({ value: node, start, end }) => ${located(s, "{ start, end }")})`,
      () =>
        code`c.seq(c.offset, ${subject}, c.position).map(([start, node, end]) => ${located(s, "[start, end]")})`,
      () => code`c.lift((node, loc) => ${located(s, "loc")}, ${subject}, c.offset.map(${mapper(s, "any")}))`,
    );
  },
  filter(s, p) {
    const message = s.pick("", "", ', "unfit"', ", (value) => `unfit ${weigh(value)}`");
    return s.chance(0.5)
      ? code`${p}.filter(${tester(s, "any")}${message})`
      : code`${p}.text().filter(${tester(s, "text")}${message})`;
  },
  mapFilter: (s, p) => code`${p}.mapFilter(${decider(s, "any")})`,
  joined(s, p, q) {
    const member = code`c.charIn(${set(s)})`;
    const item = s.pick(
      member,
      turn(s, p),
      code`${turn(s, p)}.text()`,
      choice(member, turn(s, q)),
      choice(turn(s, q), member, turn(s, p)),
    );
    const [min, max] = [s.below(3), s.pick(3, Infinity, Infinity, Infinity)];
    const list = s.pick(
      code`${item}.repeat({ min: ${min}, max: ${max} })`.reads(times(item, { min, max })),
      separated(s, item),
    );
    return converted(s, list, `(parts) => parts.join(${s.pick('""', '""', '""', '"-"', "")})`);
  },
  /** The inside of a string: characters as they stand, and escapes. */
  escaped(s, p) {
    const item = choice(
      code`c.charNotIn(${s.pick('"(,"', "/[(,\\n]/")})`.reads(oneOf(..."abé😀")),
      code`${char("(")}.next(${p}.text())`,
    );
    return code`${item}.many().map((parts) => parts.join(""))`.reads(times(item));
  },
  number(s, p) {
    const digits = code`c.takeWhile1(/[0-9]/)`.reads(times(oneOf(..."0189"), { min: 1 }));
    const subject = s.pick(
      p,
      code`${p}.text()`,
      digits,
      code`c.seq(${digits}, ${char(".")}, ${digits}).text()`,
    );
    return applied(s, s.pick("Number", "Number", "(text) => Number(text)", "parseFloat"), subject);
  },
  entries(s, p, q) {
    const text = code`${p}.text()`;
    const key = s.pick(
      text,
      s.share(text),
      code`${s.rule()}.text()`,
      p,
      code`${p}.as(${s.pick('"__proto__"', "1")})`,
    );
    const pair = code`c.seq(${key}, ${q})`;
    const entry = s.pick(
      pair,
      pair,
      code`${pair}.map(([key, value]) => [key, value])`,
      code`${pair}.optional()`.reads(maybe(pair)),
      q,
    );
    return converted(
      s,
      separated(s, entry),
      s.pick("Object.fromEntries", "(all) => Object.fromEntries(all)"),
    );
  },
};

export const selective: Record<string, Shape> = {
  when: (s, p, q) => code`c.when(${p}.map(${tester(s, "any")}), ${q})`.reads(p, maybe(q)),
  branch: (s, p, q, r) =>
    s.chance(0.5)
      ? code`c.branch(c.eitherOr(${p}, ${q}), ${r}.map(${curried(s, 1)}), c.pure(${mapper(s, "any")}))`.reads(
          oneOf(p, [q, r]),
        )
      : code`c.select(${p}.map(${decider(s, "any")}), ${q}.map(${curried(s, 1)}))`.reads(p, maybe(q)),
  conditional: (s, p, q, r) =>
    code`c.conditional(${p}, [[${tester(s, "any")}, ${q}], [${tester(s, "any")}, ${r}]]${s.pick("", ", c.unit")})`.reads(
      p,
      oneOf(q, r),
    ),
  match: (_, p, q, r) =>
    code`c.match(${p}.text(), ["a", "b"], (text) => ${q}.map((value) => [text, value]), ${r})`.reads(
      p,
      oneOf(q, r),
    ),
};
