import type { Result, Runner } from "../runtime/result.js";
import { STREAM_V1, type BaseRunner } from "../runtime/runner.js";
import { demand, type StreamOptions } from "./options.js";
import { TextWindow } from "./window.js";

/** The hidden side of a `Runner`, which reads one record. */
export type Streamable = Pick<BaseRunner<unknown>, typeof STREAM_V1>;

/** The message by which a parser that skips blank lines says that the input ends after them. */
const NO_RECORD = "no record is left";

/** Refuses a parser whose records could depend on where chunks break, or never end. */
export function streamable(runner: Runner<unknown>, options: StreamOptions): Streamable {
  const parser = withoutRegex(runner, options);
  if (parseAlone(runner, "")?.ok) {
    throw new TypeError(
      "This parser accepts empty text, so a stream of its records might never end. Make it consume a " +
        "character; if it is empty only at the end of input, put notFollowedBy(eof) before it.",
    );
  }
  return parser;
}

/** Refuses what is no parser, or cannot tell whether more input would change its result. */
export function withoutRegex(runner: Runner<unknown>, options: StreamOptions): Streamable {
  const parser = runner as Runner<unknown> & Streamable;
  demand(typeof parser?.[STREAM_V1] === "function", "A stream is read by a parser", runner);
  if (parser[STREAM_V1](new TextWindow(), 0, options).usesRegex) {
    throw new TypeError(
      "A stream cannot be read by a parser that holds regex(), which does not say how far it looked. " +
        "Use takeWhile(), charIn() and string() instead.",
    );
  }
  return parser;
}

/** Whether the parser skipped all its input, and said that it holds no record. */
export function foundNoRecord(result: Result<unknown> | undefined): boolean {
  return (
    result?.ok === false && result.error.found === undefined && result.error.messages.includes(NO_RECORD)
  );
}

/** What the parser makes of some text, apart from any stream. */
export function parseAlone(runner: Runner<unknown>, text: string): Result<unknown> | undefined {
  try {
    return runner.parse(text);
  } catch {
    // A callback need not cope with text that no stream will give it.
    return undefined;
  }
}
