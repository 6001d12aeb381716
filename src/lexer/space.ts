import type { Parser } from "../combinators/parser.js";
import { declareRegister } from "../combinators/register.js";
import { attempt, lift, pure, unit } from "../combinators/structure.js";
import { maskOf, NONE, WIDE } from "../core/char-mask.js";
import { toCharSet, type CharSetLike } from "../core/char-set.js";
import { GrammarError } from "../core/grammar-error.js";
import { commentOf } from "./comments.js";
import type { SpaceDescription } from "./description.js";
import { hiddenChar, skipMany } from "./parts.js";

/** What stands between tokens. Errors never list it. */
export interface Spacing {
  /** Skips any white space and comments. */
  readonly whiteSpace: Parser<undefined>;
  /** Skips any comments, but no white space. */
  readonly skipComments: Parser<undefined>;
  /**
   * Runs `body` with other characters as white space, skipping any that come first. It needs
   * `space.contextDependent`, and works only inside `fully`.
   */
  readonly alter: <A>(whitespace: CharSetLike, body: Parser<A>) => Parser<A>;
}

/** The white-space characters of a description. */
export function whitespaceOf({ whitespace, indentation }: SpaceDescription): CharSetLike {
  return whitespace ?? (indentation ? " \t" : /\p{White_Space}/u);
}

/** A set as a value that a register can hold. `ascii` has a "1" at each member's code, and `test` has the rest. */
interface Blanks {
  readonly ascii: string;
  readonly test: (char: string) => boolean;
}

function blanksOf(set: CharSetLike): Parser<Blanks> {
  if (typeof set === "function") return pure({ ascii: "", test: set });
  const { members, test: pattern } = toCharSet(set);
  const ascii = Array.from({ length: 128 }, (_, code) => (members & maskOf(code) ? "1" : "0")).join("");
  const hasWide = (members & WIDE) !== NONE;
  const test = pattern instanceof RegExp ? (char: string) => pattern.test(char) : () => hasWide;
  return pure({ ascii, test });
}

const isAmong = (blanks: Blanks, code: number): boolean =>
  code < blanks.ascii.length ? blanks.ascii.charCodeAt(code) === 49 : blanks.test(String.fromCodePoint(code));

/** The parsers for space, and `scoped`, which gives a whole grammar the register that they may need. */
export function spacingOf(space: SpaceDescription): Spacing & { scoped<A>(grammar: Parser<A>): Parser<A> } {
  const whitespace = whitespaceOf(space);
  const comment = commentOf(space);
  const skipComments = comment ? skipMany(comment).hide().trivia() : unit;
  const skipping = (blank: Parser<unknown>): Parser<undefined> =>
    skipMany(comment ? blank.or(comment) : blank)
      .hide()
      .trivia();

  if (!space.contextDependent) {
    const alter = (): never => {
      throw new GrammarError(
        "space.alter() needs space: { contextDependent: true } in the lexer's description.",
      );
    };
    return {
      whiteSpace: skipping(hiddenChar(whitespace)),
      skipComments,
      alter,
      scoped: (grammar) => grammar,
    };
  }

  const current = declareRegister<Blanks>(
    "This lexer's white space depends on context, so its lexemes and space.alter() work only inside its fully().",
  );
  const isBlank = lift(isAmong, current.get, hiddenChar(/[^]/));
  const whiteSpace = skipping(attempt(isBlank.filter((isBlank) => isBlank)).hide());
  return {
    whiteSpace,
    skipComments,
    alter: (set, body) => current.local(blanksOf(set), whiteSpace.next(body)),
    scoped: (grammar) => current.local(blanksOf(whitespace), grammar),
  };
}
