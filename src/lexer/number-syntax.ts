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
import { DIGITS, literalRun, neededDigit, quietDigit, separatedRun, type Radix } from "./digits.js";
import { quiet, skipMany } from "./parts.js";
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
  const minus = quiet("-").as(true);
  return (plusSign === "illegal" ? minus : minus.or(quiet("+").as(false))).optional(false);
}

/** The syntax that a description gives to one radix. */
export function numberSyntax(numeric: NumericDescription, name: RadixName): NumberSyntax {
  const rules = radixRules(numeric, name);
  const { radix, exponent, leadingZeros } = rules;
  const digits = digitsOf(numeric, radix);
  const dot = quiet(".");

  const wholeDigits = digitsOf(numeric, radix, leadingZeros.real);
  const noDigits = lookAhead(dot.next(quietDigit(radix)))
    .hide()
    .as(0);
  const point = numeric.trailingDot ? dot : attempt(dot.next(lookAhead(neededDigit(radix))));
  const places = numeric.separator ? separatedRun(radix, gapOf(numeric.separator), 1) : digits;
  const fraction = point.next(places.hide().optional(1));

  // Only a digit commits to an exponent, so that `1em` is a number and a name.
  const exponentStart = exponent
    ? attempt(minusSign(exponent.plusSign).between(quiet(exponent.markers), lookAhead(neededDigit(10))))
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

function gapOf({ char, runs }: NonNullable<NumericDescription["separator"]>): Parser<unknown> {
  return runs ? skipMany(quiet(char), { min: 1 }) : quiet(char);
}

function digitsOf(
  { separator }: NumericDescription,
  radix: Radix,
  leadingZeros: boolean | "zero" = true,
): Parser<number> {
  const digits = separator ? separatedRun(radix, gapOf(separator)) : literalRun(radix);
  if (leadingZeros === true) return digits;
  const { characters } = DIGITS[radix];
  const gap = separator?.char ?? "";
  const more =
    leadingZeros === "zero" ? skipMany(quiet(`0${gap}`)).next(quietDigit(radix)) : quiet(characters + gap);
  return notFollowedBy(quiet("0").next(more)).explain("leading zeros are not allowed").next(digits);
}

function prefixOf(numeric: NumericDescription, { radix, prefixes }: RadixRules): Parser<unknown> {
  const { separator } = numeric;
  const marks = prefixes.filter((prefix) => radix !== 8 || prefix !== "0");
  let marked: Parser<unknown> = marks.length > 0 ? stringIn(marks) : empty;
  if (separator?.afterPrefix && !marks.includes("")) {
    const gap = gapOf(separator).next(lookAhead(neededDigit(radix)));
    marked = marked.next(gap.optional());
  }
  if (marks.length === prefixes.length) return marked;
  // The zero of `017` is left to be read as a digit. `0` and `017.5` are decimal.
  const leadingZero = lookAhead(quiet("0").next(quiet(DIGITS[10].characters + (separator?.char ?? ""))));
  return marked.or(lookAhead(leadingZero.next(numberSyntax(numeric, "decimal").bareDigits)).hide());
}

/** `0b12` is a bad number, not two good ones. */
function endOf(radix: Radix): Parser<unknown> {
  return radix < 10 ? notFollowedBy(quietDigit(10)).label(DIGITS[radix].name) : unit;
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
  const never = syntaxes.filter(({ signed }) => !signed);
  const rest = syntaxes.filter(({ signed }) => signed);
  if (rest.length === 0) return unsignedLiteral(never, body);
  const signed = lift(applySign, minusSign(plusSign), anyRadix(rest, body));
  return attempt(never.length > 0 ? anyRadix(never, body).or(signed) : signed);
}

function anyRadix<A>(
  syntaxes: readonly NumberSyntax[],
  body: (syntax: NumberSyntax) => Parser<A>,
): Parser<A> {
  const bodies = syntaxes.map((syntax) => syntax.prefixed(body(syntax)));
  return bodies.length > 1 ? choice(...bodies).label("digit") : bodies[0]!;
}
