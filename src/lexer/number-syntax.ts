import type { Parser } from "../combinators/parser.js";
import {
  attempt,
  choice,
  empty,
  lift,
  lookAhead,
  notFollowedBy,
  pure,
  unit,
} from "../combinators/structure.js";
import { stringIn } from "../combinators/text.js";
import type { Notation } from "../runtime/real.js";
import type { NumericDescription, PlusSign } from "./description.js";
import { DIGITS, literalRun, requiredDigit, hiddenDigit, separatedRun, type Radix } from "./digits.js";
import { hiddenChar, skipMany } from "./parts.js";
import { radixRules, type RadixName, type RadixRules } from "./radix.js";

/** The pieces of the literals of one radix. Those with a value yield that of their digits. */
export interface NumberSyntax extends RadixRules {
  readonly notation: Notation;
  /** Puts the radix's prefix before a body. */
  prefixed<A>(body: Parser<A>): Parser<A>;
  readonly integer: Parser<number>;
  /** Digits that no point or exponent follows, whether or not they make a good integer. */
  readonly bareDigits: Parser<unknown>;
  /** A point that belongs to the number, unlike the one in `1..2` or `1.max`. */
  readonly point: Parser<unknown>;
  /**
   * Reads a point and the digits after it. Where they may have separators, it yields them after a 1, which
   * tells how many there are: 1025 for `.02_5`.
   */
  readonly fraction: Parser<number>;
  /** Reads a real, and combines its whole part or 0, its `fraction` or `noFraction`, and its exponent or 0. */
  realFrom<F, A>(
    combine: (whole: number, fraction: F, power: number) => A,
    fraction: Parser<F>,
    noFraction: Parser<F>,
  ): Parser<A>;
  /** A real, with no value. */
  readonly real: Parser<unknown>;
}

/** Reads any sign, and says whether it was a minus. */
export function minusSign(plusSign: PlusSign = "optional"): Parser<boolean> {
  if (plusSign === "required") return stringIn(["-", "+"]).map((sign) => sign === "-");
  const minus = hiddenChar("-").as(true);
  return (plusSign === "illegal" ? minus : minus.or(hiddenChar("+").as(false))).optional(false);
}

/** The syntax that a description gives to one radix. */
export function numberSyntax(numeric: NumericDescription, name: RadixName): NumberSyntax {
  const rules = radixRules(numeric, name);
  const { radix, exponent, leadingZeros } = rules;
  const digits = digitsOf(numeric, radix);
  const dot = hiddenChar(".");

  const wholeDigits = digitsOf(numeric, radix, leadingZeros.real);
  const noDigits = lookAhead(dot.next(hiddenDigit(radix)))
    .hide()
    .as(0);
  const point = numeric.trailingDot ? dot : attempt(dot.next(lookAhead(requiredDigit(radix))));
  const fractionDigits = numeric.separator ? separatedRun(radix, separatorOf(numeric.separator), 1) : digits;
  const fraction = point.next(fractionDigits.hide().optional(1));

  // Only a digit commits to an exponent, so that `1em` is a number and a name.
  const exponentStart = exponent
    ? attempt(
        minusSign(exponent.plusSign).between(hiddenChar(exponent.markers), lookAhead(requiredDigit(10))),
      )
    : empty;
  const written = lift(
    (negative, size) => (negative ? 0 - size : size),
    exponentStart,
    digitsOf(numeric, 10, leadingZeros.exponent),
  );
  const power = exponent?.required ? written.label("exponent") : written.optional(0);

  const realFrom: NumberSyntax["realFrom"] = (combine, fraction, noFraction) => {
    const after = (whole: Parser<number>) => lift(combine, whole, fraction.or(noFraction), power);
    if (!numeric.leadingDot) return after(wholeDigits);
    if (numeric.trailingDot) return after(wholeDigits.or(noDigits));
    // This point can fail on a dot. Were it optional in `.5`, a real would seem able to match empty text.
    return after(wholeDigits).or(lift(combine, noDigits, fraction, power));
  };

  return {
    ...rules,
    notation: { radix, base: exponent?.base ?? 10, separator: numeric.separator?.char.charCodeAt(0) ?? -1 },
    prefixed: (body) => (radix === 10 ? body : body.between(prefixOf(numeric, rules), endOf(radix))),
    integer: digitsOf(numeric, radix, leadingZeros.integer),
    bareDigits: digits.next(notFollowedBy(point.or(exponentStart))),
    point,
    fraction,
    realFrom,
    real: realFrom(() => undefined, fraction, pure(1)),
  };
}

