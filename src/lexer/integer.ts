import type { Parser } from "../combinators/parser.js";
import { BLACK } from "../core/defunc.js";
import { bigIntegerAt } from "../runtime/real.js";
import type { PlusSign } from "./description.js";
import { signedLiteral, unsignedLiteral, type NumberSyntax } from "./number-syntax.js";
import { onDemand } from "./on-demand.js";
import { withSource } from "./parts.js";

/** An integer literal, by the size that it must fit. One that does not is an error that gives the range. */
export interface IntegerSizes {
  /** Up to 2^53 - 1 on either side of zero. */
  readonly safe: Parser<number>;
  /** Up to 100,000 digits. More are a `limit` error. */
  readonly big: Parser<bigint>;
  readonly bits8: Parser<number>;
  readonly bits16: Parser<number>;
  readonly bits32: Parser<number>;
  readonly bits64: Parser<bigint>;
}

/** An unsigned integer, as a bigint. `rough` is its value as a float, which is exact below 2 ** 53. */
export function bigMagnitude({ integer, radix }: NumberSyntax): Parser<bigint> {
  const read = (input: string, start: number, rough: number, end: number): bigint =>
    bigIntegerAt(input, start, end, radix, rough);
  // It throws past the limit on digits, so unlike the lexer's other callbacks it must never be skipped.
  return withSource(integer, BLACK(read));
}

/** The same, but 2 ** 65 stands for anything larger, so that a long literal builds no long bigint. */
function cappedMagnitude({ integer, radix }: NumberSyntax): Parser<bigint> {
  return withSource(integer, (input, start, rough, end) =>
    rough > 2 ** 65 ? 2n ** 65n : bigIntegerAt(input, start, end, radix, rough),
  );
}

function within<N extends number | bigint>(literal: Parser<N>, min: N, max: N): Parser<N> {
  const message = `number out of range: it must be from ${min} to ${max}`;
  return literal.filter((value) => value >= min && value <= max, message);
}

/** The integers of some radices. With no rule for the plus sign they are natural numbers, which have no sign. */
export function integerSizes(
  syntaxes: readonly NumberSyntax[],
  plusSign: PlusSign | undefined,
  finish: <A>(token: Parser<A>) => Parser<A>,
): IntegerSizes {
  const small = (min: number, max: number): Parser<number> => {
    const magnitude = ({ integer }: NumberSyntax): Parser<number> => integer;
    // Subtracting, unlike negating, makes no -0.
    const literal = plusSign
      ? signedLiteral(syntaxes, magnitude, plusSign, (negative, value) => (negative ? 0 - value : value))
      : unsignedLiteral(syntaxes, magnitude);
    return finish(within(literal, min, max));
  };
  const big = (magnitude: (syntax: NumberSyntax) => Parser<bigint>): Parser<bigint> =>
    plusSign
      ? signedLiteral(syntaxes, magnitude, plusSign, (negative, value) => (negative ? -value : value))
      : unsignedLiteral(syntaxes, magnitude);
  const bits = (count: number): Parser<number> => {
    const min = plusSign ? -(2 ** (count - 1)) : 0;
    return small(min, min + 2 ** count - 1);
  };
  const min64 = plusSign ? -(2n ** 63n) : 0n;
  return onDemand<IntegerSizes>({
    safe: () => small(plusSign ? Number.MIN_SAFE_INTEGER : 0, Number.MAX_SAFE_INTEGER),
    big: () => finish(big(bigMagnitude)),
    bits8: () => bits(8),
    bits16: () => bits(16),
    bits32: () => bits(32),
    bits64: () => finish(within(big(cappedMagnitude), min64, min64 + 2n ** 64n - 1n)),
  });
}
