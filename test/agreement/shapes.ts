// The ways to make a part of a grammar. Each takes its scope, and then its operands.
import { curried, decider, located, mapper, nodeBuilder, tester } from "./callbacks.js";
import { code, maybe, oneOf, Part, quote, times, type Text } from "./parts.js";
import type { Scope } from "./scope.js";

export type Shape = (scope: Scope, ...operands: Part[]) => Part;

export const CHARACTERS = [..."aaabbc,()10A\n\r'\" é😀", "\ud83d"];
const anyCharacter = oneOf(...CHARACTERS);

const char = (text: string) => code`c.char(${quote(text)})`.reads(text);
const letter = (s: Scope) => char(s.pick(..."abac,(é😀"));
/** Usually makes a loop's turn consume, so that most grammars are legal. */
const turn = (s: Scope, p: Part) =>
  s.pick(
    p,
    code`c.seq(${letter(s)}, ${p})`,
    code`${letter(s)}.next(${p})`,
    code`${p}.skip(${letter(s)})`,
    code`c.seq(${code`c.charIn("ab")`.reads(oneOf("a", "b"))}, ${p})`,
  );
const choice = (...parts: Part[]) => code`c.choice(${parts})`.reads(oneOf(...parts));
/** A choice whose alternatives start with different characters. */
const keyed = (...parts: Part[]) =>
  choice(...parts.map((part, i) => code`${char("ab,(1c0A"[i])}.next(${part})`));

