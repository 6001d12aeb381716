// What the rest of a program can get at through some exports, and what it can do with each thing.
import { termBehind } from "../../../src/core/defunc.js";
import { contentsOf, isObject, isOpaque } from "../../load/heap.js";
import { parserNode, type Closure } from "../../load/recorder.js";
import { buildsParsers, feedsParser, isInCombinator, type Building } from "./builders.js";
import type { Capture } from "./captures.js";
import type { Uses } from "./uses.js";
import { valuesIn } from "../values/syntax-data.js";

/** For each value, the name of an export that it is reached from. */
export interface Reach {
  /** All that is reached, if only to be read. */
  readonly seen: Map<unknown, string>;
  /** What may be changed, or have its identity used. */
  readonly held: Map<unknown, string>;
  /** What is handed on or compared, as opposed to being called or matched with. */
  readonly shown: Map<unknown, string>;
}

export interface ReachOptions {
  /** Whether parsers, and all that goes into them, count too. */
  readonly entersParsers?: boolean;
  readonly isIgnored?: (capture: Capture, owner: Closure) => boolean;
}

/** `roots` are values, each with the name that it is exported by. */
export function reach(
  roots: readonly [unknown, string][],
  uses: Uses,
  { entersParsers = false, isIgnored = () => false }: ReachOptions = {},
): Reach {
  const { index } = uses;
  const { recorder } = index.grammar;
  const result: Reach = { seen: new Map(), held: new Map(), shown: new Map() };
  const [helpers, callbacks] = [new Map<unknown, string>(), new Map<unknown, string>()];
  // A queue and not recursion, since data can be deep.
  const pending: (() => void)[] = [];
  const capturesOf = (closure: Closure | undefined): Capture[] =>
    closure ? uses.capturesOf(closure).filter((each) => !isIgnored(each, closure)) : [];

  /** Marks a value and all that is in it, and calls `enter` on each that is new. */
  const mark = (marks: Map<unknown, string>, value: unknown, from: string, enter?: Enter): void => {
    if (!(isObject(value) || typeof value === "symbol") || marks.has(value) || index.isLibrarys(value))
      return;
    marks.set(value, from);
    pending.push(() => {
      enter?.(value, from);
      if (isOpaque(value, recorder)) return;
      for (const part of contentsOf(value as object, recorder)) mark(marks, part, from, enter);
    });
  };
  const closureOf = (value: unknown): Closure | undefined =>
    isOpaque(value, recorder) ? undefined : recorder.closures.get(value as object);

  const see = (value: unknown, from: string): void => mark(result.seen, value, from, enter);
  const show = (value: unknown, from: string): void => mark(result.shown, value, from);
  const hold = (value: unknown, from: string): void => {
    see(value, from);
    mark(result.held, value, from);
  };

  function enter(value: unknown, from: string): void {
    const syntax = parserNode(value) ?? termBehind(value);
    if (syntax && entersParsers) for (const part of valuesIn(syntax)) hold(part, from);
    const closure = closureOf(value);
    if (closure && !entersParsers && buildsParsers(closure, uses.capturesOf(closure), index))
      return enterBuilder(closure, { builder: closure, isInParser: false }, from);
    for (const capture of capturesOf(closure)) {
      (uses.onlyReads(capture) ? see : hold)(capture.value, from);
      for (const each of uses.shownBy(capture)) show(each, from);
    }
  }

  /** `closure` is the builder itself, or a function that it leads to. */
  function enterBuilder(closure: Closure | undefined, building: Building, from: string): void {
    for (const capture of capturesOf(closure)) {
      const isInParser = building.isInParser || isInCombinator(capture.node);
      mark(isInParser ? callbacks : helpers, capture.value, from, (value) =>
        enterBuilder(closureOf(value), { ...building, isInParser }, from),
      );
      for (const { how, values } of uses.exitsOf(capture).filter((each) => !feedsParser(each, building))) {
        for (const each of values) hold(each, from);
        if (how !== "changed") for (const each of values) show(each, from);
      }
    }
  }

  for (const [value, from] of roots) {
    hold(value, from);
    show(value, from);
  }
  for (const step of pending) step();
  return result;
}

type Enter = (value: unknown, from: string) => void;
