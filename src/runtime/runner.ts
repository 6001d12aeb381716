import { decode, type Decoded } from "./decode.js";
import { errorAt } from "./errors.js";
import { execute, failure, type Engine, type Portion } from "./execute.js";
import type { Locator } from "./position.js";
import type { ParseError, ParseOptions, Result } from "./result.js";
import { createRun, cursorOf } from "./run.js";
import { copyUnits, NO_UNITS } from "./units.js";

/** The part of a stream that is in memory. `locate` gives places in the whole stream. */
export interface StreamWindow extends Locator {
  readonly text: string;
  /** A copy of `text` from `copyUnits`. */
  readonly units?: Uint16Array;
  /** The offset of `text` in the whole stream. */
  readonly offset: number;
  /** Whether more text may follow. */
  readonly isOpen: boolean;
  /** The trivia that ended the record before. */
  readonly trivia?: string | undefined;
}

/** One record. If `sawEnd` in an open window, it is unfinished: `result` and `end` mean nothing. */
export interface StreamStep {
  readonly result: Result<unknown> | undefined;
  /** The index in the window where the parser stopped or failed. */
  readonly end: number;
  readonly sawEnd: boolean;
  readonly usesRegex: boolean;
  /** The trivia before `end`, if the grammar can ask for it. Modules from the first release give none. */
  readonly trivia?: string;
}

/** Committed modules answer to this key for good: a change to the protocol takes a new one. */
export const STREAM_V1: unique symbol = Symbol.for("chervil.stream.v1");

/** The methods that a parser and its compiled form share. */
export class BaseRunner<A> {
  /** @internal */
  protected readonly compiled: Engine | undefined;

  /** @internal */
  constructor(compiled?: Engine) {
    this.compiled = compiled;
  }

  /** @internal */
  protected engine(): Engine {
    return this.compiled!;
  }

  /** Parses the whole input. */
  parse(input: string | Uint8Array, options?: ParseOptions): Result<A> {
    return parseInput(this.engine(), input, "whole", options) as Result<A>;
  }

  /** Parses the start of the input, and says where it stopped. */
  parsePrefix(input: string | Uint8Array, options?: ParseOptions): Result<{ value: A; end: number }> {
    return parseInput(this.engine(), input, "prefix", options) as Result<{ value: A; end: number }>;
  }

  /** Parses the whole input, or throws a `SyntaxError` whose `cause` is the `ParseError`. */
  parseOrThrow(input: string | Uint8Array, options?: ParseOptions): A {
    const result = this.parse(input, options);
    if (result.ok) return result.value;
    throw toSyntaxError(result.error);
  }

  /** @internal */
  [STREAM_V1](window: StreamWindow, from: number, options?: ParseOptions): StreamStep {
    const engine = this.engine();
    const run = createRun(window.text, 0, options, window.offset, window, window.units);
    run.trivia = window.trivia ?? "";
    let result;
    try {
      result = execute(engine, run, from, "record", window.isOpen);
    } catch (thrown) {
      // A callback may choke on text that was cut short.
      if (!window.isOpen || run.sawEnd === 0) throw thrown;
    }
    return {
      result,
      end: cursorOf(run.end),
      sawEnd: run.sawEnd < 0,
      usesRegex: !!engine.usesRegex,
      trivia: run.triviaAtEnd ?? run.trivia,
    };
  }
}

export function toSyntaxError(cause: ParseError): SyntaxError {
  // Not `new`, since the types of older targets lack the second argument.
  return Reflect.construct(SyntaxError, [cause.message, { cause }]);
}

/** New memory is slow to touch, so the array from one parse is kept for the next. */
let spareUnits = NO_UNITS;

function parseInput(
  engine: Engine,
  input: string | Uint8Array,
  portion: Portion,
  options?: ParseOptions,
): Result<unknown> {
  const { text, kind, fault }: Decoded = typeof input === "string" ? { text: input } : decode(input, options);
  // A string keeps its mark, so that offsets index the caller's own string.
  const begin = typeof input === "string" && !options?.keepBom && text[0] === "\ufeff" ? 1 : 0;
  // A prefix may be a tiny part of the text, and only compiled code, which has a table, reads a copy.
  const units = portion === "whole" && engine.table ? copyUnits(text, spareUnits) : NO_UNITS;
  // A callback may start another parse, which must not write over this one's copy.
  spareUnits = NO_UNITS;
  const run = createRun(text, begin, options, 0, undefined, units);
  const result = kind
    ? failure([errorAt(run, kind, text.length, [fault!])])
    : execute(engine, run, begin, portion);
  spareUnits = units;
  // The host keeps the subject of the last match alive, and that may be the input.
  /^/.test("");
  return result;
}
