// Callbacks that are written as terms.
import { mapper, tester } from "../callbacks.js";
import { code } from "../parts.js";
import type { Shape } from "./common.js";

export const terms: Record<string, Shape> = {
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
    ),
  /** Terms that the optimiser cannot reduce. */
  opaqueTerm: (s, p) =>
    s.call(
      () => code`${p}.map(c.BLACK(${mapper(s, "any")}))`,
      () => code`${p}.map(c.makeQ((value) => [value], "(value) => [value]"))`,
      () => code`c.seq(${p}.as(c.makeQ([], "[]")), c.pure(c.makeQ([], "[]")))`,
      () => {
        const count = s.draft.effects.includes("counts") ? "seen.push(value)" : "seen.length";
        return code`${p}.map(c.APP_H((seen) => (value) => [${count}, value], c.EMPTY))`;
      },
      () => code`c.lift(c.LAM_S((missing) => c.APP_H(${mapper(s, "any")}, missing))).skip(${p})`,
      () =>
        code`${p}.map(c.LAM_S((x) => c.LAM_S((y) => c.IF_S(y, x, c.EMPTY)))).map(c.BLACK((f) => [f(0), f(1)]))`,
    ),
};
