// ECMAScript 5.1. It gives the tree of acorn with `ecmaVersion: 5`, offsets included.
import {
  attempt,
  choice,
  EMPTY,
  infixLeft,
  lazy,
  lookAhead,
  postfix,
  precedence,
  pure,
  recursive,
  seq,
  stringIn,
  type Level,
  type Parser,
} from "chervil";
import {
  anyName,
  identifier,
  lexer,
  numberLiteral,
  regexLiteral,
  sameLine,
  semicolon,
  stringLiteral,
  symbols,
  wordLiteral,
  type Node,
} from "./tokens.js";

const { braces, brackets, commaSep, commaSep1, keyword, parens, symbol } = lexer.lexeme;

const assignment: Parser<Node> = lazy(() => withIn.assignment);
const expression: Parser<Node> = lazy(() => withIn.expression);
const statement: Parser<Node> = lazy(() => anyStatement);

/** A node with its place. */
const placed = (node: { type: string }, start: number, end: number): Node => ({ ...node, start, end });

/** Gives the place of its text to the node that a parser builds. */
const at = (parser: Parser<{ type: string }>): Parser<Node> => parser.mapSpan(placed);

// Functions

/** The strings that stand first in a body, such as "use strict", are directives. */
function markDirectives(body: Node[]): Node[] {
  for (const each of body) {
    const { value, raw, start } = (each.expression || {}) as Node;
    if (typeof value !== "string" || start !== each.start) break;
    each.directive = (raw as string).slice(1, -1);
  }
  return body;
}

const blockOf = (body: Parser<Node[]>) => at(braces(body).map((body) => ({ type: "BlockStatement", body })));
const sourceElements = statement.many().map(markDirectives);
const functionBody = blockOf(sourceElements);

const functionOf = (type: string, name: Parser<Node | null>, parameters = commaSep(identifier)) =>
  at(
    seq(name, parens(parameters), functionBody).map(([id, params, body]) => ({
      type,
      id,
      params,
      body,
      expression: false,
    })),
  );

// Operands

const arrayLiteral = at(
  brackets(commaSep1(assignment.optional(null))).map((items) => ({
    type: "ArrayExpression",
    elements: items.at(-1) === null ? items.slice(0, -1) : items,
  })),
);

const key = choice(anyName, stringLiteral, numberLiteral).label("property name");
const propertyOf = (kind: string, key: Parser<Node>, value: Parser<Node>) =>
  at(seq(key, value).map(([key, value]) => ({ type: "Property", key, value, kind })));
const accessor = (kind: string, parameters: Parser<Node[]>) =>
  propertyOf(
    kind,
    attempt(keyword(kind).next(key)),
    functionOf("FunctionExpression", pure(null), parameters),
  );
const property = choice(
  accessor("get", pure(EMPTY)),
  accessor("set", seq(identifier)),
  propertyOf("init", key, symbol(":").next(assignment)),
).label("property name");
const objectLiteral = at(
  braces(commaSep(property, { trailing: "allow" })).map((properties) => ({
    type: "ObjectExpression",
    properties,
  })),
);

const primary = choice(
  at(keyword("this").map(() => ({ type: "ThisExpression" }))),
  functionOf("FunctionExpression", keyword("function").next(identifier.optional(null))),
  wordLiteral,
  identifier,
  numberLiteral,
  stringLiteral,
  regexLiteral,
  arrayLiteral,
  objectLiteral,
  parens(expression),
);

// Members and calls, which are left-recursive, as in the specification

const argumentList = parens(commaSep(assignment));

const memberOf = (object: Parser<Node>) =>
  choice(
    at(
      seq(object, symbol(".").label("operator"), anyName.label("property name")).map(
        ([object, , property]) => ({ type: "MemberExpression", object, property, computed: false }),
      ),
    ),
    at(
      seq(object, brackets(expression).label("operator")).map(([object, property]) => ({
        type: "MemberExpression",
        object,
        property,
        computed: true,
      })),
    ),
  );

const newExpression: Parser<Node> = at(
  seq(keyword("new").next(lazy(() => member)), argumentList.optional(EMPTY)).map(([callee, list]) => ({
    type: "NewExpression",
    callee,
    arguments: list,
  })),
);
const operand = choice(newExpression, primary).label("expression");

/** What `new` takes: the first argument list after it is its own. */
const member = recursive<Node>((member) => choice(memberOf(member), operand));