const SETS = [
  "ab",
  "a",
  "é😀b",
  "\n",
  '"\n',
  "'",
  "ac1(A",
  "",
  /[^a]/,
  /[a-c0-9]/,
  /\p{L}/u,
  /[(),1cA\n]/,
  /./,
  /[^]/,
  /\s/,
  /[^"\\\n]/,
];
/** The last two cannot be asked at build time: one reads an import, and one throws on a character that no input has. */
const PREDICATES: Record<string, (char: string) => boolean> = {
  '(char) => char > "a"': (char) => char > "a",
  '(char) => char !== "b" && char !== `"`': (char) => !'b"'.includes(char),
  "(char) => /[a,]/.test(char)": (char) => "a,".includes(char),
  "(char) => char !== IMPORTED.value[3] && char < `b`": (char) => char < "b",
  '(char) => (char === "~" ? null.value : char === "a")': (char) => char === "a",
};

/** The source of a set of characters, which reads one member, or one that is no member. */
function set(s: Scope, isMember = true): Part {
  const chosen = s.pick(...SETS, ...Object.keys(PREDICATES));
  const predicate = PREDICATES[String(chosen)];
  const has =
    predicate ?? ((char) => (typeof chosen === "string" ? [...chosen].includes(char) : chosen.test(char)));
  const members = CHARACTERS.filter((char) => has(char) === isMember);
  const source = predicate || chosen instanceof RegExp ? String(chosen) : quote(chosen);
  return new Part(source, oneOf("", ...members, ...members));
}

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

const text: Record<string, Shape> = {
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

const structure: Record<string, Shape> = {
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
  lookAhead: (s, p) =>
    s.chance(0.5) ? code`c.lookAhead(${p})`.reads("") : code`c.lookAhead(${p}).skip(c.anyChar)`,
  notFollowedBy: (_, p) => code`c.notFollowedBy(${p})`.reads(""),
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
  sharedStart(s, p, q, r) {
    const start = s.chance(0.7) ? s.share(p) : p;
    const [one, other] = [q, r].map(
      (rest) => code`c.seq(${start}, ${turn(s, rest)}).map(${mapper(s, ["any", "any"])})`,
    );
    return choice(code`c.attempt(${one})`, s.pick(other, start, code`c.attempt(${other})`));
  },
};

const loops: Record<string, Shape> = {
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
    const nested = choice(code`c.seq(${char("(")}, ${s.rule()})`, single);
    const alternatives = s.list(1 + s.below(3), () =>
      s.pick(single, whole, whole, turn(s, p), s.rule(), nested),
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

function separated(s: Scope, item: Part): Part {
  const [separator, trailing] = [letter(s), s.pick("error", "error", "allow", "leave")];
  return code`${item}.sepBy(${separator}, { trailing: "${trailing}" })`.reads(times(item, { separator }));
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
  const result = code`${source}.map(${conversion})`;
  return s.chance(0.8) ? result : code`c.seq(${result}, ${char(")")}, ${shared})`;
}

const callbacks: Record<string, Shape> = {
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
  number(s, p) {
    const digits = code`c.takeWhile1(/[0-9]/)`.reads(times(oneOf(..."0189"), { min: 1 }));
    const subject = s.pick(
      p,
      code`${p}.text()`,
      digits,
      code`c.seq(${digits}, ${char(".")}, ${digits}).text()`,
    );
    return code`${subject}.map(${s.pick("Number", "Number", "(text) => Number(text)", "parseFloat")})`;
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

const selective: Record<string, Shape> = {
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

function operator(s: Scope, symbol: Part, arity: number): Part {
  const operands = Array(arity).fill("node");
  return s.chance(0.6)
    ? code`${symbol}.map(${curried(s, arity)})`
    : code`${symbol}.as(${mapper(s, ...operands)})`;
}

/** A call that gives a node its place. It copies positions, since nothing says when two of them are one object. */
const placing = (s: Scope): string =>
  s.chance(0.6)
    ? `.mapSpan(${s.chance(0.5) ? mapper(s, "node", "any", "any") : `(node, start, end) => ${located(s, "{ start, end }")}`})`
    : `.mapPositions((node, start, end) => ${located(s, "[{ ...start }, { ...end }]")})`;

/** A table of operators, each level with its own symbols. `extra` follows one of them. */
export function precedence(s: Scope, atom: Part, extra: Part, symbols: Part[], kinds = FIXITIES): Part {
  const loose: Text[] = [];
  let reads: Text = [(dice) => (dice.chance(0.1) ? (dice.pick(...loose) ?? "") : ""), atom];
  const levels = s.list(s.pick(1, 2, 3, 6), (i) => {
    const kind = s.pick(...kinds);
    const own = s.list(1 + s.below(2), (j) =>
      s.chance(0.1) ? s.pick(...symbols) : symbols[(2 * i + j) % symbols.length],
    );
    if (i === 0) own[0] = code`c.seq(${own[0]}, ${extra})`;
    const [symbol, operand] = [oneOf(...own), reads];
    const more = (text: Text) => oneOf(times(text, { max: kind === "infixNone" ? 1 : 3 }), "");
    reads = /prefix/i.test(kind)
      ? [more(symbol), operand]
      : [operand, more(kind === "postfix" ? symbol : [symbol, operand])];
    if (kind === "loosePrefix") loose.push(symbol);
    const placings = s.draft.hasSpans ? s.list(s.pick(0, 1, 1, 1, 2), () => placing(s)) : [];
    return code`c.${kind}(${own.map((each) => operator(s, each, kind.startsWith("infix") ? 2 : 1))})${placings.join("")}`;
  });
  return code`c.precedence(${atom}, ${levels})`.reads(reads);
}

const FIXITIES = [
  "infixLeft",
  "infixLeft",
  "infixLeft",
  "infixRight",
  "infixNone",
  "prefix",
  "loosePrefix",
  "postfix",
];
const SYMBOLS = ["+", "-", "*", "**", "<", "<=", "!", "&&", "&", "|", "^", "é"].map((symbol) =>
  code`c.string(${quote(symbol)})`.reads(symbol),
);

const operators: Record<string, Shape> = {
  precedence: (s, p, q) =>
    precedence(s, p, s.pick(q, code`c.unit`), SYMBOLS, s.pick(FIXITIES, FIXITIES, ["infixLeft"])),
  chain(s, p, q) {
    const symbol = turn(s, q);
    const [unary, binary] = [1, 2].map((arity) =>
      choice(operator(s, symbol, arity), operator(s, char("!"), arity)),
    );
    return s.pick(
      code`c.chainPost(${p}, ${unary})`.reads(p, times(unary)),
      code`c.chainPre(${unary}, ${p})`.reads(times(unary), p),
      code`c.chain${s.pick("Left", "Right")}(${p}, ${binary})`.reads(p, times([binary, p])),
    );
  },
  /** Operators whose functions are kept, looked at, or called twice. */
  escaping(s, p, q) {
    const made = operator(s, turn(s, p), 1);
    return s.pick(
      code`c.ap(${made}, ${q})`,
      code`${q}.map((value) => ({ make: ${s.pick("() => value", "function () { return this?.value; }")}, value })).map((node) => [node.make.name, node.make()])`,
      code`c.seq(${made}, ${q}).map(([f, x]) => [f(x), f(1), typeof f])`,
      code`c.seq(${made}, ${q}).map(([f, x]) => ({ __proto__: null, called: f(x), f: typeof f }))`,
      code`c.ap(${turn(s, p)}.map(() => [OPERATIONS]).map(([all]) => all.box), ${q})`,
      code`${made}.many().map((all) => all.map((f) => f({ type: all[0] === f })))`.reads(times(made)),
      code`c.chainPost(${q}, ${made}.filter((f) => note("operator", f)))`.reads(q, times(made)),
    );
  },
};

const space = code`c.takeWhile(" \n").trivia()`.reads(times(oneOf(" ", "\n"), { max: 3 }));

const spans: Record<string, Shape> = {
  trivia: (_, p) => code`${p}.trivia()`,
  space: () => space,
  triviaBefore: (s) => code`${s.pick(space, code`c.unit`)}.next(c.triviaBefore)`,
  token: (s, p) => s.pick(code`${p}.skip(${space})`, code`${space}.next(${p})`),
  mapSpan(s, p) {
    const node = s.chance(0.5) ? code`${p}.map(${nodeBuilder(s, "any")})` : p;
    return code`${s.pick(node, code`${node}.skip(${space})`, code`${space}.next(${node}).skip(${space})`)}${placing(s)}`;
  },
};

/** A rule whose alternatives are `turns`, which start with `self`, and `atom`. `dress` goes round some of them. */
function leftRecursive(s: Scope, atom: Part, rests: Part[], dress = (part: Part) => part): Part {
  const endings = rests.map((rest) =>
    s.chance(0.2) ? turn(s, rest) : code`${char(s.pick(..."(.!a"))}.next(${rest})`,
  );
  const turns = endings.map((ending) =>
    dress(code`c.seq(self, ${ending}).map(${nodeBuilder(s, ["node", "any"])})`),
  );
  const body = dress(choice(...turns.toSpliced(s.pick(0, 1, 2, 2), 0, atom)));
  return code`c.recursive((self) => ${body})`.reads(atom, times(oneOf(...endings)));
}

const recursion: Record<string, Shape> = {
  leftRecursion: (s, p, q, r) => leftRecursive(s, p, [q, r]),
};

const dressedRecursion: Record<string, Shape> = {
  dressedLeftRecursion: (s, p, q, r) =>
    leftRecursive(s, p, [q, r], (part) =>
      s.pick(
        part,
        code`${part}${placing(s)}`,
        code`${part}.${s.pick('label("rule")', 'context("rule")', "withSpan()", "text()", "memo()")}`,
        code`${part}.filter(${tester(s, "node")})`,
        code`c.attempt(${part})`,
      ),
    ),
};

const registers: Record<string, Shape> = {
  get: (s) => code`${s.register()}.get`,
  modify: (s) => code`${s.register()}.modify(${s.pick("(value) => weigh(value) + 1", mapper(s, "any"))})`,
  put: (s, p) => code`${s.register()}.put(${p})`,
  local: (s, p, q) => code`${s.register()}.local(${p}, ${q})`,
  /** Chooses between two grammars by a register that is mostly set once, to a constant. */
  flag(s, p, q) {
    const flag = s.flag();
    const tested = code`c.seq(${p}, c.when(${flag}.get, ${q}), c.when(${flag}.get, c.offset))`.reads(
      p,
      maybe(q),
    );
    if (s.chance(0.7)) return tested;
    const value = s.pick("c.pure(true)", "c.pure(false)", "c.offset");
    return s.pick(code`${flag}.local(${value}, ${tested})`, code`${flag}.put(${value}).next(${tested})`);
  },
  /** Alternatives that write before they know whether they match. */
  eagerWrite(s, p, q) {
    const register = s.register();
    const write = code`c.lookAhead(${char("a")}).next(${register}.put(c.offset)).next(${p})`.reads(p);
    return code`${s.pick(choice(write, code`${char("b")}.next(${q})`), choice(write, letter(s), q))}.recover(c.unit, () => 0)`;
  },
  newRegister(s, p, q, r) {
    const body = choice(code`c.attempt(own.put(${q}).skip(${letter(s)}))`, r);
    return code`c.newRegister(${p}, (own) => c.seq(${body}, own.get))`;
  },
};

const messages: Record<string, Shape> = {
  label: (s, p) => code`${p}.label(${s.pick('"one"', '"two"')})`,
  hide: (_, p) => code`${p}.hide()`,
  explain: (s, p) => code`${p}.explain(${s.pick('"why"', '"because"')})`,
  context: (s, p) => code`${p}.context(${s.pick('"here"', '"there"')})`,
};

/** What an error holds is beyond the reference, so this does not look at it. */
const blindFallback = (s: Scope) => s.pick('() => "skipped"', '() => note("fallback", 0)');
const fallback = (s: Scope) =>
  s.pick("(error) => error.message", "(error) => error", '(error) => note("error", error).offset');

const recovery: Record<string, Shape> = {
  recover: (s, p, skip) => recovering(s, p, skip, blindFallback(s)),
  required: (s, p) => code`${p}.required(${blindFallback(s)})`.reads(maybe(p)),
};

function recovering(s: Scope, p: Part, skip: Part, fallback: string): Part {
  const start = letter(s);
  const skipper = s.pick(skip, code`${skip}.optional()`, code`c.takeWhile(/[^,)]/)`, code`c.unit`);
  const attempted = s.pick(code`${start}.next(${p})`, code`c.seq(${start}, ${p}, ${char(")")})`);
  return code`${attempted}.recover(${skipper}, ${fallback})`.reads(
    oneOf(attempted, attempted, [start, skipper]),
  );
}

const errors: Record<string, Shape> = {
  recoverWithError: (s, p, skip) => recovering(s, p, skip, fallback(s)),
  requiredWithError: (s, p) => code`${p}.required(${fallback(s)})`.reads(maybe(p)),
};

const memo: Record<string, Shape> = {
  memo(s, p) {
    const [kept, end] = [s.share(code`${p}.memo()`), letter(s)];
    return s.pick(
      kept,
      choice(code`c.attempt(${kept}.skip(${end}))`, kept),
      code`c.notFollowedBy(${kept}.context("not").skip(${end})).next(${kept})`.reads(kept),
      code`c.lookAhead(${kept}).next(${s.register()}.put(c.offset)).next(${kept})`.reads(kept),
    );
  },
};

const debug: Record<string, Shape> = { debug: (s, p) => code`${p}.debug(${s.pick('"traced"', '"seen"')})` };

const flatMap: Record<string, Shape> = {
  flatMap(s, p, q) {
    const made = s.pick(
      code`c.char("a").many()`.reads(times("a")),
      code`c.seq(${char("b")}, c.anyChar).label("dynamic")`.reads("ba"),
      code`c.pure(value)`,
      code`${char("a")}.required(() => value)`.reads(maybe("a")),
      code`c.seq(${char("a")}.memo().debug("inner"), c.position)`,
      code`c.seq(c.char("a"), c.char("b")).recover(c.unit, () => note("inner", value))`.reads(
        oneOf("ab", "a"),
      ),
      code`${char("a")}.filter(() => note("inner test", weigh(value) % 3 > 0))`,
    );
    const kept = q.usesRegisters ? char("c") : s.share(q);
    const subject = s.draft.effects.includes("logs") ? 'note("flatMap", value)' : "value";
    return code`${p}.flatMap((value) => isEven(${subject}) ? ${made} : ${kept})`.reads(p, oneOf(made, kept));
  },
};

const terms: Record<string, Shape> = {
  constant: (s) => code`c.pure(c.${s.pick("EMPTY", "UNIT")})`,
  term: (s, p) =>
    s.call(
      () => code`${p}.map(c.ID)`,
      () => code`${p}.map(c.APP_H(c.CONST, c.EMPTY))`,
      () => code`${p}.filter(c.APP_H((size) => (value) => weigh(value) > size, 2))`,
      () => code`${p}.map(c.COMPOSE_H(c.EQ_H(3), weigh))`,
      () => code`${p}.map(c.COMPOSE_H(${mapper(s, "any")}, ${mapper(s, "any")}))`,
      () => code`${p}.map(c.LAM_S((x) => c.IF_S(c.APP_H(${tester(s, "any")}, x), x, c.EMPTY)))`,
      () =>
        code`${p}.map(c.LAM_S((x) => c.LET_S(c.APP_H(${mapper(s, "any")}, x), (y) => c.APP_H(c.APP_H(c.CONS, y), c.APP_H(c.APP_H(c.CONS, y), c.EMPTY)))))`,
      () => code`${p}.map(c.LAM_S((x) => c.LET_S(c.APP_H(${mapper(s, "any")}, x), () => x)))`,
      () => code`c.ap(${p}.map(c.CONST).or(c.pure(c.ID)), c.offset)`,
      () => code`${p}.map(c.LAM_S((x) => c.IF_S(c.LIFTED(${s.chance(0.5)}), x, c.EMPTY)))`,
      () =>
        code`c.seq(${p}.map(c.LAM_S((x) => c.LAM_S((y) => c.IF_S(y, x, c.EMPTY)))).many1(), c.offset).map(([[f], at]) => f(at))`,
      () =>
        code`c.lift(c.${s.pick("ID", "CONST", "FLIP_CONST")}, ${p}, c.offset.map(${mapper(s, "any")})).map((x) => typeof x)`,
      () => code`c.lift(c.ID).next(${p}).map(c.FLIP_H(c.CONST)).map((f) => f(1))`,
      () => code`${p}.map(c.BLACK(${mapper(s, "any")}))`,
      () => code`${p}.map(c.makeQ((value) => [value], "(value) => [value]"))`,
    ),
};

/** Too large for one function, so that the compiler must split them. */
const large: Record<string, Shape> = {
  wide(s, p, q) {
    const [count, made] = [s.pick(30, 70), mapper(s, ["text", "any", "any"])];
    [p, q] = [s.share(p), s.share(q)];
    const alternative = "c.seq(c.string(`${i};`), " + `i % 2 ? ${p} : ${q}, c.char("a").many()).map(${made})`;
    const reads: Text = (dice) => {
      const i = dice.below(count);
      return [`${i};`, i % 2 ? p : q, times("a")];
    };
    return new Part(
      `c.choice(...Array.from({ length: ${count} }, (_, i) => ${alternative}))`,
      reads,
      p.usesRegisters || q.usesRegisters,
    );
  },
  flat(s, p) {
    const length = s.pick(12, 220);
    return code`c.seq(...Array.from({ length: ${length} }, (_, i) => c.char("ab"[i % 2])), ${p})`.reads(
      "ab".repeat(length / 2),
      p,
    );
  },
  manyLevels(s, p) {
    const level =
      'c.infixLeft(c.seq(c.string(`${i};`), c.stringIn([..."abcdefghijklmn"]), c.digit.many(), c.char("A").many())';
    const operator: Text = (dice) => `${dice.below(20)};a`;
    return code`c.precedence(${p}, ...Array.from({ length: 20 }, (_, i) => ${level}.map(${curried(s, 2)}))))`.reads(
      p,
      times([operator, p]),
    );
  },
  long(s, p) {
    const item = code`c.seq(c.char("b").many(), ${char(",")}, ${p})`;
    return code`c.seq(...Array.from({ length: 12 }, () => c.seq(${item}, c.digit.sepBy(c.char(".")).optional(), c.char("A").many())))`.reads(
      s.list(12, () => item),
    );
  },
};

export const COMBINATORS = {
  text,
  structure,
  loops,
  callbacks,
  selective,
  operators,
  spans,
  recursion,
  dressedRecursion,
  registers,
  messages,
  recovery,
  errors,
  memo,
  debug,
  flatMap,
  terms,
  large,
};
