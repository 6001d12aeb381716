// `json` gives what `JSON.parse` gives, which rounds. The command prints such numbers as they were written.
import { decode } from "../../src/runtime/decode.js";
import type { Result, Runner } from "../../src/runtime/result.js";
import { STREAM_V1 } from "../../src/runtime/runner.js";
import type { Streamable } from "../../src/stream/streamable.js";
import { exactNumber } from "./json.js";

/** A double keeps 15 digits and an exponent of two, and is printed without the sign of a zero. */
const AT_RISK = /[\d.]{16}|\de[+-]?\d{3}|-0(?:\.0+)?(?![\d.])/i;
/** An escape or a quote, or else what would be a number outside a string. */
const QUOTE_OR_NUMBER = /\\.|"|-?\d[\d.e+-]*/gi;

/** For a parser of the bundled JSON grammar: the same, with values that `toJson` prints digit for digit. */
export function withExactNumbers(runner: Runner<unknown>): Runner<unknown> & Streamable {
  function restored(result: Result<unknown>, text: string): Result<unknown> {
    return result.ok && AT_RISK.test(text) ? runner.parse(quoteNumbers(text)) : result;
  }
  return Object.assign(Object.create(runner), {
    parse(input, options) {
      const text = typeof input === "string" ? input : decode(input, options).text;
      return restored(runner.parse(input, options), text);
    },
    [STREAM_V1](window, from, options) {
      const step = (runner as Runner<unknown> & Streamable)[STREAM_V1](window, from, options);
      if (step.sawEnd && window.isOpen) return step;
      return { ...step, result: restored(step.result!, window.text.slice(from, step.end)) };
    },
  } satisfies Streamable & Pick<Runner<unknown>, "parse">);
}

function quoteNumbers(json: string): string {
  let isInString = false;
  return json.replace(QUOTE_OR_NUMBER, (token) => {
    if (token === '"') isInString = !isInString;
    return !isInString && AT_RISK.test(token) ? `"${exactNumber(token)}"` : token;
  });
}
