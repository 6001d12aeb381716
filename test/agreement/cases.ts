// Running the source of a grammar, and the inputs to run it on.
import * as chervil from "../../src/index.js";
import { createLexer } from "../../src/lexer/index.js";
import { STREAM_V1 } from "../../src/runtime/runner.js";
import { TextWindow } from "../../src/stream/window.js";
import { PRELUDE } from "./callbacks.js";
import { Dice } from "./dice.js";
import { sample, type Part } from "./parts.js";
import { CHARACTERS } from "./shapes/common.js";
import * as support from "./support.js";

const { recording, show } = support;

/** One call of a parser. */
export interface Case {
  /** Which of a pair of parsers to call, if not the first. */
  readonly parser?: number;
  /** A `record` is read as if from the middle of a stream. */
  readonly method: "parse" | "parsePrefix" | "record";
  readonly input: string | Uint8Array;
  readonly options?: chervil.ParseOptions;
}

/** All that a parse did: its result or what it threw, and the calls and traces on the way. */
export interface Observation {
  readonly result?: chervil.Result<unknown>;
  readonly outcome: string;
  /** The outcome without its errors. */
  readonly verdict: string;
  readonly log: readonly string[];
}

/** A new instance of a grammar, with its own private state. `names` adds to what it sees, or stands in for it. */
export function instantiate(source: Part, names: object = {}): chervil.Parser<unknown>[] {
  const scope = { c: chervil, createLexer, ...support, ...names };
  return [
    new Function(...Object.keys(scope), `"use strict";${PRELUDE}${source}`)(...Object.values(scope)),
  ].flat();
}

function readRecord(parser: chervil.Runner<unknown>, input: string): chervil.Result<unknown> {
  const window = new TextWindow();
  for (const text of ["earlier\n".repeat(40), input]) {
    window.cursor = window.text.length;
    window.append(text, {}, "strings");
    window.refill();
  }
  window.isOpen = false;
  const { result, end } = parser[STREAM_V1](window, window.cursor);
  return result.ok ? { ok: true, value: [result.value, end] } : result;
}

export function observe(
  parsers: readonly chervil.Runner<unknown>[],
  { parser = 0, method, input, options }: Case,
): Observation {
  const log: string[] = (recording.log = []);
  const { error } = console;
  console.error = (line) => log.push(`trace ${line}`);
  try {
    const result =
      method === "record"
        ? readRecord(parsers[parser], input as string)
        : parsers[parser][method](input, options);
    const verdict = result.ok ? `gives ${show(result.value)}` : `fails with ${show(result.partial)}`;
    const errors = result.ok
      ? []
      : [`has a partial value: ${"partial" in result}`, ...result.errors.map((each) => show(each))];
    return { result, outcome: [verdict, ...errors].join("\n"), verdict, log };
  } catch (thrown) {
    if (thrown instanceof support.OutOfFuel) throw thrown;
    // The host words these with the names of variables.
    const outcome = `throws ${thrown instanceof TypeError ? "TypeError" : thrown}`;
    return { outcome, verdict: outcome, log };
  } finally {
    console.error = error;
  }
}

export const transcript = ({ log, outcome }: Observation): string => [...log, outcome].join("\n");

const toll = chervil.unit.filter(() => support.burn(1));

/** The library, with a toll on all that can read a text many times over. */
const METERED = {
  ...chervil,
  lazy: (get) => toll.next(chervil.lazy(get)),
  // Afterwards, so that a left-recursive rule still starts with itself.
  attempt: (parser) => chervil.attempt(parser).or(toll.next(chervil.empty)),
  ...Object.fromEntries(
    ["lookAhead", "notFollowedBy", "until"].map((name) => [
      name,
      (parser) => chervil[name](toll.next(parser)),
    ]),
  ),
};

/** Deep enough for any test of the limit, and far from the end of the stack, where the engines may differ. */
const SAFE_DEPTH = 100;

/** What a parse gives, unless it is too slow or too deep. */
function tryOut(parser: chervil.Parser<unknown>, input: string): Observation | undefined {
  recording.fuel = 4000;
  try {
    const seen = observe([parser], { method: "parse", input, options: { maxDepth: SAFE_DEPTH } });
    return seen.result?.error?.kind === "limit" ? undefined : seen;
  } catch {
    return undefined;
  } finally {
    recording.fuel = Infinity;
  }
}

export const isLegalSource = (source: Part): boolean => instantiate(source, { c: METERED }).every(isLegal);

const isLegal = (parser: chervil.Parser<unknown>) =>
  tryOut(parser, "")?.outcome.startsWith("throws GrammarError") === false;

function damage(text: string, dice: Dice): string {
  const at = dice.below(text.length + 1);
  const rest = dice.pick("", text.slice(at), text.slice(at + 1), text.slice(at + 1));
  return text.slice(0, at) + dice.pick("", dice.pick(...CHARACTERS)) + rest;
}

/** Cases for a grammar, those with no options first, or `undefined` if the grammar is not legal. */
export function casesFor(source: Part, seed: number, names: object = {}): Case[] | undefined {
  const [parser, other] = instantiate(source, { c: METERED, ...names });
  if (!isLegal(parser) || (other && !isLegal(other))) return undefined;
  const dice = new Dice(seed);
  const inputs = new Set([""]);

  const add = (input: string): void => {
    if (tryOut(parser, input)) inputs.add(input);
  };
  for (const size of [2, 4, 8, 8, 16, 16, 40]) {
    const text = sample(source, dice, size);
    add(text);
    add(damage(text, dice));
  }
  add(damage(damage(sample(source, dice, 30), dice), dice));

  // A long input grows by the pieces that the parser gets through, since one bad piece would hide the rest.
  let long = "";
  for (let misses = 0; misses < 4 && long.length < 300;) {
    const longer = long + sample(source, dice, long ? 100 : 300);
    const result = tryOut(parser, longer)?.result;
    if (longer !== long && (result?.ok || (result && "partial" in result))) long = longer;
    else misses++;
  }
  add(long);
  add(damage(long, dice));

  const texts = [...inputs];
  const method = () => dice.pick<Case["method"]>("parse", "parse", "parsePrefix");
  const any = () => dice.pick(...texts);
  const encode = (text: string) => new TextEncoder().encode(text);
  const special: Omit<Case, "method">[] = [
    ...[0, 1, 2, 3].map((maxDepth) => ({ input: any(), options: { maxDepth } })),
    { input: `\ufeff${any()}`, options: { keepBom: dice.chance(0.5), source: "file.txt" } },
    { input: encode(dice.pick("", "\ufeff") + any()), options: { keepBom: dice.chance(0.3) } },
    { input: encode(any()), options: { encoding: dice.pick("binary", "latin1", "utf-8") } },
  ];
  const forOther = other
    ? texts.filter((input) => tryOut(other, input)).map((input) => ({ parser: 1, input }))
    : [];
  return [
    ...[...texts.map((input) => ({ input })), ...forOther, ...special].map((each) => ({
      method: method(),
      ...each,
    })),
    ...dice.list(3, (): Case => ({ method: "record", input: any() })),
  ];
}
