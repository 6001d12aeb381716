import { complement, toCharSet, type CharSet, type CharSetLike } from "../core/char-set.js";
import { describeValue, GrammarError, requireFunction, requireText } from "../core/grammar-error.js";
import { FROM_CODE } from "../core/intrinsics.js";
import type { Node } from "../core/node.js";
import { nodeBehind, nodeOf } from "../core/operand.js";
import { quoteText } from "../runtime/message.js";
import type { Position } from "../runtime/result.js";
import * as build from "../core/build.js";
import { Parser } from "./parser.js";

const member = (set: CharSet): Node => ({ kind: "set", set });
const character = (set: CharSet): Parser<string> => new Parser(build.sequence(FROM_CODE, member(set)));
const labelled = (set: CharSetLike, name: string): Parser<string> =>
  character({ ...toCharSet(set), expected: [name] });

const EVERYTHING = complement(toCharSet(""));

function requireWhole(text: string, combinator: string): string {
  if (!/\p{Cs}/u.test(requireText(text, combinator))) return text;
  throw new GrammarError(
    `${quoteText(text)} holds half of a surrogate pair. Match whole characters, or use charIn().`,
  );
}

function literal<S extends string>(words: readonly S[], combinator: string): Parser<S> {
  const expected = words.map((word) => quoteText(requireWhole(word, combinator)));
  return new Parser({ kind: "literal", words, expected });
}

/** One given character. */
export function char<C extends string>(c: C): Parser<C> {
  if ([...requireText(c, "char")].length === 1) return literal([c], "char");
  throw new GrammarError(
    `char() takes one character, not ${quoteText(c)}. Use string() for text, or charIn() for a set.`,
  );
}

/** The given text: all of it, or nothing is consumed. */
export function string<S extends string>(text: S): Parser<S> {
  return literal([text], "string");
}

/** The longest of the strings that matches. */
export function stringIn<const S extends string>(strings: Iterable<S>): Parser<S> {
  if (typeof strings === "object" && Symbol.iterator in Object(strings))
    return literal([...new Set(strings)], "stringIn");
  throw new GrammarError(`stringIn() takes a list of strings, not ${describeValue(strings)}.`);
}

/** The given text in any mix of cases. Yields it as it stands in the input. */
export function caseless(text: string): Parser<string> {
  const letters = [...requireWhole(text, "caseless")].map((c) => {
    const cases = [c, c.toLowerCase(), c.toUpperCase(), c.toUpperCase().toLowerCase()];
    // Greek has two small sigmas for one capital.
    if (cases.includes("σ")) cases.push("ς");
    return member(toCharSet(cases.filter((each) => [...each].length === 1).join("")));
  });
  return new Parser(build.textOf(build.atomic(build.tuple(letters), quoteText(text))));
}

/** The text that a pattern matches here: all of it, or nothing is consumed. */
export function regex(pattern: RegExp): Parser<string> {
  if (!(pattern instanceof RegExp))
    throw new GrammarError(`regex() takes a RegExp, not ${describeValue(pattern)}.`);
  const source = pattern.multiline ? pattern.source : unanchored(pattern.source);
  const sticky = new RegExp(source, `${pattern.flags.replace(/[dgy]/g, "")}y`);
  return new Parser({ kind: "regex", pattern: sticky, expected: [`text matching ${String(pattern)}`] });
}

/** A ^ before each alternative is a habit from libraries that slice the input. Here it would mean its very start. */
function unanchored(source: string): string {
  let depth = 0;
  return source.replace(/\\.|\[(?:\\.|[^\]])*\]|[()]|(^|\|)\^/g, (token, bar?: string) => {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    return depth === 0 ? (bar ?? token) : token;
  });
}

/** The next `count` characters: all of them or none. A `count` that is a parser runs first. */
export function take(count: number | Parser<number>): Parser<string> {
  const counter = nodeBehind(count);
  if (counter) {
    const asText = (characters: Node): Node =>
      build.textOf(build.atomic(characters, "as many characters as the count says"));
    return new Parser(build.counted(counter, build.skipMany(member(EVERYTHING)), asText));
  }
  if (typeof count !== "number" || !Number.isInteger(count) || count < 0)
    throw new GrammarError(`take() takes a whole number of characters, not ${describeValue(count)}.`);
  const characters = build.skipMany(member(EVERYTHING), { min: count, max: count });
  return new Parser(
    build.textOf(build.atomic(characters, count === 1 ? "1 character" : `${count} characters`)),
  );
}

/** The text, possibly empty, up to where `end` would match or the input ends. */
export function until(end: Parser<unknown>): Parser<string> {
  const turn = build.pick(1, { kind: "notFollowedBy", operand: nodeOf(end) }, member(EVERYTHING));
  return new Parser(build.textOf({ kind: "hide", operand: build.skipMany(turn) }));
}

/** One character of the set. */
export function charIn(set: CharSetLike): Parser<string> {
  return character(toCharSet(set));
}

/** One character that is not in the set. */
export function charNotIn(set: CharSetLike): Parser<string> {
  return character(complement(toCharSet(set)));
}

/** One character that passes the test. */
export function satisfy(test: (char: string) => boolean): Parser<string> {
  return charIn(requireFunction(test, "satisfy"));
}

/** The longest run of characters of the set, possibly empty. */
export function takeWhile(set: CharSetLike): Parser<string> {
  return new Parser(build.textOf(build.skipMany(member(toCharSet(set)))));
}

/** The longest run of characters of the set: at least one. */
export function takeWhile1(set: CharSetLike): Parser<string> {
  return new Parser(build.textOf(build.skipMany(member(toCharSet(set)), { min: 1 })));
}

/** Any one character. */
export const anyChar: Parser<string> = character(EVERYTHING);
/** One of `0` to `9`. */
export const digit: Parser<string> = labelled(/[0-9]/, "digit");
/** One of `0` to `9`, `a` to `f` and `A` to `F`. */
export const hexDigit: Parser<string> = labelled(/[0-9a-fA-F]/, "hexadecimal digit");
/** One Unicode letter. */
export const letter: Parser<string> = labelled(/\p{L}/u, "letter");
/** One Unicode white-space character. */
export const whitespace: Parser<string> = labelled(/\p{White_Space}/u, "white space");
/** One line end: LF, CRLF or a lone CR. */
export const newline: Parser<"\n" | "\r\n" | "\r"> = new Parser({
  kind: "literal",
  words: ["\n", "\r\n", "\r"],
  expected: ["end of line"],
});

/** The offset of the cursor. */
export const offset: Parser<number> = new Parser(build.OFFSET);
/** The offset, line and column of the cursor. */
export const position: Parser<Position> = new Parser({ kind: "place", of: "position" });
/** All the trivia that stands just before the cursor, as text. It consumes nothing. */
export const triviaBefore: Parser<string> = new Parser({ kind: "triviaBefore" });
/** Succeeds only at the start of the input. */
export const start: Parser<undefined> = position
  .filter(({ line, column }) => line === 1 && column === 1)
  .void()
  .hide()
  .label("start of input");
/** Succeeds only at the end of the input. */
export const eof: Parser<undefined> = new Parser({
  kind: "notFollowedBy",
  operand: member(EVERYTHING),
  expected: ["end of input"],
});
