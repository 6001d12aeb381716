import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Parser } from "chervil";
import { expect } from "vitest";
import { compileFile, importFile } from "../support/compile.js";

/** The parsers of a bundled grammar. Each call runs both engines, and checks that they agree. */
export async function engines(name) {
  const file = resolve(import.meta.dirname, `../../grammars/${name}.ts`);
  const grammar = await importFile(file);
  const { compiled } = await compileFile(file);
  const parsers = Object.entries(grammar).filter(([, value]) => value instanceof Parser);
  return Object.fromEntries(parsers.map(([key, parser]) => [key, together(parser, compiled[key])]));
}

function together(interpreted, compiled) {
  const agreed = (method) => (input, options) => {
    const [expected, actual] = [interpreted[method](input, options), compiled[method](input, options)];
    // The matcher is slow on large values, so it is used only to show a difference.
    if (!isDeepStrictEqual(actual, expected)) expect(actual).toStrictEqual(expected);
    return actual;
  };
  const [parse, parsePrefix, parseOrThrow] = ["parse", "parsePrefix", "parseOrThrow"].map(agreed);
  return { parse, parsePrefix, parseOrThrow, engines: [interpreted, compiled] };
}

/** The error for input that must not parse. */
export function errorOf(parser, input) {
  const result = parser.parse(input);
  expect(result.ok).toBe(false);
  return result.error;
}

/** What a stream learns from one record at the start of `text`. */
export function streamStep(engine, text) {
  const locate = (offset) => ({ offset, line: 1, column: offset + 1 });
  return engine[Symbol.for("chervil.stream.v1")]({ text, offset: 0, locate }, 0);
}