const call = recursive<Node>((call) =>
  choice(
    memberOf(call),
    at(
      seq(call, argumentList.label("operator")).map(([callee, list]) => ({
        type: "CallExpression",
        callee,
        arguments: list,
      })),
    ),
    operand,
  ),
);

// Operators

const isTarget = ({ type }: Node): boolean => type === "Identifier" || type === "MemberExpression";

const NO_TARGET = "++ and -- need a variable or a property to change";

// On a new line, `++` belongs to the next statement.
const suffix = lookAhead(stringIn(["++", "--"]))
  .next(sameLine)
  .next(symbols("++ --"))
  .label("operator");
const postfixed = precedence(
  call,
  postfix(
    suffix.map((operator) => (argument: Node) => ({
      type: "UpdateExpression",
      operator,
      prefix: false,
      argument,
    })),
  ).mapSpan(placed),
).filter((node) => node.type !== "UpdateExpression" || isTarget(node.argument as Node), NO_TARGET);

const prefixed = (type: string, operators: string, argument: Parser<Node>) =>
  at(
    seq(symbols(operators), argument).map(([operator, argument]) => ({
      type,
      operator,
      prefix: true,
      argument,
    })),
  );
const afterPrefix = lazy(() => unary);
const unary: Parser<Node> = choice(
  prefixed("UpdateExpression", "++ --", afterPrefix.filter(isTarget, NO_TARGET)),
  prefixed("UnaryExpression", "+ - ~ ! delete typeof void", afterPrefix),
  postfixed,
).label("expression");

const level = (type: string, operators: string): Level<Node> =>
  infixLeft(
    symbols(operators)
      .label("operator")
      .map((operator) => (left: Node, right: Node) => ({ type, left, operator, right })),
  ).mapSpan(placed);

/** The rules above `unary`. There are two sets, since `in` is no operator in the head of a `for`. */
function expressionsWith(comparisons: string) {
  const binary = precedence(
    unary,
    level("BinaryExpression", "* / %"),
    level("BinaryExpression", "+ -"),
    level("BinaryExpression", "<< >> >>>"),
    level("BinaryExpression", comparisons),
    level("BinaryExpression", "== != === !=="),
    level("BinaryExpression", "&"),
    level("BinaryExpression", "^"),
    level("BinaryExpression", "|"),
    level("LogicalExpression", "&&"),
    level("LogicalExpression", "||"),
  );
  const self: Parser<Node> = lazy(() => assign);

  const arms = seq(symbol("?").label("operator").next(assignment), symbol(":").next(self));
  const conditional = seq(binary, arms.optional()).mapSpan(([test, arms], start, end): Node =>
    arms
      ? { type: "ConditionalExpression", test, consequent: arms[0], alternate: arms[1], start, end }
      : test,
  );

  const source = seq(symbols("= += -= *= /= %= <<= >>= >>>= &= |= ^=").label("operator"), self);
  const assign = seq(conditional, source.optional())
    .mapSpan(([left, source], start, end): Node =>
      source
        ? { type: "AssignmentExpression", operator: source[0], left, right: source[1], start, end }
        : left,
    )
    .filter(
      (node) => node.type !== "AssignmentExpression" || isTarget(node.left as Node),
      "only a variable or a property can be assigned to",
    );

  const sequence = seq(assign, symbol(",").next(commaSep1(assign)).optional()).mapSpan(
    ([first, rest], start, end): Node =>
      rest ? { type: "SequenceExpression", expressions: [first, ...rest], start, end } : first,
  );

  const declarator = at(
    seq(identifier, symbol("=").next(assign).optional(null)).map(([id, init]) => ({
      type: "VariableDeclarator",
      id,
      init,
    })),
  );
  return {
    assignment: assign,
    expression: sequence,
    declarators: keyword("var").next(commaSep1(declarator)),
  };
}
const withIn = expressionsWith("< > <= >= instanceof in");
const withoutIn = expressionsWith("< > <= >= instanceof");

// Statements

const block = blockOf(statement.many());
const condition = parens(expression);

const variablesOf = (declarators: Parser<Node[]>) =>
  at(declarators.map((declarations) => ({ type: "VariableDeclaration", declarations, kind: "var" })));

const ifStatement = seq(
  keyword("if").next(condition),
  statement,
  keyword("else").next(statement).optional(null),
).map(([test, consequent, alternate]) => ({ type: "IfStatement", test, consequent, alternate }));

const whileStatement = seq(keyword("while").next(condition), statement).map(([test, body]) => ({
  type: "WhileStatement",
  test,
  body,
}));