function separatorOf({ char, runs }: NonNullable<NumericDescription["separator"]>): Parser<unknown> {
  return runs ? skipMany(hiddenChar(char), { min: 1 }) : hiddenChar(char);
}

function digitsOf(
  { separator }: NumericDescription,
  radix: Radix,
  leadingZeros: boolean | "zero" = true,
): Parser<number> {
  const digits = separator ? separatedRun(radix, separatorOf(separator)) : literalRun(radix);
  if (leadingZeros === true) return digits;
  const { characters } = DIGITS[radix];
  const separatorChar = separator?.char ?? "";
  // What makes a first zero a leading one: any digit, or for "zero" one other than 0.
  const more =
    leadingZeros === "zero"
      ? skipMany(hiddenChar(`0${separatorChar}`)).next(hiddenDigit(radix))
      : hiddenChar(characters + separatorChar);
  return notFollowedBy(hiddenChar("0").next(more)).explain("leading zeros are not allowed").next(digits);
}

function prefixOf(numeric: NumericDescription, { radix, prefixes }: RadixRules): Parser<unknown> {
  const { separator } = numeric;
  const marks = prefixes.filter((prefix) => radix !== 8 || prefix !== "0");
  let marked: Parser<unknown> = marks.length > 0 ? stringIn(marks) : empty;
  if (separator?.afterPrefix && !marks.includes("")) {
    const afterPrefix = separatorOf(separator).next(lookAhead(requiredDigit(radix)));
    marked = marked.next(afterPrefix.optional());
  }
  if (marks.length === prefixes.length) return marked;
  // The zero of `017` is left to be read as a digit. `0` and `017.5` are decimal.
  const leadingZero = lookAhead(
    hiddenChar("0").next(hiddenChar(DIGITS[10].characters + (separator?.char ?? ""))),
  );
  return marked.or(lookAhead(leadingZero.next(numberSyntax(numeric, "decimal").bareDigits)).hide());
}

/** `0b12` is a bad number, not two good ones. */
function endOf(radix: Radix): Parser<unknown> {
  return radix < 10 ? notFollowedBy(hiddenDigit(10)).label(DIGITS[radix].name) : unit;
}

/** A literal in any of the radices, with no sign. It matches wholly or consumes nothing. */
export function unsignedLiteral<A>(
  syntaxes: readonly NumberSyntax[],
  body: (syntax: NumberSyntax) => Parser<A>,
): Parser<A> {
  return attempt(anyRadix(syntaxes, body));
}

/** The same after any sign, which `applySign` gives to the value of the body. */
export function signedLiteral<A>(
  syntaxes: readonly NumberSyntax[],
  body: (syntax: NumberSyntax) => Parser<A>,
  plusSign: PlusSign | undefined,
  applySign: (negative: boolean, magnitude: A) => A,
): Parser<A> {
  const unsigned = syntaxes.filter(({ signed }) => !signed);
  const rest = syntaxes.filter(({ signed }) => signed);
  if (rest.length === 0) return unsignedLiteral(unsigned, body);
  const signed = lift(applySign, minusSign(plusSign), anyRadix(rest, body));
  return attempt(unsigned.length > 0 ? anyRadix(unsigned, body).or(signed) : signed);
}

function anyRadix<A>(
  syntaxes: readonly NumberSyntax[],
  body: (syntax: NumberSyntax) => Parser<A>,
): Parser<A> {
  const bodies = syntaxes.map((syntax) => syntax.prefixed(body(syntax)));
  return bodies.length > 1 ? choice(...bodies).label("digit") : bodies[0]!;
}
