// The promises of chervil/editor, on the random grammars of ../agreement. CHERVIL_GRAMMARS and CHERVIL_SEED work here too.
import * as chervil from "chervil";
import * as editor from "chervil/editor";
import { createLexer } from "chervil/lexer";
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test, vi } from "vitest";
import { compile, formatDiagnostic } from "../../compiler/index.js";
import { PRELUDE } from "../agreement/callbacks.js";
import { casesFor } from "../agreement/cases.js";
import { evaluate } from "../agreement/compare.js";
import { Dice } from "../agreement/dice.js";
import { randomRecipe, write } from "../agreement/recipes.js";
import * as support from "../agreement/support.js";
import { project } from "../support/compile.js";
import { expectLossless, treeIn } from "./support.js";

// Some of the grammars trace themselves.
vi.spyOn(console, "error").mockImplementation(() => {});

const count = Number(process.env.CHERVIL_GRAMMARS ?? 150);
const dice = new Dice(Number(process.env.CHERVIL_SEED ?? 1));
const COMPILED_SHARE = 1 / 15;

/** Most of those grammars have little trivia, so half of them read with these, which skip any tabs after a literal. */
const WITH_LEXEMES = `
const tabs = chervil.takeWhile("\\t").hide().trivia();
const c = { ...chervil, char: (text) => chervil.char(text).skip(tabs), string: (text) => chervil.string(text).skip(tabs) };`;

interface Sample {
  /** The body of a function that returns the plain parser, its tree and its completions. */
  code: string;
  texts: string[];
  parsers: Record<"plain" | "tree" | "hints", chervil.Parser<never>>;
}

function randomSample(): Sample | undefined {
  // With effects, what a grammar accepts could depend on callbacks that a tree does not run.
  const recipe = {
    ...randomRecipe(dice.seed(), ["debug", "large", "stuckLoops"]),
    effects: [],
    isPair: false,
  };
  const source = write(recipe);
  const inputs = casesFor(source, recipe.seed)?.flatMap(({ input }) =>
    typeof input === "string" ? [input] : [],
  );
  if (!inputs) return undefined;
  const hasLexemes = dice.chance(0.5);
  const names = source.code.match(/(?<=^const )rule\d/gm) ?? [];
  const parsers = `{ plain, tree: editor.syntaxTree(plain, { ${names} }), hints: editor.completions(plain) }`;
  const body = source.code
    .replace(/^return (.*);$(?![^])/ms, (_, whole) => `const plain = ${whole};\nreturn ${parsers};`)
    // Given by itself, it would leave no trace of the grammar in the stack of what it throws.
    .replaceAll(/Object\.fromEntries(?!\()/g, "(all) => Object.fromEntries(all)");
  const code = `${hasLexemes ? WITH_LEXEMES : "const c = chervil;"}\n${PRELUDE}\n${body}`;
  const withTab = (text: string, at = dice.below(text.length + 1)) =>
    `${text.slice(0, at)}\t${text.slice(at)}`;
  const texts = [...new Set([...inputs, ...(hasLexemes ? inputs.map((text) => withTab(text)) : [])])];
  const scope = { chervil, editor, createLexer, ...support };
  const made = new Function(...Object.keys(scope), `"use strict";${code}`)(...Object.values(scope));
  const isTame = (text: string) => {
    try {
      return text.length < 200 && made.plain.parse(text).error?.kind !== "limit";
    } catch {
      return false;
    }
  };
  return isTame("") ? { code, texts: texts.filter(isTame), parsers: made } : undefined;
}

const samples: Sample[] = [];
while (samples.length < count) samples.push(...[randomSample()].filter((each) => each !== undefined));

/** Whether a random callback threw on a real value, as some do. That passes through, even past the first error. */
function isFromCallback(error: unknown): boolean {
  if (!(error instanceof TypeError) || /symbol/i.test(error.message)) return false;
  return /^ +at (?!.*\(<anonymous>\)$).*/m.exec(error.stack!)![0].includes("eval at");
}

/** None does in the usual run. */
const MOST_THROWING = process.env.CHERVIL_GRAMMARS || process.env.CHERVIL_SEED ? Math.ceil(count / 50) : 0;

function forEachText(chosen: Sample[], check: (sample: Sample, text: string) => void): void {
  const throwing = new Set<Sample>();
  for (const sample of chosen) {
    const { code, texts } = sample;
    for (const text of texts) {
      try {
        check(sample, text);
      } catch (error) {
        if (isFromCallback(error)) {
          throwing.add(sample);
          continue;
        }
        (error as Error).message += `\n\nOn ${JSON.stringify(text)}, with:\n${code.replace(PRELUDE, "")}`;
        throw error;
      }
    }
  }
  expect(throwing.size, "grammars with a callback that threw").toBeLessThanOrEqual(MOST_THROWING);
}

test("the leaves are the text, good text has no errors, and the errors start as the plain parser's do", () => {
  const seen = { good: 0, repaired: 0, repairedTwice: 0 };
  forEachText(samples, ({ parsers: { plain, tree } }, text) => {
    const [wanted, got] = [plain.parse(text), tree.parse(text)];
    expectLossless(treeIn(got), text);
    expect(got.ok).toBe(wanted.ok);
    if (wanted.ok || got.ok) return void seen.good++;
    expect(got.errors.slice(0, wanted.errors.length)).toEqual(wanted.errors);
    if ("partial" in wanted) expect(got.errors).toHaveLength(wanted.errors.length);
    else seen[got.errors.length > wanted.errors.length ? "repairedTwice" : "repaired"]++;
  });
  for (const [kind, times] of Object.entries(seen)) expect(times, kind).toBeGreaterThan(count / 20);
});

test("completions always succeed, and replace only a word that they begin with", () => {
  forEachText(samples, ({ code, parsers: { hints } }, whole) => {
    const fold = (word: string) => (/caseless|"caseSensitive":false/.test(code) ? word.toLowerCase() : word);
    const text = whole.slice(0, dice.below(whole.length + 1));
    const offered: editor.Completion[] = hints.parseOrThrow(text);
    expect(offered.filter((each) => !fold(each.text).startsWith(fold(text.slice(each.start))))).toEqual([]);
  });
});

test("the engines agree", async () => {
  const chosen = samples.slice(0, Math.ceil(count * COMPILED_SHARE));
  const folder = project();
  const path = relative(folder, join(import.meta.dirname, "../agreement/support.js"));
  const file = join(folder, "grammar.ts");
  writeFileSync(
    file,
    [
      'import * as chervil from "chervil";',
      'import * as editor from "chervil/editor";',
      'import { createLexer } from "chervil/lexer";',
      `import { Box, IMPORTED, note, show, weigh } from "${path}";`,
      ...chosen.map(
        ({ code }, i) => `export const { tree: tree${i}, hints: hints${i} } = (() => {\n${code}\n})();`,
      ),
    ].join("\n"),
  );
  const output = join(folder, "compiled.ts");
  const { code: generated, diagnostics } = await compile(file, { typeCheck: false, output });
  expect(generated, diagnostics.map(formatDiagnostic).join("\n")).toBeDefined();
  const compiled = evaluate(generated!);
  forEachText(chosen, (sample, text) => {
    for (const name of ["tree", "hints"] as const) {
      const wanted = sample.parsers[name].parse(text);
      let got;
      // If only the compiled parser throws, that is no callback's fault.
      expect(() => (got = compiled[name + chosen.indexOf(sample)].parse(text))).not.toThrow();
      expect(got).toEqual(wanted);
    }
  });
});
