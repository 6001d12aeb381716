import type { Grammar } from "../harness/contenders.js";

export const JSON_GRAMMAR: Grammar = { path: "grammars/json", exported: "json" };
export const NUMBERS: Grammar = { path: "grammars/numbers", exported: "numbers" };
export const TOML: Grammar = { path: "grammars/toml", exported: "toml" };
export const CSV: Grammar = { path: "grammars/csv", exported: "csv" };
export const SCRIPT: Grammar = { path: "grammars/script", exported: "script" };
export const NAIVE_JSON: Grammar = { path: "bench/grammars/naive-json", exported: "json" };
export const FLOAT64: Grammar = { path: "bench/grammars/float64", exported: "numbers" };
export const ACCESS_LOG: Grammar = { path: "bench/grammars/access-log", exported: "accessLog" };
export const TOKEN_JSON: Grammar = { path: "bench/grammars/token-json", exported: "json" };
export const RECOVERING_JSON: Grammar = { path: "bench/grammars/recovering-json", exported: "records" };
export const TWO_DIGITS: Grammar = { path: "bench/grammars/two-digits", exported: "pair" };
export const ES5: Grammar = { path: "bench/grammars/es5", exported: "program" };
export const GRAPHQL: Grammar = { path: "bench/grammars/graphql", exported: "document" };
export const JAVASCRIPT_EXAMPLE: Grammar = { path: "examples/javascript/grammar", exported: "program" };
export const GRAPHQL_OFFSETS: Grammar = { path: "examples/graphql/offsets", exported: "document" };
export const GRAPHQL_LINES: Grammar = { path: "examples/graphql/lines", exported: "document" };
