// Makes a disagreement as small as it can, and words it.
import { mkdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { inspect } from "node:util";
import { format } from "prettier";
import type { Case } from "./cases.js";
import { Batch, checkInterpreter, moduleOf, prepare, type Disagreement, type Trial } from "./compare.js";
import { simplifications, write } from "./recipes.js";

const CANDIDATES_AT_ONCE = 24;
const KEPT = join(import.meta.dirname, "../../.scratch/disagreement");

async function firstToDisagree(trials: Trial[], { engine }: Disagreement, folder: string) {
  if (engine === "reference") return trials.map(checkInterpreter).find(Boolean);
  return trials.length > 0 ? (await Batch.load(trials, folder)).check(trials, engine) : undefined;
}

/** A disagreement on a shorter grammar, which is also tried on the input that failed. */
async function shorten(found: Disagreement, folder: string): Promise<Disagreement | undefined> {
  const { recipe, source, cases } = found.trial;
  const bySource = new Map(simplifications(recipe).map((each) => [write(each).code, each]));
  const shorter = [...bySource]
    .filter(([code]) => code.length < source.code.length)
    .sort(([a], [b]) => a.length - b.length);
  const failed: Case[] = found.index === undefined ? [] : [cases[found.index]];
  while (shorter.length > 0) {
    const trials = shorter.splice(0, CANDIDATES_AT_ONCE).flatMap(([, each]) => prepare(each, failed) ?? []);
    const next = await firstToDisagree(trials, found, folder);
    if (next) return next;
  }
  return undefined;
}

export async function minimise(first: Disagreement, folder: string): Promise<Disagreement> {
  let found = first;
  for (let next; (next = await shorten(found, folder));) found = next;
  // Alone in its module, and on its own cases if they will do: the short ones come first.
  for (const trial of [prepare(found.trial.recipe)!, found.trial]) {
    const alone = await firstToDisagree([trial], found, folder);
    if (alone) return alone;
  }
  return found;
}

/** The lines of two transcripts from just before they part. */
function excerpts(wanted: string, got: string): string[] {
  const [one, other] = [wanted.split("\n"), got.split("\n")];
  const parting = one.findIndex((line, i) => line !== other[i]);
  const from = Math.max((parting < 0 ? one.length : parting) - 2, 0);
  return [one, other].map((lines) =>
    lines
      .slice(from, from + 8)
      .map((line) => `    ${line.slice(0, 600)}`)
      .join("\n"),
  );
}

/** Words a disagreement, and keeps its grammar and the generated module as files. */
export async function report({
  trial,
  engine,
  index,
  wanted,
  got,
  generated,
}: Disagreement): Promise<string> {
  mkdirSync(KEPT, { recursive: true });
  const tidy = (code: string) => format(code, { parser: "babel", printWidth: 110 });
  writeFileSync(join(KEPT, "grammar.ts"), moduleOf([trial.source], KEPT));
  writeFileSync(join(KEPT, "compiled.ts"), generated ?? "");
  const [right, wrong] =
    engine === "reference"
      ? ["reference", "interpreter"]
      : ["interpreter", `compiled with ${JSON.stringify(engine)}`];
  const [rightLines, wrongLines] = excerpts(wanted, got);
  const call = ({ parser = 0, method, input, options }: Case) =>
    `${parser > 0 ? "the second parser's " : ""}${method}(${[input, options ?? []]
      .flat()
      .map((each) => inspect(each))
      .join(", ")})`;
  return [
    await tidy(trial.source.code),
    index === undefined ? "does not compile" : `${call(trial.cases[index])}, after ${index} other parses`,
    `  ${right}:\n${rightLines}`,
    `  ${wrong}:\n${wrongLines}`,
    `The files are in ${relative(".", KEPT)}.`,
  ].join("\n");
}
