// The suites that measure throughput.
import { TomlDate } from "smol-toml";
import { compiled, guest, interpreted, rival, type Contender, type Grammar } from "../harness/contenders.js";
import { heats, type Heat, type SpeedSuite } from "../harness/race.js";
import { corpusFiles, corpusToml, seeded, type Input, type Supply } from "../inputs/index.js";
import { coordinates, escapes, MESSAGE, records } from "../inputs/json.js";
import { binaries, hexadecimals, longReals, measurements, separated, singles } from "../inputs/numbers.js";
import { jquery } from "../inputs/packages.js";
import { program } from "../inputs/script.js";
import { accessLog, plainCsv, quotedCsv } from "../inputs/tables.js";
import { lockFile, settings } from "../inputs/toml.js";
import {
  ACCESS_LOG,
  CSV,
  ES5,
  FLOAT64,
  JSON_GRAMMAR,
  NAIVE_JSON,
  NUMBERS,
  RECOVERING_JSON,
  SCRIPT,
  TOML,
} from "./grammars.js";
import { LANGUAGE_SUITES, recoveringEs5, SLOW_TO_WARM } from "./languages.js";
import { OPTIMISATION_SUITE } from "./optimisations.js";

const jsonInputs = (supply: Supply): Input[] => [
  ...corpusFiles(supply, ".json"),
  ...seeded(supply, { records, coordinates }),
];
const numberInputs = (supply: Supply): Input[] => [
  ...corpusFiles(supply, ".txt"),
  ...seeded(supply, { "long reals": longReals, measurements }),
];

const bothEngines = (grammar: Grammar): Contender[] => [compiled(grammar), interpreted(grammar)];
const jsonParse = rival("JSON.parse", "rivals/native", "json");
const handWrittenJson = rival("hand-written", "hand-written/json", "json");
const peggy = rival("Peggy", "rivals/peggy", "json");
const splitAndNumber = rival("split and Number", "rivals/native", "splitAndNumber");

/** smol-toml gives dates as `Date`s and tables with no prototype. Ours are text and plain objects. */
function comparableToml(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof TomlDate) return value.toISOString();
  if (Array.isArray(value)) return value.map(comparableToml);
  if ("kind" in value && "text" in value) return new TomlDate(String(value.text)).toISOString();
  return new Map(Object.entries(value).map(([key, item]) => [key, comparableToml(item)]));
}

function literalHeats(supply: Supply): Heat[] {
  return seeded(supply, { hexadecimal: hexadecimals, binary: binaries, separated, float32: singles }).map(
    (input) => ({
      input,
      contenders: [
        ...bothEngines({ path: "bench/grammars/literals", exported: input.name }),
        rival("hand-written", "hand-written/literals", input.name),
      ],
    }),
  );
}

function succeedingAndFailing(contender: Contender, spoil: (text: string) => string): Contender[] {
  return [
    { ...contender, name: "succeeding" },
    { ...contender, name: "failing", spoil },
  ];
}

const withBadStatement = (text: string): string => `${text}\nf(a b);`;

export const SPEED_SUITES: Record<string, SpeedSuite> = {
  ...LANGUAGE_SUITES,
  json: {
    title: "JSON",
    heats: (supply, against) =>
      heats(jsonInputs(supply), [
        ...bothEngines(JSON_GRAMMAR),
        jsonParse,
        handWrittenJson,
        ...guest(against, "json"),
        rival("Chevrotain", "rivals/chevrotain", "json"),
        peggy,
        rival("Parsimmon", "rivals/parsimmon", "json"),
      ]),
  },
  escapes: {
    title: "A JSON string that is mostly escapes",
    heats: (supply) =>
      heats(seeded(supply, { escapes }), [compiled(JSON_GRAMMAR), jsonParse, handWrittenJson]),
  },
  numbers: {
    title: "Numbers",
    heats: (supply, against) =>
      heats(numberInputs(supply), [
        ...bothEngines(NUMBERS),
        rival("hand-written", "hand-written/number", "numbers"),
        ...guest(against, "numbers"),
        splitAndNumber,
      ]),
  },
  float64: {
    title: "Numbers into a Float64Array",
    heats: (supply) =>
      heats(numberInputs(supply), [compiled(FLOAT64), splitAndNumber], (values) =>
        Float64Array.from(values as number[]),
      ),
  },
  literals: { title: "Other numeric literals", heats: literalHeats },
  toml: {
    title: "TOML",
    heats: (supply) =>
      heats(
        [...corpusToml(supply), ...seeded(supply, { settings, "lock file": lockFile })],
        [...bothEngines(TOML), rival("smol-toml", "rivals/smol-toml", "toml")],
        comparableToml,
      ),
  },
  csv: {
    title: "CSV",
    heats: (supply) =>
      heats(seeded(supply, { plain: plainCsv, quoted: quotedCsv }), [
        compiled(CSV),
        rival("Papa Parse", "rivals/papa-parse", "csv"),
        rival("uDSV", "rivals/udsv", "csv"),
      ]),
  },
  script: {
    title: "An indented language",
    heats: ({ size }) => heats(seeded({ size: size / 4 }, { program }), bothEngines(SCRIPT)),
  },
  naive: {
    title: "JSON as a newcomer would write it",
    heats: (supply, against) =>
      heats(jsonInputs(supply), [compiled(NAIVE_JSON), handWrittenJson, ...guest(against, "json")]),
  },
  log: {
    title: "Access log",
    heats: (supply) =>
      heats(seeded(supply, { requests: accessLog }), [
        compiled(ACCESS_LOG),
        rival("regular expression", "rivals/access-log-regex", "accessLog"),
      ]),
  },
  small: {
    title: "100 bytes of JSON",
    heats: (supply) =>
      heats(seeded(supply, { message: () => MESSAGE }), [compiled(JSON_GRAMMAR), peggy, jsonParse]),
  },
  failing: {
    title: "An error at the very end",
    pace: SLOW_TO_WARM,
    heats: (supply) => [
      ...heats(
        seeded(supply, { json: records }),
        succeedingAndFailing(compiled(JSON_GRAMMAR), (text) => `${text.slice(0, -1)}?`),
      ),
      ...heats(
        seeded(supply, { toml: settings }),
        succeedingAndFailing(compiled(TOML), (text) => `${text}last = ?`),
      ),
      ...heats([jquery()], succeedingAndFailing(compiled(ES5), withBadStatement)),
    ],
  },
  recovering: {
    title: "An error at the very end, with recover",
    pace: SLOW_TO_WARM,
    heats: (supply) => [
      ...heats(
        seeded(supply, { json: records }),
        succeedingAndFailing(compiled(RECOVERING_JSON), (text) => text.replace(/}\n]$/, "?}]")),
      ),
      ...heats([jquery()], succeedingAndFailing(recoveringEs5, withBadStatement)),
    ],
  },
  optimisations: OPTIMISATION_SUITE,
};
