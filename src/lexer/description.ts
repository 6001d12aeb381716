import type { Parser } from "../combinators/parser.js";
import type { Bounds } from "../core/build.js";
import type { CharSetLike } from "../core/char-set.js";

/** A language's tokens. Every part and field is optional. */
export interface LexerDescription {
  readonly names?: NamesDescription;
  readonly symbols?: SymbolsDescription;
  readonly numeric?: NumericDescription;
  readonly text?: TextDescription;
  readonly space?: SpaceDescription;
}

/** The characters of the names that a program can make up. */
export interface NamesDescription {
  /** Default: Unicode's `ID_Start`, and `_`. */
  readonly identifierStart?: CharSetLike;
  /** Default: Unicode's `ID_Continue`. */
  readonly identifierLetter?: CharSetLike;
  /** Default: `operatorLetter`. With neither, a program cannot make up operators. */
  readonly operatorStart?: CharSetLike;
  /** Default: `operatorStart`. */
  readonly operatorLetter?: CharSetLike;
}

/** The names that the language keeps for itself. */
export interface SymbolsDescription {
  /** Words that are never identifiers. */
  readonly hardKeywords?: readonly string[];
  /** Operators that a program cannot define. `symbol` never matches just the start of one. */
  readonly hardOperators?: readonly string[];
  /** Whether the case of a keyword matters. Default: true. */
  readonly caseSensitive?: boolean;
}

/** Whether a number without a minus sign has a plus sign. */
export type PlusSign = "optional" | "required" | "illegal";

/** How numbers are written. */
export interface NumericDescription {
  /** What may stand between digits. Default: nothing. */
  readonly separator?: {
    readonly char: string;
    /** Allows `1__0`. Default: false. */
    readonly runs?: boolean;
    /** Allows `0x_1`. Default: false. */
    readonly afterPrefix?: boolean;
  };
  /** Allows `.5`. Default: false. */
  readonly leadingDot?: boolean;
  /** Allows `5.`. Default: false. */
  readonly trailingDot?: boolean;
  /**
   * Allows the decimals `01` and `01.5`, and the exponent in `1e01`. Each is allowed by default, and `false`
   * refuses the first two. `"zero"` allows `00` but not `01`.
   */
  readonly leadingZeros?:
    boolean | { readonly integer?: boolean | "zero"; readonly real?: boolean; readonly exponent?: boolean };
  /** Default: `"optional"`. */
  readonly plusSign?: PlusSign;
  /** Lets `real` read an integer too. Default: false, so a real needs a point or an exponent. */
  readonly integersAreReals?: boolean;
  /** The exponent of a decimal real. Default: an optional `e` or `E`, for a power of 10. */
  readonly exponent?: ExponentDescription | false;
  /** The word for an infinite real, such as `inf`. Default: none. */
  readonly infinity?: string;
  /** The word for a real that is not a number, such as `nan`. Default: none. */
  readonly nan?: string;
  /** `false` keeps it out of `number`, `signedNumber` and `unsignedNumber`. */
  readonly hexadecimal?: RadixDescription | false;
  /** `false` keeps it out of `number`, `signedNumber` and `unsignedNumber`. */
  readonly octal?: RadixDescription | false;
  /** `false` keeps it out of `number`, `signedNumber` and `unsignedNumber`. */
  readonly binary?: RadixDescription | false;
}

/** How numbers in a radix other than ten are written. */
export interface RadixDescription {
  /** Default: `0x`, `0o` or `0b`, in either case. `"0"` is C's way with octal, and `""` is no prefix. */
  readonly prefixes?: readonly string[];
  /** Whether `number`, `signedNumber` and `unsignedNumber` read its integers. Default: true. */
  readonly integers?: boolean;
  /** Whether they read its reals. Default: false. */
  readonly reals?: boolean;
  /** Whether a sign may stand before the prefix. Default: true. */
  readonly signed?: boolean;
  /** Allows `0x01`. Default: true. */
  readonly leadingZeros?: boolean;
  /** Default: a required `p` or `P`, for a power of 2. */
  readonly exponent?: ExponentDescription | false;
}

