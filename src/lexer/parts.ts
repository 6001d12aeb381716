// Small parsers that tokens are made of. The compiler takes every function in this folder to be pure, so one
// that can throw must be wrapped in BLACK.
import * as build from "../core/build.js";
import { Parser } from "../combinators/parser.js";
import { lazy, lift, lookAhead } from "../combinators/structure.js";
import { charIn } from "../combinators/text.js";
import { toCharSet, type CharSet, type CharSetLike } from "../core/char-set.js";
import { toTerm } from "../core/defunc.js";
import { GrammarError } from "../core/grammar-error.js";
import { nodeOf } from "../core/operand.js";
import { captureSite } from "../core/site.js";
import { constant } from "../core/term.js";

const input = new Parser<string>(build.INPUT);

/** The cursor, as an index into the text that `readSpan` and `withSource` pass on. */
export const index = new Parser<number>(build.INDEX);

/** The code of one member of a set. It is hidden, so that errors do not list how a token could go on. */
export function hiddenMember(set: CharSet): Parser<number> {
  return new Parser({ kind: "set", set: { ...set, expected: [] } });
}

/** `hiddenMember` for a set as users write it. */
export const hiddenChar = (set: CharSetLike): Parser<number> => hiddenMember(toCharSet(set));

/** Whether a set holds a character. */
export const isInSet = (set: CharSetLike, char: string): boolean => charIn(set).parse(char).ok;

/** Repeats the item, and builds nothing. */
export function skipMany(item: Parser<unknown>, bounds?: build.Bounds): Parser<undefined> {
  return new Parser(build.skipMany(nodeOf(item), bounds));
}

/** Folds items into the value of `initial`. */
export function foldFrom<A, B>(
  initial: Parser<B>,
  item: Parser<A>,
  step: (total: B, item: A) => B,
  bounds?: build.Bounds,
): Parser<B> {
  return new Parser(build.fold(nodeOf(initial), nodeOf(item), constant(step), bounds));
}

/** Yields `read` of the text that the syntax matched, with no substring. */
export function readSpan<A>(
  syntax: Parser<unknown>,
  read: (input: string, start: number, end: number) => A,
): Parser<A> {
  return new Parser(build.readMatch(nodeOf(syntax), toTerm(read)));
}

/** Changes a value, with the text that it came from at hand. */
export function withSource<A, B>(
  parser: Parser<A>,
  change: (input: string, start: number, value: A, end: number) => B,
): Parser<B> {
  return lift(change, input, index, parser, index);
}

/** Whether `parser` would match here. It consumes and expects nothing. */
export function isAhead(parser: Parser<unknown>): Parser<boolean> {
  return lookAhead(parser).hide().as(true).optional(false);
}

/** Runs `yes` if `test` would match here, and otherwise `no`. */
export function ifAhead<A, B>(test: Parser<unknown>, yes: Parser<A>, no: Parser<B>): Parser<A | B> {
  return new Parser({ kind: "branch", test: nodeOf(isAhead(test)), yes: nodeOf(yes), no: nodeOf(no) });
}

/** An error inside the parser with this `message`, or with none, says `text` and where the parser began. */
export function withOpening<A>(parser: Parser<A>, text: string, message?: string): Parser<A> {
  return new Parser({ kind: "opening", operand: nodeOf(parser), text, message });
}

/** Stands for a token that the description lacks. It may be named, but a grammar that uses it is refused. */
export function unavailable(reason: string): Parser<never> {
  const site = captureSite();
  return lazy<never>(() => {
    throw new GrammarError(reason, site);
  });
}
