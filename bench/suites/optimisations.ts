// Each optimisation is switched off in turn, on a grammar that makes good use of it.
import { OPTIMISATIONS, type Optimisation } from "../../compiler/optimise/switches.js";
import { compiled, type Grammar } from "../harness/contenders.js";
import { heats, type SpeedSuite } from "../harness/race.js";
import { seeded, type Input, type Supply } from "../inputs/index.js";
import { coordinates, records } from "../inputs/json.js";
import { measurements } from "../inputs/numbers.js";
import { jquery, lodash } from "../inputs/packages.js";
import { JAVASCRIPT_EXAMPLE, JSON_GRAMMAR, NAIVE_JSON, TOKEN_JSON } from "./grammars.js";
import { SLOW_TO_WARM } from "./languages.js";

interface Trial {
  readonly grammar: Grammar;
  inputs(supply: Supply): Input[];
}

const TRIALS = {
  json: { grammar: JSON_GRAMMAR, inputs: (supply) => seeded(supply, { json: records }) },
  pairs: { grammar: JSON_GRAMMAR, inputs: (supply) => seeded(supply, { pairs: coordinates }) },
  naive: { grammar: NAIVE_JSON, inputs: (supply) => seeded(supply, { naive: records }) },
  tokens: { grammar: TOKEN_JSON, inputs: (supply) => seeded(supply, { tokens: records }) },
  predicate: {
    grammar: { ...TOKEN_JSON, exported: "byPredicate" },
    inputs: (supply) => seeded(supply, { predicate: records }),
  },
  backtracking: {
    grammar: { path: "bench/grammars/backtracking", exported: "numbers" },
    inputs: (supply) => seeded(supply, { backtracking: measurements }),
  },
  comments: { grammar: JAVASCRIPT_EXAMPLE, inputs: () => [lodash()] },
  javascript: { grammar: JAVASCRIPT_EXAMPLE, inputs: () => [jquery()] },
} satisfies Record<string, Trial>;

const TRIAL_OF: Record<Optimisation, Trial> = {
  sharing: TRIALS.javascript,
  factoring: TRIALS.backtracking,
  tabulate: TRIALS.predicate,
  flags: TRIALS.json,
  strides: TRIALS.json,
  inline: TRIALS.json,
  laws: TRIALS.naive,
  callbacks: TRIALS.naive,
  patterns: TRIALS.tokens,
  strings: TRIALS.naive,
  objects: TRIALS.json,
  dispatch: TRIALS.javascript,
  unusedValues: TRIALS.json,
  tuples: TRIALS.pairs,
  spreads: TRIALS.javascript,
  operators: TRIALS.javascript,
  climbing: TRIALS.javascript,
  lists: TRIALS.pairs,
  words: TRIALS.javascript,
  runs: TRIALS.comments,
  scans: TRIALS.comments,
  earlyReads: TRIALS.pairs,
  knownCharacters: TRIALS.json,
  deadCode: TRIALS.pairs,
  tidy: TRIALS.json,
  copies: TRIALS.json,
  variables: TRIALS.javascript,
};

export const OPTIMISATION_SUITE: SpeedSuite = {
  title: "What each optimisation is worth",
  // Small differences between many contenders would take hours to show otherwise.
  pace: { ...SLOW_TO_WARM, processes: 1, isSteady: true },
  heats: ({ size }) =>
    Object.values<Trial>(TRIALS).flatMap((trial) => {
      const switches = OPTIMISATIONS.filter((name) => TRIAL_OF[name] === trial);
      const contenders = [undefined, ...switches].map((name) => compiled(trial.grammar, name));
      return heats(trial.inputs({ size: size / 4 }), contenders);
    }),
};
