// Runs random grammars on both engines and on the reference, and says where they differ.
import { transformSync } from "esbuild";
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { emitModule, type ModuleOptions } from "../../compiler/emit/module.js";
import { loadGrammar, type LoadedGrammar } from "../../compiler/load/index.js";
import * as dynamic from "../../src/dynamic.js";
import * as chervil from "../../src/index.js";
import * as lexer from "../../src/lexer/index.js";
import { PRELUDE } from "./callbacks.js";
import {
  casesFor,
  instantiate,
  isLegalSource,
  observe,
  transcript,
  type Case,
  type Observation,
} from "./cases.js";
import type { Dice } from "./dice.js";
import type { Part } from "./parts.js";
import { randomRecipe, returnedParts, uses, write, type Recipe } from "./recipes.js";
import { REFERENCE } from "./reference.js";
import * as support from "./support.js";

/** A legal grammar, its cases, and what the interpreter does on each. */
export interface Trial {
  readonly recipe: Recipe;
  readonly source: Part;
  readonly cases: readonly Case[];
  readonly expected: readonly Observation[];
}

export type Settings = Pick<ModuleOptions, "without" | "striding">;

export interface Disagreement {
  readonly trial: Trial;
  /** The reference, or a compiled module with these settings. */
  readonly engine: "reference" | Settings;
  /** The index of the case, unless the grammar did not compile. */
  readonly index?: number;
  readonly wanted: string;
  readonly got: string;
  readonly generated?: string;
}

export function prepare(recipe: Recipe, more: readonly Case[] = []): Trial | undefined {
  // The interpreter finds a fault in a parser from `flatMap` only if it gets there, and the compiler looks at once.
  if (!returnedParts(recipe).every(isLegalSource)) return undefined;
  const source = write(recipe);
  const own = casesFor(source, recipe.seed);
  if (!own) return undefined;
  const [parsers, cases] = [instantiate(source), [...more, ...own]];
  return { recipe, source, cases, expected: cases.map((each) => observe(parsers, each)) };
}

/** So many legal grammars, with none of the `omitted` features. */
export function randomTrials(count: number, dice: Dice, omitted: readonly string[]): Trial[] {
  const trials: Trial[] = [];
  while (trials.length < count) {
    const trial = prepare(randomRecipe(dice.seed(), omitted));
    if (trial) trials.push(trial);
  }
  return trials;
}

export const hasReference = ({ recipe }: Trial): boolean =>
  !uses(recipe, "errors", "memo", "terms", "lexer", "dressedRecursion", "stuckLoops");

/** Whether the interpreter makes the calls, and gives the values, that the reference does. */
export function checkInterpreter(trial: Trial): Disagreement | undefined {
  if (!hasReference(trial)) return undefined;
  const runners = instantiate(trial.source, { c: REFERENCE }).map((parser) => {
    const read = (text, isWhole) => {
      const { ok, value } = (parser as unknown as typeof REFERENCE.unit).read(text, isWhole);
      return ok ? { ok, value } : { ok, errors: [], partial: value };
    };
    return { parse: (text) => read(text, true), parsePrefix: (text) => read(text, false) };
  });
  for (const [index, each] of trial.cases.entries()) {
    const expected = trial.expected[index];
    // The reference has no options and no limits, and its private state would be out of step after such a case.
    if (
      each.options ||
      each.method === "record" ||
      expected.result?.error?.kind === "limit" ||
      expected.outcome.startsWith("throws GrammarError")
    )
      break;
    const [got, wanted] = [expected, observe(runners as never, each)].map(({ log, verdict }) =>
      [...log.filter((line) => !line.startsWith("trace")), verdict].join("\n"),
    );
    if (got !== wanted) return { trial, engine: "reference", index, wanted, got };
  }
  return undefined;
}

/** A grammar module, in `folder`, that exports each grammar under its index. */
export function moduleOf(sources: readonly Part[], folder: string): string {
  const path = relative(folder, join(import.meta.dirname, "support.js")).replaceAll("\\", "/");
  return [
    'import * as c from "chervil";',
    'import { createLexer } from "chervil/lexer";',
    `import { Box, IMPORTED, note, show, weigh } from "${path}";`,
    PRELUDE,
    ...sources.map(
      (source, i) => `export const [grammar${i}, other${i}] = [(() => {\n${source}\n})()].flat();`,
    ),
  ].join("\n");
}

/** The exports of a generated module. This is much quicker than to import it. */
export function evaluate(code: string): Record<string, chervil.Runner<unknown>> {
  const imports = { chervil, "chervil/dynamic": dynamic, "chervil/lexer": lexer };
  const require = (name: string) => (name.endsWith("/support.js") ? support : imports[name]);
  const module = { exports: {} };
  const script = transformSync(code, { loader: "ts", format: "cjs", target: "es2022" }).code;
  new Function("module", "require", `"use strict";${script}`)(module, require);
  return module.exports;
}

/** Grammars in one module, since loading a module costs as much as compiling dozens of them. */
export class Batch {
  private constructor(
    private readonly trials: readonly Trial[],
    private readonly grammar: LoadedGrammar,
    private readonly folder: string,
  ) {}

  static async load(trials: readonly Trial[], folder: string): Promise<Batch> {
    const file = join(folder, "grammars.ts");
    writeFileSync(
      file,
      moduleOf(
        trials.map(({ source }) => source),
        folder,
      ),
    );
    return new Batch(trials, await loadGrammar(file), folder);
  }

  /** Compiles some of the grammars into one module. Returns the compiled parsers of each. */
  compile(trials: readonly Trial[], settings: Settings = {}): chervil.Runner<unknown>[][] {
    return this.parsersIn(this.generate(trials, settings), trials);
  }

  private namesOf(trial: Trial): string[] {
    const names = ["grammar", "other"].map((stem) => stem + this.trials.indexOf(trial));
    return names.filter((name) => this.grammar.roots.has(name));
  }

  private generate(trials: readonly Trial[], settings: Settings): string {
    const names = trials.flatMap((trial) => this.namesOf(trial));
    const roots = new Map(names.map((name) => [name, this.grammar.roots.get(name)!]));
    return emitModule(this.grammar, roots, { output: join(this.folder, "compiled.ts"), ...settings }).code;
  }

  private parsersIn(generated: string, trials: readonly Trial[]): chervil.Runner<unknown>[][] {
    const exported = evaluate(generated);
    return trials.map((trial) => this.namesOf(trial).map((name) => exported[name]));
  }

  /** Compiles some of the grammars into one module, and finds the first that differs from the interpreter. */
  check(trials: readonly Trial[], settings: Settings): Disagreement | undefined {
    let generated: string | undefined;
    let compiled: chervil.Runner<unknown>[][];
    try {
      generated = this.generate(trials, settings);
      compiled = this.parsersIn(generated, trials);
    } catch (thrown) {
      for (const trial of trials.length > 1 ? trials : []) {
        const alone = this.check([trial], settings);
        if (alone) return alone;
      }
      return {
        trial: trials[0],
        engine: settings,
        wanted: "a module",
        got: (thrown as Error).stack!,
        generated,
      };
    }
    for (const [i, trial] of trials.entries()) {
      for (const [index, each] of trial.cases.entries()) {
        const [wanted, got] = [trial.expected[index], observe(compiled[i], each)].map(transcript);
        if (got !== wanted) return { trial, engine: settings, index, wanted, got, generated };
      }
    }
    return undefined;
  }
}
