// Real languages, against their established parsers.
import type { Position } from "chervil";
import { compiled, interpreted, rival, type Contender, type Grammar } from "../harness/contenders.js";
import { heats, type SpeedSuite } from "../harness/race.js";
import { schema, scripts } from "../inputs/packages.js";
import { ES5, GRAPHQL, GRAPHQL_LINES, GRAPHQL_OFFSETS, JAVASCRIPT_EXAMPLE } from "./grammars.js";

/** A large parser has hundreds of functions for V8 to optimise. */
export const SLOW_TO_WARM = { warmUp: 1.5 };

export const acorn = rival("acorn", "rivals/acorn", "es5");
export const meriyah = rival("meriyah", "rivals/meriyah", "es5");

const STATEMENT = "lazy(() => anyStatement)";

/** The same grammar, in which a bad statement at any depth is skipped. */
export const recoveringEs5: Contender = {
  name: "compiled",
  prepare(workspace) {
    const recovering = `${STATEMENT}.recover(takeWhile(/[^;]/).next(symbol(";")), () => null)`;
    return compiled({ ...ES5, path: workspace.edit(ES5.path, STATEMENT, recovering) }).prepare(workspace);
  },
};

/** A tree as plain data, with each field as `replace` gives it. */
function plain(tree: unknown, replace?: (key: string, value: unknown) => unknown): unknown {
  return JSON.parse(JSON.stringify(tree, replace));
}

/** Meriyah says of each node that it uses nothing from later editions. */
const LATER_FIELDS = new Set([
  "async",
  "generator",
  "optional",
  "method",
  "shorthand",
  "computed",
  "expression",
]);
const comparableScript = (tree: unknown): unknown =>
  plain(tree, (key, value) => (value === false && LATER_FIELDS.has(key) ? undefined : value));

/** As JSON, a `loc` of graphql-js is its two offsets. */
const comparableDocument = (tree: unknown): unknown =>
  plain(tree, (_, value) => (value as Partial<Position> | undefined)?.offset ?? value);

function scriptSuite(title: string, grammar: Grammar): SpeedSuite {
  const contenders = [compiled(grammar), interpreted(grammar), meriyah, acorn];
  return { title, pace: SLOW_TO_WARM, heats: () => heats(scripts(), contenders, comparableScript) };
}

function graphqlSuite(title: string, grammar: Grammar, peer: "bare" | "located"): SpeedSuite {
  const contenders = [
    compiled(grammar),
    interpreted(grammar),
    rival("graphql-js", "rivals/graphql-js", peer),
  ];
  return { title, pace: SLOW_TO_WARM, heats: () => heats([schema()], contenders, comparableDocument) };
}

export const LANGUAGE_SUITES: Record<string, SpeedSuite> = {
  javascript: scriptSuite("JavaScript (ES5), with offsets", JAVASCRIPT_EXAMPLE),
  es5: scriptSuite("JavaScript (ES5), with offsets kept in registers", ES5),
  graphql: graphqlSuite("GraphQL, with no places", GRAPHQL, "bare"),
  offsets: graphqlSuite("GraphQL, with offsets", GRAPHQL_OFFSETS, "located"),
  lines: graphqlSuite("GraphQL, with lines and columns", GRAPHQL_LINES, "located"),
};
