import type { Parser } from "../combinators/parser.js";
import { newRegister, declareRegister } from "../combinators/register.js";
import { when } from "../combinators/selective.js";
import { attempt, empty, lift, lookAhead, notFollowedBy, pure } from "../combinators/structure.js";
import { anyChar, eof, newline, position } from "../combinators/text.js";
import { GrammarError } from "../core/grammar-error.js";
import { foldFrom, isAhead, hiddenChar, skipMany, unavailable } from "./parts.js";

/** How lines make up a text. */
export interface Layout {
  readonly indented: <A>(item: Parser<A>) => Parser<A[]>;
  readonly nextLine: Parser<undefined>;
  /** Runs a grammar from the first token of the input to its end. */
  readonly whole: <A>(grammar: Parser<A>) => Parser<A>;
}

const NEEDS_INDENTATION = "needs space: { indentation: true } in the lexer's description.";

/** The layout of a language in which indentation means nothing. */
export function freeLayout(): Layout {
  return {
    indented: () => {
      throw new GrammarError(`indented() ${NEEDS_INDENTATION}`);
    },
    nextLine: unavailable(`space.nextLine ${NEEDS_INDENTATION}`),
    whole: (grammar) => grammar.skip(eof),
  };
}

/** Blocks by indentation. Indents are compared as text, so no width need be assumed for a tab. */
export function indentedLayout(whiteSpace: Parser<unknown>): Layout {
  // The indent of the block that is being read.
  const margin = declareRegister<string>(
    "indented() and space.nextLine work only inside the lexer's fully().",
  );

  const lineStart = newline
    .next(skipMany(hiddenChar(" \t")).text())
    .trivia()
    .skip(whiteSpace);
  const lastLineStart = foldFrom(pure(""), lineStart, (_, indent) => indent, { min: 1 });
  // Goes to the next token on a later line, and yields that line's indent, or undefined if there is none.
  const lineBreak = lift((indent, atEnd) => (atEnd ? undefined : indent), lastLineStart, isAhead(eof))
    .hide()
    .label("end of line");

  const isAligned = lift((indent, margin) => indent === margin, lineBreak, margin.get);
  const nextLine = attempt(isAligned.filter((isAligned) => isAligned))
    .void()
    .hide()
    .label("end of line");

  const deeperIndent = attempt(
    newRegister(lineBreak, (indent) => {
      const isShallow = lift(
        (indent, margin) => indent === undefined || indent === margin || !indent.startsWith(margin),
        indent.get,
        margin.get,
      );
      return when(isShallow, empty.label("indented block")).next(indent.get as Parser<string>);
    }),
  ).label("indented block");
  const atLineEnd = lookAhead(newline.or(eof)).label("end of line");

  // A line that some block can take has been taken by the time the grammar ends.
  const misaligned = notFollowedBy(anyChar).explain("the indentation of this line matches no open block");
  const startsIndented = lineBreak
    .hide()
    .map((indent) => indent !== "")
    .or(position.map(({ column }) => column > 1));
  const lineAfterEnd = lineBreak.map((indent) => indent !== "");
  const end = when(lineAfterEnd, misaligned).optional().next(eof);

  return {
    indented: (item) => margin.local(deeperIndent, item.sepBy1(nextLine).skip(atLineEnd)),
    nextLine,
    whole: (grammar) => margin.local(pure(""), grammar.between(when(startsIndented, misaligned), end)),
  };
}
