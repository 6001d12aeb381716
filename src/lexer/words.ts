import * as build from "../core/build.js";
import { Parser } from "../combinators/parser.js";
import { attempt, choice, notFollowedBy } from "../combinators/structure.js";
import { caseless, string, stringIn } from "../combinators/text.js";
import type { CharSetLike } from "../core/char-set.js";
import { GrammarError, requireText } from "../core/grammar-error.js";
import { nodeOf } from "../core/operand.js";
import { quoteText } from "../runtime/message.js";
import { outsideComments } from "./comments.js";
import type { NamesDescription, SpaceDescription, SymbolsDescription } from "./description.js";
import { remembered } from "./on-demand.js";
import { hiddenChar, skipMany, unavailable } from "./parts.js";

/** Names and symbols. Each matches wholly or consumes nothing. */
export interface WordTokens {
  /** A name that is not a hard keyword. */
  readonly identifier: Parser<string>;
  /**
   * The longest run of operator characters, unless it is a hard operator. In a language that has no operator
   * characters, the longest hard operator.
   */
  readonly operator: Parser<string>;
  /** The word, but not the start of a longer name. It yields `word` as given here, whatever the input's case. */
  readonly keyword: <W extends string>(word: W) => Parser<W>;
  /** `keyword`, for a word that must stay free for use as an identifier. */
  readonly softKeyword: <W extends string>(word: W) => Parser<W>;
  /** The text, but not the start of a longer operator. A hard keyword is read as `keyword` reads it. */
  readonly symbol: <S extends string>(text: S) => Parser<S>;
  /** `symbol`, for one of the hard operators. */
  readonly reservedOperator: <S extends string>(text: S) => Parser<S>;
  /** `symbol`, for an operator that is not one of them. */
  readonly softOperator: <S extends string>(text: S) => Parser<S>;
}

function nameOf(start: CharSetLike, letter: Parser<unknown>): Parser<string> {
  return hiddenChar(start).next(skipMany(letter)).text();
}

/**
 * A quick test that spares most names a lookup, which hashes them. The table is indexed by the low five bits of a
 * word's first character, and bit `n` of an entry is set if such a word has the length `n`, modulo 32.
 */
function lengthsByInitial(words: Iterable<string>): number[] {
  const lengths = Array<number>(32).fill(0);
  for (const word of words) lengths[word.charCodeAt(0) & 31]! |= 1 << word.length;
  return lengths;
}

/** A name that is none of the `words`. It consumes nothing if it is one. */
function unreserved(
  name: Parser<string>,
  kind: string,
  words: readonly string[],
  anyCase: boolean,
): Parser<string> {
  if (words.length === 0) return name;
  const reserved = new Set(anyCase ? words.map((word) => word.toLowerCase()) : words);
  const lengths = lengthsByInitial(reserved);
  const isFree = anyCase
    ? (text: string) => !reserved.has(text.toLowerCase())
    : (text: string) => ((lengths[text.charCodeAt(0) & 31]! >> text.length) & 1) === 0 || !reserved.has(text);
  return attempt(name.filter(isFree, (text) => `${kind} "${text}" is reserved`));
}

/** Yields `text` where `match` matches and `more` does not follow, and otherwise consumes nothing. */
function notBefore<S extends string>(text: S, match: Parser<unknown>, more: Parser<unknown>): Parser<S> {
  return new Parser(build.atomic(nodeOf(match.next(notFollowedBy(more))), quoteText(text))).as(text);
}

/** Says what is wrong with the argument of a token function, if anything. */
type Fault = (text: string) => string | false;

/** The token function that users call as `name`, which refuses a wrong argument. */
function checkingText(
  name: string,
  token: (text: string) => Parser<string>,
  fault?: Fault,
): WordTokens["symbol"] {
  return <S extends string>(text: S): Parser<S> => {
    const reason = requireText(text, name) === "" ? "is empty" : fault?.(text);
    if (reason) throw new GrammarError(`The text in ${name}(${quoteText(text)}) ${reason}.`);
    return token(text) as Parser<S>;
  };
}

/** The makers of the tokens for names and symbols. Each token goes through `finish`. */
export function wordTokens(
  names: NamesDescription,
  { hardKeywords = [], hardOperators = [], caseSensitive = true }: SymbolsDescription,
  space: SpaceDescription,
  finish: <A>(token: Parser<A>) => Parser<A>,
): { [K in keyof WordTokens]: () => WordTokens[K] } {
  const { identifierStart = /[\p{ID_Start}_]/u, identifierLetter = /\p{ID_Continue}/u } = names;
  const { operatorLetter = names.operatorStart } = names;
  const identifierEnd = remembered<void, Parser<unknown>>(() => hiddenChar(identifierLetter));
  const operatorOf = (letter: Parser<unknown>): Parser<string> =>
    nameOf(names.operatorStart ?? operatorLetter!, letter);
  const operatorGoesOn = operatorLetter ? outsideComments(operatorLetter, space) : undefined;

  const isKeyword = (word: string): boolean =>
    hardKeywords.some((each) => (caseSensitive ? each === word : each.toLowerCase() === word.toLowerCase()));

  const keyword = remembered((word: string) =>
    finish(notBefore(word, caseSensitive ? string(word) : caseless(word), identifierEnd())),
  );

  const symbol = remembered((text: string) => {
    if (isKeyword(text)) return keyword(text);
    const longer = hardOperators.filter((each) => each !== text && each.startsWith(text));
    const endings: Parser<unknown>[] = [];
    if (longer.length > 0) endings.push(stringIn(longer.map((each) => each.slice(text.length))));
    if (operatorGoesOn && operatorOf(hiddenChar(operatorLetter!)).parse(text).ok)
      endings.push(operatorGoesOn);
    return finish(endings.length > 0 ? notBefore(text, string(text), choice(...endings)) : string(text));
  });

  const operator = (): Parser<string> => {
    if (operatorGoesOn) return unreserved(operatorOf(operatorGoesOn), "operator", hardOperators, false);
    if (hardOperators.length > 0) return stringIn(hardOperators);
    return unavailable("This lexer has no operators. Give it names.operatorLetter or symbols.hardOperators.");
  };

  const notSoftKeyword: Fault = (word) => isKeyword(word) && "is in symbols.hardKeywords: use keyword()";
  const notSoft: Fault = (text) =>
    hardOperators.includes(text) && "is in symbols.hardOperators: use reservedOperator()";
  const notReserved: Fault = (text) =>
    !hardOperators.includes(text) && "is not in symbols.hardOperators: add it, or use softOperator()";

  return {
    identifier: () => {
      const name = nameOf(identifierStart, hiddenChar(identifierLetter));
      return finish(unreserved(name, "keyword", hardKeywords, !caseSensitive).label("identifier"));
    },
    operator: () => finish(operator().label("operator")),
    keyword: () => checkingText("keyword", keyword),
    softKeyword: () => checkingText("softKeyword", keyword, notSoftKeyword),
    symbol: () => checkingText("symbol", symbol),
    reservedOperator: () => checkingText("reservedOperator", symbol, notReserved),
    softOperator: () => checkingText("softOperator", symbol, notSoft),
  };
}
