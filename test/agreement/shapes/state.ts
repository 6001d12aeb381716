// Registers, errors, and the rest of what a parse keeps besides its cursor.
import { mapper } from "../callbacks.js";
import { code, maybe, oneOf, Part, times, type Text } from "../parts.js";
import type { Scope } from "../scope.js";
import { char, choice, letter, space, type Shape } from "./common.js";

export const registers: Record<string, Shape> = {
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

export const messages: Record<string, Shape> = {
  label: (s, p) => code`${p}.label(${s.pick('"one"', '"two"')})`,
  hide: (_, p) => code`${p}.hide()`,
  explain: (s, p) => code`${p}.explain(${s.pick('"why"', '"because"')})`,
  context: (s, p) => code`${p}.context(${s.pick('"here"', '"there"')})`,
};

/** What an error holds is beyond the reference, so this does not look at it. */
const blindFallback = (s: Scope) => s.pick('() => "skipped"', '() => note("fallback", 0)');
const fallback = (s: Scope) =>
  s.pick("(error) => error.message", "(error) => error", '(error) => note("error", error).offset');

export const recovery: Record<string, Shape> = {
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

export const errors: Record<string, Shape> = {
  recoverWithError: (s, p, skip) => recovering(s, p, skip, fallback(s)),
  requiredWithError: (s, p) => code`${p}.required(${fallback(s)})`.reads(maybe(p)),
  // No combinator makes these nodes, which are for chervil/editor.
  quiet(s) {
    const nodeOf = (part: Part) => `${part}[Symbol.for("chervil.node")]`;
    const tested = code`c.seq(${letter(s)}, c.anyChar.filter((x) => note("quiet", x) !== "b"), ${char(")")}.memo())`;
    const quietly = (node: string, reads: Text) =>
      new Part(`new c.Parser({ kind: "quiet", operand: ${node} })`, reads);
    const inner = s.pick(
      tested,
      quietly(nodeOf(tested), tested),
      code`c.recursive((self) => c.choice(c.seq(c.char("1"), self), ${tested}))`.reads(times("1"), tested),
      code`${tested}.flatMap(() => c.char("b").required(() => 0))`.reads(tested, maybe("b")),
    );
    const skip = s.pick(letter(s), code`c.unit`);
    const resume = `{ kind: "resume", operand: ${nodeOf(inner)}, skip: ${nodeOf(skip)} }`;
    return quietly(resume, oneOf(inner, ["ab", skip]));
  },
  run: () => code`new c.Parser({ kind: "place", of: "run" }).map((run) => run.maxDepth)`,
};

export const memo: Record<string, Shape> = {
  memo(s, p) {
    const isSpaced = s.draft.hasSpans && s.chance(0.7);
    const [kept, end] = [s.share(code`${isSpaced ? code`${space}.next(${p})` : p}.memo()`), letter(s)];
    return s.pick(
      isSpaced ? code`${kept}.mapSpan((...all) => all)` : kept,
      choice(code`c.attempt(${kept}.skip(${end}))`, kept),
      code`c.notFollowedBy(${kept}.context("not").skip(${end})).next(${kept})`.reads(kept),
      code`c.lookAhead(${kept}).next(${s.register()}.put(c.offset)).next(${kept})`.reads(kept),
    );
  },
};

export const debug: Record<string, Shape> = {
  debug: (s, p) => code`${p}.debug(${s.pick('"traced"', '"seen"')})`,
};

/** Trivia and spans that cross from compiled code to the interpreter, and back. */
const WITH_TRIVIA = [
  space,
  code`c.triviaBefore`,
  code`${char("a")}.skip(${space})`,
  code`c.seq(${space}, ${char("a")}.optional()).mapSpan((_, start, end) => [start, end])`,
];

export const flatMap: Record<string, Shape> = {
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
      ...(s.draft.hasSpans ? WITH_TRIVIA : []),
    );
    const kept = q.usesRegisters ? char("c") : s.share(q);
    const subject = s.draft.effects.includes("logs") ? 'note("flatMap", value)' : "value";
    const whole = code`${p}.flatMap((value) => isEven(${subject}) ? ${made} : ${kept})`.reads(
      p,
      oneOf(made, kept),
    );
    return s.draft.hasSpans && s.chance(0.5) ? code`${whole}.mapSpan((...all) => all)` : whole;
  },
};
