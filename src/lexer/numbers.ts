import type { Parser } from "../combinators/parser.js";
import type { NumericDescription } from "./description.js";
import { bigMagnitude, integerSizes, type IntegerSizes } from "./integer.js";
import { numberSyntax, signedLiteral, unsignedLiteral, type NumberSyntax } from "./number-syntax.js";
import { remembered, tableOnDemand } from "./on-demand.js";
import { ifAhead } from "./parts.js";
import { RADIX_NAMES, type RadixName } from "./radix.js";
import { orNonFinite, realForms, roundedMagnitude, selectorOf, type RealForms } from "./real.js";

/** A token in each radix. `number` reads any radix that the description enables, and the others always work. */
export type Radices<Token> = Readonly<Record<RadixName | "number", Token>>;

/** An integer or a real, as it was written. A real is rounded to a float64. */
export type NumberLiteral = { kind: "integer"; value: bigint } | { kind: "real"; value: number };

/** The numeric literals. */
export interface NumberTokens {
  /** An integer with no sign: `natural.hexadecimal.bits32`. */
  readonly natural: Radices<IntegerSizes>;
  /** An integer with any sign: `integer.decimal.safe`. */
  readonly integer: Radices<IntegerSizes>;
  /** A real with any sign: `real.decimal.double`. */
  readonly real: Radices<RealForms>;
  /** An integer or a real with any sign, in any radix that the description enables. */
  readonly signedNumber: Parser<NumberLiteral>;
  /** The same with no sign. */
  readonly unsignedNumber: Parser<NumberLiteral>;
}

function eitherMagnitude(syntax: NumberSyntax): Parser<bigint | number> {
  if (!syntax.reals) return bigMagnitude(syntax);
  if (!syntax.integers) return roundedMagnitude(syntax, selectorOf(syntax), 64);
  const real = roundedMagnitude(syntax, (real) => real, 64);
  return ifAhead(syntax.bareDigits, bigMagnitude(syntax), real);
}

const tagged = (value: bigint | number): NumberLiteral =>
  typeof value === "bigint" ? { kind: "integer", value } : { kind: "real", value };

/** The makers of the numeric tokens. Each token goes through `finish`. */
export function numberTokens(
  numeric: NumericDescription,
  finish: <A>(token: Parser<A>) => Parser<A>,
): { [K in keyof NumberTokens]: () => NumberTokens[K] } {
  const { plusSign = "optional", integersAreReals = false } = numeric;
  const syntaxOf = remembered((name: RadixName) => numberSyntax(numeric, name));
  const enabled = (): NumberSyntax[] =>
    RADIX_NAMES.map(syntaxOf).filter((each) => each.integers || each.reals);

  const radices = <Token>(make: (syntaxes: NumberSyntax[], named: typeof finish) => Token): Radices<Token> =>
    tableOnDemand([...RADIX_NAMES, "number"], (name) => {
      const label = name === "number" || name === "decimal" ? "number" : `${name} number`;
      const syntaxes = name === "number" ? enabled() : [{ ...syntaxOf(name), integers: true, reals: true }];
      return make(syntaxes, (token) => finish(token.label(label)));
    });
  const withIntegers = (syntaxes: NumberSyntax[]): NumberSyntax[] => syntaxes.filter((each) => each.integers);
  const asReals = (syntaxes: NumberSyntax[]): NumberSyntax[] =>
    integersAreReals
      ? syntaxes
      : syntaxes.flatMap((each) => (each.reals ? { ...each, integers: false } : []));

  const either = (signed: boolean): Parser<NumberLiteral> => {
    const literal = signed
      ? signedLiteral(enabled(), eitherMagnitude, plusSign, (negative, value) => (negative ? -value : value))
      : unsignedLiteral(enabled(), eitherMagnitude);
    return finish(orNonFinite(literal, numeric, signed).map(tagged).label("number"));
  };

  return {
    natural: () => radices((syntaxes, named) => integerSizes(withIntegers(syntaxes), undefined, named)),
    integer: () => radices((syntaxes, named) => integerSizes(withIntegers(syntaxes), plusSign, named)),
    real: () => radices((syntaxes, named) => realForms(asReals(syntaxes), numeric, named)),
    signedNumber: () => either(true),
    unsignedNumber: () => either(false),
  };
}
