// Operators, spans and left recursion.
import { curried, located, mapper, nodeBuilder, tester } from "../callbacks.js";
import { code, oneOf, Part, quote, times, type Text } from "../parts.js";
import type { Scope } from "../scope.js";
import { char, choice, space, turn, type Shape } from "./common.js";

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

export const operators: Record<string, Shape> = {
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

export const spans: Record<string, Shape> = {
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

export const recursion: Record<string, Shape> = {
  leftRecursion: (s, p, q, r) => leftRecursive(s, p, [q, r]),
};

export const dressedRecursion: Record<string, Shape> = {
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
