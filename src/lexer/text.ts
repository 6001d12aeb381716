import type { Parser } from "../combinators/parser.js";
import { choice, lift, lookAhead, notFollowedBy } from "../combinators/structure.js";
import { eof, newline, string, stringIn } from "../combinators/text.js";
import { toCharSet, type CharSet } from "../core/char-set.js";
import { adjusted, characterBefore } from "./delimited.js";
import type { Quote, TextDescription } from "./description.js";
import { escapeCharacter, escapeSequence } from "./escapes.js";
import { remembered } from "./on-demand.js";
import { skipMany, unavailable } from "./parts.js";

/** Character and string literals. Each yields its decoded text. */
export interface TextTokens {
  /** One code point, or one escape. */
  readonly character: Parser<string>;
  /** A string on one line. */
  readonly string: Parser<string>;
  /** A string on one line, with no escapes. */
  readonly rawString: Parser<string>;
  /** A string that may span lines. Its line ends are kept as they stand. */
  readonly multiString: Parser<string>;
  /** A string that may span lines, with no escapes. */
  readonly rawMultiString: Parser<string>;
}

/** The ends of a literal. */
export interface Ends {
  readonly opens: readonly string[];
  readonly close: string;
  readonly doubled: boolean;
}

/** The ends that a description gives to each kind of literal. */
export function endsOf(text: TextDescription): Record<keyof TextTokens, Ends[]> {
  const { characterQuotes = ["'"], stringQuotes = ['"'], multiStringQuotes = ['"""'] } = text;
  const ends = (quotes: readonly Quote[]): Ends[] =>
    quotes.map((quote) =>
      typeof quote === "string"
        ? { opens: [quote], close: quote, doubled: false }
        : { opens: [quote.open].flat(), close: quote.close, doubled: quote.doubled ?? false },
    );
  return {
    character: ends(characterQuotes),
    string: ends(stringQuotes),
    rawString: ends(text.rawStringQuotes ?? stringQuotes),
    multiString: ends(multiStringQuotes),
    rawMultiString: ends(text.rawMultiStringQuotes ?? multiStringQuotes),
  };
}

/** The closing quote written twice, if that stands for itself. */
const doubledQuote = ({ close, doubled }: Ends): Parser<string>[] =>
  doubled
    ? [
        string(close + close)
          .as(close)
          .hide(),
      ]
    : [];

function restricted(literal: Parser<string>, repertoire: TextDescription["repertoire"]): Parser<string> {
  if (repertoire === "ascii") {
    return literal.filter((text) => !/[^\0-\x7f]/.test(text), "only ASCII characters are allowed here");
  }
  if (repertoire === "latin1") {
    return literal.filter((text) => !/[^\0-\xff]/.test(text), "only Latin-1 characters are allowed here");
  }
  return literal;
}

/** The makers of the text tokens. Each token goes through `finish`. */
export function textTokens(
  text: TextDescription,
  finish: <A>(token: Parser<A>) => Parser<A>,
): { [K in keyof TextTokens]: () => TextTokens[K] } {
  const { graphic = /[^\0-\x1f]/, escapes = {} } = text;
  const begin = escapeCharacter(escapes);
  const ends = endsOf(text);
  const closers = [ends.character, ends.string, ends.multiString].flat().map(({ close }) => [...close][0]);
  const escape = remembered((within: "string" | "character") =>
    escapeSequence(escapes, closers.join(""), within),
  );
  const oneLine = (): CharSet => adjusted(toCharSet(graphic), "", "\n\r");

  /** The `""` of `"""` opens no string, whichever of the two tokens is tried first. */
  const opener = ({ opens }: Ends): Parser<unknown> => {
    const all = Object.values(ends).flatMap((kind) => kind.flatMap((each) => each.opens));
    const longer = all.filter(
      (other) => !opens.includes(other) && opens.some((open) => other.startsWith(open)),
    );
    return longer.length > 0 ? notFollowedBy(stringIn(longer)).next(stringIn(opens)) : stringIn(opens);
  };

  const character = (quotes: Ends): Parser<string> => {
    const plain = characterBefore(oneLine(), [quotes.close, begin]).text();
    const closer = string(quotes.close).explain("a character literal holds one character");
    return choice(plain, escape("character"), ...doubledQuote(quotes))
      .label("character")
      .between(opener(quotes), closer);
  };

  const stringBetween = (quotes: Ends, raw: boolean, multiLine: boolean): Parser<string> => {
    const allowed = multiLine ? adjusted(toCharSet(graphic), "\t\n\r", "") : oneLine();
    const plain = characterBefore(allowed, raw ? [quotes.close] : [quotes.close, begin]);
    const escaped = [...(raw ? [] : [escape("string")]), ...doubledQuote(quotes)];
    const body =
      escaped.length === 0
        ? skipMany(plain).text()
        : choice(skipMany(plain, { min: 1 }).text(), ...escaped)
            .many()
            .map((parts) => parts.join(""));
    const cutOff = (multiLine ? eof : lookAhead(newline).or(eof)).hide();
    const isClosed = choice(string(quotes.close).as(true), cutOff.as(false)).explain(
      raw ? "a raw string cannot hold this character" : "this character must be written as an escape",
    );
    // The filter puts the error at the opening quote.
    return lift((_, text, isClosed) => (isClosed ? text : undefined), opener(quotes), body, isClosed).filter(
      (text) => text !== undefined,
      "unclosed string",
    );
  };

  const token =
    (kind: keyof TextTokens, label: string, literal: (quotes: Ends) => Parser<string>) =>
    (): Parser<string> => {
      if (ends[kind].length === 0)
        return unavailable(`This lexer has no ${kind}: its text.${kind}Quotes is empty.`);
      return finish(restricted(choice(...ends[kind].map(literal)), text.repertoire).label(label));
    };

  return {
    character: token("character", "character literal", character),
    string: token("string", "string", (quotes) => stringBetween(quotes, false, false)),
    rawString: token("rawString", "string", (quotes) => stringBetween(quotes, true, false)),
    multiString: token("multiString", "string", (quotes) => stringBetween(quotes, false, true)),
    rawMultiString: token("rawMultiString", "string", (quotes) => stringBetween(quotes, true, true)),
  };
}
