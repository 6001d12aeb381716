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
import { casesFor, instantiate, observe, transcript, type Case, type Observation } from "./cases.js";
import type { Part } from "./parts.js";
import { uses, write, type Recipe } from "./recipes.js";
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
  const source = write(recipe);
  const own = casesFor(source, recipe.seed);
  if (!own) return undefined;
  const [parsers, cases] = [instantiate(source), [...more, ...own]];
  return { recipe, source, cases, expected: cases.map((each) => observe(parsers, each)) };
}

export const hasReference = ({ recipe }: Trial): boolean =>
  !uses(recipe, "errors", "memo", "terms", "lexer", "dressedRecursion");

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

export function evaluate(code: string): Record<string, chervil.Runner<unknown>> {
  const imports = { chervil, "chervil/dynamic": dynamic, "chervil/lexer": lexer };
  const require = (name: string) => (name.endsWith("/support.js") ? support : imports[name]);
  const module = { exports: {} };
  const script = transformSync(code, { loader: "ts", format: "cjs", target: "es2022" }).code;
  new Function("module", "require", `"use strict";${script}`)(module, require);
  return module.exports;
}

/** The interpreter finds a fault in a parser that `flatMap` returns only if it gets there. The compiler looks at once. */
const isLatentFault = (thrown: unknown, trials: readonly Trial[]): boolean =>
  thrown instanceof chervil.GrammarError &&
  thrown.stack!.includes("prepareFragment") &&
  trials.some(({ recipe }) => uses(recipe, "flatMap"));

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

  /** Compiles some of the grammars into one module, and finds the first that differs from the interpreter. */
  check(trials: readonly Trial[], settings: Settings): Disagreement | undefined {
    const { roots } = this.grammar;
    const names = trials.map((trial) =>
      ["grammar", "other"].map((stem) => stem + this.trials.indexOf(trial)).filter((name) => roots.has(name)),
    );
    let generated: string | undefined;
    let twins: ReturnType<typeof evaluate>;
    try {
      const chosen = new Map(names.flat().map((name) => [name, roots.get(name)!]));
      generated = emitModule(this.grammar, chosen, {
        output: join(this.folder, "twins.ts"),
        ...settings,
      }).code;
      twins = evaluate(generated);
    } catch (thrown) {
      for (const trial of trials.length > 1 ? trials : []) {
        const alone = this.check([trial], settings);
        if (alone) return alone;
      }
      if (isLatentFault(thrown, trials)) return undefined;
      return {
        trial: trials[0],
        engine: settings,
        wanted: "a module",
        got: (thrown as Error).stack!,
        generated,
      };
    }
    for (const [i, trial] of trials.entries()) {
      const parsers = names[i].map((name) => twins[name]);
      for (const [index, each] of trial.cases.entries()) {
        const [wanted, got] = [trial.expected[index], observe(parsers, each)].map(transcript);
        if (got !== wanted) return { trial, engine: settings, index, wanted, got, generated };
      }
    }
    return undefined;
  }
}
