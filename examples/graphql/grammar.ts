// GraphQL: operations and schemas. It gives the tree of graphql-js 16, with places in a form that the caller picks.
import { char, choice, EMPTY, lazy, notFollowedBy, recursive, seq, type Parser } from "chervil";
import { block, lexer, number, quoted } from "./tokens.js";

const { braces, brackets, identifier, keyword, parens, symbol } = lexer.lexeme;

/** A node of the tree. */
export interface Node {
  kind: string;
  [field: string]: unknown;
}

/** Gives the place of its text to the node that a parser builds. */
export type At = (parser: Parser<Node>) => Parser<Node>;

/** One or more items between brackets, or else none at all. */
const inParens = (item: Parser<Node>) => parens(item.many1()).optional(EMPTY);
const inBraces = (item: Parser<Node>) => braces(item.many1()).optional(EMPTY);

/** One or more items with a mark between them, and perhaps before the first. */
const joinedBy = (mark: string, item: Parser<Node>) =>
  symbol(mark)
    .optional()
    .next(item.sepBy1(symbol(mark)));

const operationType = choice(keyword("query"), keyword("mutation"), keyword("subscription"));

/** The rules that operations and schemas share: names, values and types. */
function basicsOf(at: At) {
  const name = at(identifier.map((value) => ({ kind: "Name", value }))).label("name");
  const variable = at(
    symbol("$")
      .next(name)
      .map((name) => ({ kind: "Variable", name })),
  );
  const string = choice(
    at(block.map((value) => ({ kind: "StringValue", value, block: true }))),
    at(quoted.map((value) => ({ kind: "StringValue", value, block: false }))),
  );

  /** Values, and what holds them, given the rule for a variable among them. */
  function valuesWith(variable: Parser<Node>) {
    const pair = (kind: string) =>
      at(seq(name, symbol(":"), value).map(([name, , value]) => ({ kind, name, value })));
    const value: Parser<Node> = lazy(() =>
      choice(
        variable,
        string,
        at(number.map((value) => ({ kind: /[.eE]/.test(value) ? "FloatValue" : "IntValue", value }))),
        at(keyword("true").map(() => ({ kind: "BooleanValue", value: true }))),
        at(keyword("false").map(() => ({ kind: "BooleanValue", value: false }))),
        at(keyword("null").map(() => ({ kind: "NullValue" }))),
        at(identifier.map((value) => ({ kind: "EnumValue", value }))),
        at(brackets(value.many()).map((values) => ({ kind: "ListValue", values }))),
        at(braces(pair("ObjectField").many()).map((fields) => ({ kind: "ObjectValue", fields }))),
      ).label("value"),
    );
    const args = inParens(pair("Argument"));
    const directive = at(
      seq(symbol("@"), name, args).map(([, name, args]) => ({ kind: "Directive", name, arguments: args })),
    );
    return { value, args, directives: directive.many() };
  }
  const varying = valuesWith(variable);
  const constant = valuesWith(
    variable.filter(
      () => false,
      ({ name }) => `the variable $${(name as Node).value} cannot be part of a constant value`,
    ),
  );

  const namedType = at(name.map((name) => ({ kind: "NamedType", name })));
  const nonNull = symbol("!").skip(notFollowedBy(char("!")).explain("this type is already non-null"));
  const type = recursive<Node>((type) =>
    choice(
      at(type.skip(nonNull).map((type) => ({ kind: "NonNullType", type }))),
      at(brackets(type).map((type) => ({ kind: "ListType", type }))),
      namedType,
    ).label("type"),
  );

  const description = string.label("description").optional();
  const defaultValue = symbol("=").next(constant.value).optional();
  return { at, name, variable, string, varying, constant, namedType, type, description, defaultValue };
}

type Basics = ReturnType<typeof basicsOf>;

/** Queries, mutations, subscriptions and fragments. */
function operationsOf({
  at,
  name,
  variable,
  varying,
  constant,
  namedType,
  type,
  description,
  defaultValue,
}: Basics) {
  const { args, directives } = varying;
  const selectionSet: Parser<Node> = at(
    braces(lazy(() => selection).many1()).map((selections) => ({ kind: "SelectionSet", selections })),
  );

  const field = seq(name, symbol(":").next(name).optional(), args, directives, selectionSet.optional()).map(
    ([first, second, args, directives, selectionSet]) => ({
      kind: "Field",
      alias: second && first,
      name: second ?? first,
      arguments: args,
      directives,
      selectionSet,
    }),
  );
  const fragmentName = notFollowedBy(keyword("on")).next(name).label("fragment name");
  const typeCondition = keyword("on").next(namedType);
  const spread = seq(fragmentName, directives).map(([name, directives]) => ({
    kind: "FragmentSpread",
    name,
    directives,
  }));
  const inlineFragment = seq(typeCondition.optional(), directives, selectionSet).map(
    ([typeCondition, directives, selectionSet]) => ({
      kind: "InlineFragment",
      typeCondition,
      directives,
      selectionSet,
    }),
  );
  const selection = choice(at(field), at(symbol("...").next(choice(spread, inlineFragment))));

  const variableDefinition = at(
    seq(description, variable, symbol(":").next(type), defaultValue, constant.directives).map(
      ([description, variable, type, defaultValue, directives]) => ({
        kind: "VariableDefinition",
        description,
        variable,
        type,
        defaultValue,
        directives,
      }),
    ),
  );
  const operation = seq(
    operationType,
    name.optional(),
    inParens(variableDefinition),
    directives,
    selectionSet,
  ).map(([operation, name, variableDefinitions, directives, selectionSet]) => ({
    kind: "OperationDefinition",
    operation,
    name,
    variableDefinitions,
    directives,
    selectionSet,
  }));
  const fragment = seq(keyword("fragment").next(fragmentName), typeCondition, directives, selectionSet).map(
    ([name, typeCondition, directives, selectionSet]) => ({
      kind: "FragmentDefinition",
      name,
      typeCondition,
      directives,
      selectionSet,
    }),
  );
  const shorthand = selectionSet.map((selectionSet) => ({
    kind: "OperationDefinition",
    operation: "query",
    description: undefined,
    name: undefined,
    variableDefinitions: [],
    directives: [],
    selectionSet,
  }));
  return { definition: choice(operation, fragment), shorthand };
}

