// Grammars that the compiler must split.
import { curried, mapper } from "../callbacks.js";
import { code, Part, times, type Text } from "../parts.js";
import { char, type Shape } from "./common.js";

export const large: Record<string, Shape> = {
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
