import * as c from "chervil";
import { attempt, choice, seq, string, takeWhile1 } from "chervil";
import { createLexer } from "chervil/lexer";
import { claim, Failure } from "../claim.js";

/** An error whose message has this cause and these remarks, and whose `messages` are these. */
const worded = (cause: string, remarks: string[] = [], messages: string[] = []) => {
  const escaped = (text: string) => text.replace(/\W/g, "\\$&");
  const lines = remarks.map((remark) => `\\n += ${escaped(remark)}`).join("");
  const pattern = new RegExp(`^input:\\d+:\\d+: ${escaped(cause)}\\n.*\\n.*${lines}$`);
  return new Failure([
    { message: { asymmetricMatch: (message: string) => pattern.test(message) }, messages },
  ]);
};

const lexer = createLexer({
  names: { operatorStart: "=-+" },
  symbols: { hardKeywords: ["from", "select", "end", "if"], hardOperators: ["="] },
});
const { identifier, keyword, symbol, operator, braces, parens, brackets } = lexer.lexeme;

export const suggestion = claim(
  "a word that is one or two edits from an expected one gets a suggestion",
  choice(keyword("if").hide(), keyword("from"), string("selects")),
  ["form", worded('expected "from" or "selects", found "form"', ['did you mean "from"?'])],
  ["FROM", worded('expected "from" or "selects", found "FROM"', ['did you mean "from"?'])],
  ["fromage", worded('expected "from" or "selects", found "fromage"')],
  ["slcts", worded('expected "from" or "selects", found "slcts"', ['did you mean "selects"?'])],
  ["fi", worded('expected "from" or "selects", found "fi"')],
);
export const underLabels = claim(
  "even under labels and a memo, and the nearest wins",
  choice(keyword("select"), keyword("reject"), keyword("if")).label("clause").memo().label("query"),
  ["relect", worded('expected query, found "relect"', ['did you mean "reject"?'])],
  ["selet", worded('expected query, found "selet"', ['did you mean "select"?'])],
  ["fi", worded('expected query, found "fi"', ['did you mean "if"?'])],
  ["x", worded('expected query, found "x"')],
);
export const wholeOperator = claim("a symbol that is the start of a longer operator says so", symbol("="), [
  "=-",
  worded('expected "=", found "=-"'),
]);

const group: c.Parser<unknown> = c.lazy(() => choice(identifier, braces(group.many()), parens(group)));
export const unclosed = claim(
  "an unclosed bracket says where it opened",
  lexer.fully(group.label("item")),
  [
    "{\na\nb\n",
    worded(
      'expected "(", "{", "}" or identifier, found end of input',
      ["unclosed brace, opened at 1:1"],
      ["unclosed brace"],
    ),
  ],
  [
    "{ {}\n (a }",
    worded('expected ")", found "}"', ["unclosed parenthesis, opened at 2:2"], ["unclosed parenthesis"]),
  ],
  [
    "({ {a",
    worded(
      'expected "(", "{", "}" or identifier, found end of input',
      ["unclosed brace, opened at 1:4"],
      ["unclosed brace"],
    ),
  ],
  ["{(", worded('expected "(", "{" or identifier, found end of input')],
);
export const unclosedElsewhere = claim(
  "also from a memo, and from flatMap",
  seq(
    brackets(identifier).memo(),
    identifier.flatMap(() => parens(identifier)),
  ),
  [
    "[a",
    worded('expected "]", found end of input', ["unclosed bracket, opened at 1:1"], ["unclosed bracket"]),
  ],
  [
    "[a] b (c",
    worded(
      'expected ")", found end of input',
      ["unclosed parenthesis, opened at 1:7"],
      ["unclosed parenthesis"],
    ),
  ],
);
export const escape = claim("a bad escape says where it starts", lexer.lexeme.string, [
  '"a\\q"',
  worded('expected escape sequence, found "q"', ["bad escape sequence at 1:3"]),
]);

const word = takeWhile1(/[a-z]/).hide();
const notIf = word.filter((text) => text !== "if");
export const stock = claim(
  "under a label, a filter with no message gives the label alone",
  attempt(notIf).label("name"),
  ["if", worded('expected name, found "if"', [], ["invalid value"])],
);
export const stockConsumed = claim("also if it has consumed", c.char(" ").next(notIf.label("name")), [
  " if",
  worded('expected name, found "if"', [], ["invalid value"]),
]);
export const stockAlone = claim(
  "with no label, or one for an earlier place, the stock message stays",
  c.char(" ").optional().next(notIf).label("line"),
  [" if", worded("invalid value", [], ["invalid value"])],
);
export const own = claim(
  "a grammar's own message stays under a label",
  attempt(word.filter((text) => text !== "if", "if is taken")).label("name"),
  ["if", worded('expected name, found "if"', ["if is taken"], ["if is taken"])],
);

const RESERVED = 'keyword "end" is reserved';
export const reserved = claim(
  "under a label, a keyword is found, and not said to be reserved",
  seq(identifier, operator.label("sign"), identifier.label("expression")),
  ["x + end", worded('expected expression, found the keyword "end"', [], [RESERVED])],
  ["x = y", worded('expected sign, found the operator "="', [], ['operator "=" is reserved'])],
  ["end", worded('expected identifier, found "end"', [RESERVED], [RESERVED])],
);