const LOCATIONS = `
  QUERY MUTATION SUBSCRIPTION FIELD FRAGMENT_DEFINITION FRAGMENT_SPREAD INLINE_FRAGMENT VARIABLE_DEFINITION
  SCHEMA SCALAR OBJECT FIELD_DEFINITION ARGUMENT_DEFINITION INTERFACE UNION ENUM ENUM_VALUE INPUT_OBJECT
  INPUT_FIELD_DEFINITION DIRECTIVE_DEFINITION`
  .trim()
  .split(/\s+/);

/** The definitions and extensions of a schema. */
function schemaOf({
  at,
  name,
  constant: { directives },
  namedType,
  type,
  description,
  defaultValue,
}: Basics) {
  const inputValue = at(
    seq(description, name, symbol(":").next(type), defaultValue, directives).map(
      ([description, name, type, defaultValue, directives]) => ({
        kind: "InputValueDefinition",
        description,
        name,
        type,
        defaultValue,
        directives,
      }),
    ),
  );
  const parameters = inParens(inputValue);
  const field = at(
    seq(description, name, parameters, symbol(":").next(type), directives).map(
      ([description, name, args, type, directives]) => ({
        kind: "FieldDefinition",
        description,
        name,
        arguments: args,
        type,
        directives,
      }),
    ),
  );
  const enumName = name.filter(
    ({ value }) => value !== "true" && value !== "false" && value !== "null",
    ({ value }) => `${value} is reserved, so it cannot be an enum value`,
  );
  const enumValue = at(
    seq(description, enumName, directives).map(([description, name, directives]) => ({
      kind: "EnumValueDefinition",
      description,
      name,
      directives,
    })),
  );
  const rootOperation = at(
    seq(operationType, symbol(":").next(namedType)).map(([operation, type]) => ({
      kind: "OperationTypeDefinition",
      operation,
      type,
    })),
  );
  const interfaces = keyword("implements").next(joinedBy("&", namedType)).optional(EMPTY);
  const members = symbol("=").next(joinedBy("|", namedType)).optional(EMPTY);

  /** A definition and an extension are written alike, but an extension of the schema may leave out its braces. */
  function bodyOf(role: "Definition" | "Extension", rootOperations: Parser<Node[]>) {
    const head = (word: string) => keyword(word).next(name);
    const withFields = (word: string, kind: string) =>
      seq(head(word), interfaces, directives, inBraces(field)).map(
        ([name, interfaces, directives, fields]) => ({ kind, name, interfaces, directives, fields }),
      );
    return choice(
      withFields("type", `ObjectType${role}`),
      withFields("interface", `InterfaceType${role}`),
      seq(head("scalar"), directives).map(([name, directives]) => ({
        kind: `ScalarType${role}`,
        name,
        directives,
      })),
      seq(head("union"), directives, members).map(([name, directives, types]) => ({
        kind: `UnionType${role}`,
        name,
        directives,
        types,
      })),
      seq(head("enum"), directives, inBraces(enumValue)).map(([name, directives, values]) => ({
        kind: `EnumType${role}`,
        name,
        directives,
        values,
      })),
      seq(head("input"), directives, inBraces(inputValue)).map(([name, directives, fields]) => ({
        kind: `InputObjectType${role}`,
        name,
        directives,
        fields,
      })),
      seq(keyword("schema"), directives, rootOperations).map(([, directives, operationTypes]) => ({
        kind: `Schema${role}`,
        directives,
        operationTypes,
      })),
    );
  }

  const location = at(choice(...LOCATIONS.map(keyword)).map((value) => ({ kind: "Name", value })));
  const directive = seq(
    keyword("directive").next(symbol("@")).next(name),
    parameters,
    keyword("repeatable").as(true).optional(false),
    keyword("on").next(joinedBy("|", location.label("directive location"))),
  ).map(([name, args, repeatable, locations]) => ({
    kind: "DirectiveDefinition",
    name,
    arguments: args,
    directives: [],
    repeatable,
    locations,
  }));

  const extension = keyword("extend")
    .next(bodyOf("Extension", inBraces(rootOperation)))
    .filter(
      (node) => Object.values(node).some((part) => Array.isArray(part) && part.length > 0),
      "an extension must add something",
    );
  return { definition: choice(bodyOf("Definition", braces(rootOperation.many1())), directive), extension };
}

/** All the definitions in a text. */
export function definitionsOf(at: At): Parser<Node[]> {
  const basics = basicsOf(at);
  const [operations, schema] = [operationsOf(basics), schemaOf(basics)];
  const takesDescription = notFollowedBy(char("{").or(keyword("extend"))).explain(
    "a description cannot stand before an extension, or before a query that is only braces",
  );
  const described = seq(
    basics.string.skip(takesDescription).optional(),
    choice(operations.definition, schema.definition),
  ).map(([description, node]) => ({ ...node, description }));
  return lexer.fully(
    at(choice(operations.shorthand, schema.extension, described))
      .label("definition")
      .many1(),
  );
}
