// Real languages, against their established parsers.
import { compiled, interpreted, rival, type Contender } from "../harness/contenders.js";
import { heats, type SpeedSuite } from "../harness/race.js";
import { schema, scripts } from "../inputs/packages.js";
import { ES5, GRAPHQL } from "./grammars.js";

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

/** A tree as plain data, without the fields that `isExtra` names. */
function plain(tree: unknown, isExtra: (key: string, value: unknown) => boolean = () => false): unknown {
  return JSON.parse(JSON.stringify(tree, (key, value) => (isExtra(key, value) ? undefined : value)));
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
  plain(tree, (key, value) => value === false && LATER_FIELDS.has(key));

export const LANGUAGE_SUITES: Record<string, SpeedSuite> = {
  es5: {
    title: "JavaScript (ES5), with offsets",
    pace: SLOW_TO_WARM,
    heats: () => heats(scripts(), [compiled(ES5), interpreted(ES5), meriyah, acorn], comparableScript),
  },
  graphql: {
    title: "GraphQL",
    pace: SLOW_TO_WARM,
    heats: () =>
      heats(
        [schema()],
        [compiled(GRAPHQL), interpreted(GRAPHQL), rival("graphql-js", "rivals/graphql-js", "bare")],
        plain,
      ),
  },
};