const doStatement = seq(keyword("do").next(statement), keyword("while").next(condition), semicolon).map(
  ([body, test]) => ({ type: "DoWhileStatement", body, test }),
);

const withStatement = seq(keyword("with").next(condition), statement).map(([object, body]) => ({
  type: "WithStatement",
  object,
  body,
}));

const clause = symbol(";").next(expression.optional(null));
const forHead = seq(
  choice(variablesOf(withoutIn.declarators), withoutIn.expression).optional(null),
  choice(keyword("in").next(expression), seq(clause, clause)),
).filter(
  ([left, rest]) =>
    Array.isArray(rest) ||
    (left !== null && (isTarget(left) || (left.declarations as Node[] | undefined)?.length === 1)),
  "for-in needs one variable or property before in",
);
const forStatement = seq(keyword("for").next(parens(forHead)), statement).mapSpan(
  ([[first, rest], body], start, end): Node =>
    Array.isArray(rest)
      ? { type: "ForStatement", init: first, test: rest[0], update: rest[1], body, start, end }
      : { type: "ForInStatement", left: first, right: rest, body, start, end },
);

/** A keyword, anything that follows it on its line, and the end of the statement. */
const restricted = (word: string, part: Parser<Node>) =>
  keyword(word).next(sameLine.next(part).optional(null)).skip(semicolon);

const breakStatement = restricted("break", identifier).map((label) => ({ type: "BreakStatement", label }));
const continueStatement = restricted("continue", identifier).map((label) => ({
  type: "ContinueStatement",
  label,
}));
const returnStatement = restricted("return", expression).map((argument) => ({
  type: "ReturnStatement",
  argument,
}));

const throwStatement = keyword("throw")
  .next(sameLine.explain("what is thrown must start on the same line as throw"))
  .next(expression)
  .skip(semicolon)
  .map((argument) => ({ type: "ThrowStatement", argument }));

const switchCase = at(
  seq(
    choice(keyword("case").next(expression), keyword("default").as(null)),
    symbol(":"),
    statement.many(),
  ).map(([test, , consequent]) => ({ type: "SwitchCase", consequent, test })),
);
const switchStatement = seq(keyword("switch").next(condition), braces(switchCase.many())).map(
  ([discriminant, cases]) => ({ type: "SwitchStatement", discriminant, cases }),
);

const catchClause = at(
  seq(keyword("catch").next(parens(identifier)), block).map(([param, body]) => ({
    type: "CatchClause",
    param,
    body,
  })),
);
const finallyClause = keyword("finally").next(block);
const tryStatement = seq(
  keyword("try").next(block),
  choice(seq(catchClause, finallyClause.optional(null)), seq(pure(null), finallyClause)),
).map(([block, [handler, finalizer]]) => ({ type: "TryStatement", block, handler, finalizer }));

const labelled = seq(attempt(identifier.skip(symbol(":").hide())), statement).map(([label, body]) => ({
  type: "LabeledStatement",
  body,
  label,
}));

const anyStatement: Parser<Node> = choice(
  block,
  functionOf("FunctionDeclaration", keyword("function").next(identifier)),
  variablesOf(withIn.declarators.skip(semicolon)),
  at(ifStatement),
  at(whileStatement),
  at(doStatement),
  forStatement,
  at(withStatement),
  at(breakStatement),
  at(continueStatement),
  at(returnStatement),
  at(throwStatement),
  at(switchStatement),
  at(tryStatement),
  at(
    keyword("debugger")
      .next(semicolon)
      .map(() => ({ type: "DebuggerStatement" })),
  ),
  at(symbol(";").map(() => ({ type: "EmptyStatement" }))),
  at(labelled),
  at(withIn.expression.skip(semicolon).map((expression) => ({ type: "ExpressionStatement", expression }))),
).label("statement");

/** A script. Its span is the whole text, with any comments at either end. */
export const program: Parser<Node> = lexer
  .fully(sourceElements)
  .withSpan()
  .map(({ value: body, end }) => ({ type: "Program", body, sourceType: "script", start: 0, end }));

/** The rules that editor.ts names in its tree. */
export const rules = {
  Statement: anyStatement,
  Block: block,
  FunctionBody: functionBody,
  SwitchCase: switchCase,
  CatchClause: catchClause,
  Expression: withIn.assignment,
  Chain: call,
  Arguments: argumentList,
  Array: arrayLiteral,
  Object: objectLiteral,
  Property: property,
};
