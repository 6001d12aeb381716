// A small indentation-based language, as the worked example of the lexer:
//
//   def gcd(a, b):        # a comment
//       while b != 0:
//           rest = a % b
//           a = b
//           b = rest
//       return a
//
//   print("gcd:", gcd(1_071, 0x1ce))
import {
  attempt,
  chainPost,
  char,
  charNotIn,
  choice,
  eof,
  infixLeft,
  infixNone,
  infixRight,
  lazy,
  lift,
  lookAhead,
  newline,
  precedence,
  prefix,
  recursive,
  seq,
  soft,
  takeWhile,
  takeWhile1,
  type Parser,
} from "chervil";
import { createLexer } from "chervil/lexer";

/** Something with a value. */
export type Expression =
  | { kind: "literal"; value: bigint | number | string | boolean | null }
  | { kind: "name"; name: string }
  | { kind: "list"; items: Expression[] }
  | { kind: "call"; callee: Expression; args: Expression[] }
  | { kind: "index"; list: Expression; index: Expression }
  | { kind: "unary"; operator: string; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression };

/** One line, with any block under it. An `error` stands for one that could not be read. */
export type Statement =
  | { kind: "def"; name: string; params: string[]; body: Statement[] }
  | { kind: "if"; branches: { test: Expression; body: Statement[] }[]; otherwise: Statement[] }
  | { kind: "while"; test: Expression; body: Statement[] }
  | { kind: "return"; value: Expression | undefined }
  | { kind: "assign"; name: string; value: Expression }
  | { kind: "expression"; value: Expression }
  | { kind: "error"; line: number };

const lexer = createLexer({
  symbols: {
    hardKeywords: [
      "def",
      "return",
      "if",
      "elif",
      "else",
      "while",
      "and",
      "or",
      "not",
      "true",
      "false",
      "none",
    ],
    hardOperators: ["=", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "**", "/", "%"],
  },
  numeric: { separator: { char: "_" }, leadingZeros: false, octal: false },
  text: { stringQuotes: ['"'], multiStringQuotes: [], characterQuotes: [] },
  space: { lineComment: "#", indentation: true, contextDependent: true },
});
const { identifier, keyword, symbol, parens, brackets, commaSep } = lexer.lexeme;

/** Between brackets, a line end is white space like any other. */
const acrossLines = <A>(inner: Parser<A>): Parser<A> => lexer.space.alter(" \t\r\n", inner);

const nested = lazy(() => expression);
const items = acrossLines(commaSep(nested, { trailing: "allow" }));
const inner = acrossLines(nested);

const literal = choice(
  lexer.lexeme.unsignedNumber.map(({ value }) => value),
  lexer.lexeme.string,
  keyword("true").as(true),
  keyword("false").as(false),
  keyword("none").as(null),
);
const atom = choice(
  literal.map((value): Expression => ({ kind: "literal", value })),
  identifier.map((name): Expression => ({ kind: "name", name })),
  brackets(items).map((items): Expression => ({ kind: "list", items })),
  parens(inner),
);

type Unary = (operand: Expression) => Expression;
type Binary = (left: Expression, right: Expression) => Expression;

const suffix = choice(
  parens(items).map((args): Unary => (callee) => ({ kind: "call", callee, args })),
  brackets(inner).map((index): Unary => (list) => ({ kind: "index", list, index })),
);
const unary = (operator: string): Parser<Unary> =>
  symbol(operator)
    .label("expression")
    .as<Unary>((operand) => ({ kind: "unary", operator, operand }));
const binary = (operator: string): Parser<Binary> =>
  symbol(operator)
    .label("operator")
    .as<Binary>((left, right) => ({ kind: "binary", operator, left, right }));

const expression: Parser<Expression> = precedence(
  chainPost(atom.label("expression"), suffix.hide()),
  prefix(unary("-")),
  infixRight(binary("**")),
  infixLeft(...["*", "/", "%"].map(binary)),
  infixLeft(...["+", "-"].map(binary)),
  infixNone(...["==", "!=", "<", "<=", ">", ">="].map(binary)),
  prefix(unary("not")),
  infixLeft(binary("and")),
  infixLeft(binary("or")),
);

const block = symbol(":")
  .next(lexer.indented(lazy(() => line)))
  .map((lines) => lines.flat());
const branch = lift((test, body) => ({ test, body }), expression, block);

/** A keyword that carries a statement on, at the start of a later line. */
const clause = (word: string): Parser<unknown> => soft(lexer.space.nextLine, keyword(word)).hide();

const compound = choice(
  lift(
    (name, params, body): Statement => ({ kind: "def", name, params, body }),
    keyword("def").next(identifier),
    parens(acrossLines(commaSep(identifier, { trailing: "allow" }))),
    block,
  ),
  lift(
    (branches, otherwise): Statement => ({ kind: "if", branches, otherwise: otherwise ?? [] }),
    keyword("if").next(branch.sepBy1(clause("elif"))),
    clause("else").next(block).optional(),
  ),
  keyword("while")
    .next(branch)
    .map(({ test, body }): Statement => ({ kind: "while", test, body })),
);

const simple = choice(
  keyword("return")
    .next(expression.optional())
    .map((value): Statement => ({ kind: "return", value })),
  seq(attempt(identifier.skip(symbol("="))), expression).map(([name, value]): Statement => ({
    kind: "assign",
    name,
    value,
  })),
  expression.map((value): Statement => ({ kind: "expression", value })),
).skip(lookAhead(newline.or(eof)).label("end of line"));

// After an error, parsing goes on past the rest of the line, any block under it, and any clauses.
const restOfLine = takeWhile(/[^\r\n]/);
const lineAndBlock = recursive<unknown>((self) => restOfLine.next(lexer.indented(self).many()));
const wreckage = lineAndBlock.next(choice(clause("elif"), clause("else")).next(lineAndBlock).many());
const recovering = (statement: Parser<Statement>, skip: Parser<unknown> = wreckage): Parser<Statement> =>
  statement.recover(skip.hide(), ({ line }): Statement => ({ kind: "error", line }));

/** Fails after the first character of a line, since `recover` acts only once input is consumed. */
const badLine = (error: string): Parser<never> =>
  charNotIn("\r\n").mapFilter<never>(() => ({ ok: false, error }));

const statement = recovering(choice(compound, simple, badLine("a statement cannot start like this")));

const badIndent = badLine("the indentation of this line matches no open block");

// A statement has read its own block, so any deeper lines after it are misplaced.
const misplaced = lexer.indented(recovering(badIndent));
const line: Parser<Statement[]> = lift(
  (first, rest) => [first, ...rest.flat()],
  statement.label("statement"),
  misplaced.hide().many(),
);

// `fully` stops at an indented first line, so any such lines are read before it.
const emptyLine = attempt(seq(takeWhile(" \t"), seq(char("#"), restOfLine).optional(), newline));
const indent = soft(takeWhile1(" \t"), lookAhead(charNotIn("#\r\n")));
const emptyLines = emptyLine.hide().many();
const indentedStart = emptyLines.next(
  indent.hide().next(recovering(badIndent, restOfLine)).skip(emptyLines).many(),
);

/** A program. Each bad statement adds to `errors`, and is an `error` statement in the `partial` value. */
export const script: Parser<Statement[]> = lift(
  (start, lines) => [...start, ...lines.flat()],
  indentedStart,
  lexer.fully(line.sepBy(lexer.space.nextLine)),
);
