// Loops over alternatives that compete for a few letters. Elsewhere the next character mostly settles a choice.
import { code, oneOf, Part, quote, times } from "../parts.js";
import type { Scope } from "../scope.js";
import { choice, type Shape } from "./common.js";

/** A parser that always consumes if it matches. */
function token(s: Scope): Part {
  const [letters, word] = [quote(s.pick("a", "b", "ab", "ab", "abé")), quote(s.pick("a", "ab", "a,", "b,"))];
  return s.pick(
    code`c.charIn(${letters})`,
    code`c.takeWhile1(${letters})`,
    code`c.takeWhile1(${letters})`,
    code`c.string(${word})`,
    code`c.seq(c.charIn(${letters}), c.char(","))`,
    code`c.seq(c.charIn(${letters}), c.takeWhile(/[^;]/), ${s.pick('c.char(";")', 'c.fail("no")')})`,
  );
}

/** Wrappers keep the laws from flattening what is inside them. */
function alternative(s: Scope, depth: number): Part {
  if (depth === 0) return token(s);
  const inner = () => alternative(s, s.below(depth));
  return s.call(
    () => code`${choice(inner(), inner())}${s.pick("", '.label("inner")', ".hide()", '.context("inner")')}`,
    () => code`c.lazy(() => ${s.share(choice(inner(), inner()))})`,
    () => code`c.attempt(${inner()})${s.pick("", '.context("tried")', ".hide()")}`,
    () =>
      code`c.${s.pick("lookAhead", "notFollowedBy")}(c.attempt(${inner()}).context("ahead")).next(${inner()})`,
  );
}

export const overlaps: Record<string, Shape> = {
  overlapping(s) {
    const item = choice(...s.list(2 + s.below(2), () => alternative(s, s.below(3))));
    const total = s.pick(".text()", ".text()", ".void()", "", '.map((parts) => parts.join(""))');
    return code`${item}.many${s.pick("", "1")}()${total}`.reads(
      times(oneOf("a", "b", "é", "aa", "ba", "ab,", "ba,", "aa,"), { min: 2 }),
    );
  },
};