/** How an exponent is written. Its digits are decimal in every radix. */
export interface ExponentDescription {
  /** The letters that can start it. */
  readonly markers?: string;
  /** What it is a power of. */
  readonly base?: 2 | 10;
  /** Whether every real has one. */
  readonly required?: boolean;
  /** Default: `"optional"`. */
  readonly plusSign?: PlusSign;
}

/** The text at both ends of a literal, or at each end. Of several openers, the longest is taken. */
export type Quote =
  | string
  | {
      readonly open: string | readonly string[];
      readonly close: string;
      /** Whether the closing quote, written twice, stands for itself, as in SQL's `'it''s'`. Default: false. */
      readonly doubled?: boolean;
    };

/** How characters and strings are written. */
export interface TextDescription {
  /** Default: `'`. */
  readonly characterQuotes?: readonly Quote[];
  /** Default: `"`. */
  readonly stringQuotes?: readonly Quote[];
  /** Default: `"""`. */
  readonly multiStringQuotes?: readonly Quote[];
  /** Default: `stringQuotes`. */
  readonly rawStringQuotes?: readonly Quote[];
  /** Default: `multiStringQuotes`. */
  readonly rawMultiStringQuotes?: readonly Quote[];
  /** What may stand unescaped. Default: U+0020 and above. Multi-line strings add tabs and line ends. */
  readonly graphic?: CharSetLike;
  /** What a literal may hold once it is decoded. Default: `"unicode"`. */
  readonly repertoire?: "unicode" | "latin1" | "ascii";
  readonly escapes?: EscapesDescription;
}

/** What may follow the escape character. The kinds are tried in the order of these fields. */
export interface EscapesDescription {
  /** The escape character. Default: a backslash. */
  readonly begin?: string;
  /** Each escape and its text; the longest is taken. Default: `b`, `f`, `n`, `r` and `t`. */
  readonly mapped?: Readonly<Record<string, string>>;
  /** Default: none. */
  readonly numeric?: readonly NumericEscape[];
  /** Whether white space between two escape characters stands for nothing. Default: false. */
  readonly gaps?: boolean;
  /** Characters that stand for themselves. Default: the escape character and the closing quotes. */
  readonly literals?: CharSetLike;
  /** Characters that keep the escape character before them, as `\d` does in Python. Default: none. */
  readonly kept?: CharSetLike;
}

/** An escape that gives a code point in digits. */
export interface NumericEscape {
  /** What stands between the escape character and the digits. Default: nothing. */
  readonly prefix?: string;
  /** What follows the digits. Default: nothing. */
  readonly suffix?: string;
  readonly radix: 2 | 8 | 10 | 16;
  /** A count, a list of counts, or bounds. As many as allowed are taken. Default: one or more. */
  readonly digits?: number | readonly number[] | Bounds;
  /** The largest code point. Default: 0x10ffff. */
  readonly max?: number;
  /** Allows U+D800 to U+DFFF, so that two escapes can spell one character. Default: true. */
  readonly surrogates?: boolean;
}

/** A comment with a marker at each end. */
export interface BlockComment {
  readonly open: string;
  readonly close: string;
  /** Whether one may hold another of its kind. Default: false. */
  readonly nested?: boolean;
}

/** What may stand between tokens. */
export interface SpaceDescription {
  /** Default: Unicode white space, or with `indentation` just spaces and tabs. */
  readonly whitespace?: CharSetLike;
  /** What starts a comment that runs to the end of its line. Default: nothing. */
  readonly lineComment?: string | readonly string[];
  /** Whether the input may end inside a line comment. Default: true. */
  readonly lineCommentAllowsEof?: boolean;
  /** One kind, or several. Default: none. */
  readonly blockComment?: BlockComment | readonly BlockComment[];
  /** One comment of a kind that no other field describes. It is tried before the others. Default: none. */
  readonly comment?: Parser<unknown>;
  /** Whether a run of operator characters stops where a comment opens. Haskell's does not. Default: true. */
  readonly commentsEndOperators?: boolean;
  /** Enables `space.alter`. Lexemes then work only inside `fully`. Default: false. */
  readonly contextDependent?: boolean;
  /** Enables `indented` and `space.nextLine`. Line ends are then not white space. Default: false. */
  readonly indentation?: boolean;
}
