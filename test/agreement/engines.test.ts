// See README.md in this folder for longer runs.
import { expect, test } from "vitest";
import { OPTIMISATIONS } from "../../compiler/optimise/switches.js";
import { project } from "../support/compile.js";
import {
  Batch,
  checkInterpreter,
  hasReference,
  randomTrials,
  type Disagreement,
  type Trial,
} from "./compare.js";
import { minimise, report } from "./counterexample.js";
import { Dice } from "./dice.js";
import { FEATURES } from "./recipes.js";

const { env } = process;
const count = Number(env.CHERVIL_GRAMMARS ?? 400);
const seed = Number(env.CHERVIL_SEED ?? 1);
const omitted = env.CHERVIL_OMIT?.split(",") ?? [];

const PER_BATCH = 100;
const PER_MODULE = 10;

const seen = {
  accepted: 0,
  refused: 0,
  recovered: 0,
  thrown: 0,
  limited: 0,
  long: 0,
  logged: 0,
  referenced: 0,
};

function tally(trial: Trial): void {
  if (hasReference(trial)) seen.referenced++;
  for (const [i, { result, log }] of trial.expected.entries()) {
    if (!result) seen.thrown++;
    else if (result.ok) seen[trial.cases[i].input.length < 200 ? "accepted" : "long"]++;
    else seen[result.error.kind === "limit" ? "limited" : "partial" in result ? "recovered" : "refused"]++;
    if (log.length > 0) seen.logged++;
  }
}

async function findDisagreement(
  trials: Trial[],
  dice: Dice,
  folder: string,
): Promise<Disagreement | undefined> {
  let found = trials.map(checkInterpreter).find(Boolean);
  const batch = await Batch.load(trials, folder);
  for (let i = 0; i < trials.length && !found; i += PER_MODULE) {
    const group = trials.slice(i, i + PER_MODULE);
    // Every grammar runs with all optimisations on, and half of them again with one or many off.
    const off = dice.chance(0.7)
      ? [dice.pick(...OPTIMISATIONS)]
      : OPTIMISATIONS.filter(() => dice.chance(0.4));
    // Short strides let a short input show what otherwise takes thousands of characters.
    const striding = () =>
      dice.chance(0.6) ? { smallestItem: dice.pick(0, 0, 6), length: dice.pick(0, 2, 9) } : undefined;
    found = batch.check(group, { striding: striding() });
    if (dice.chance(0.5)) found ??= batch.check(group, { without: off, striding: striding() });
  }
  return found;
}

const batches = Array.from({ length: Math.ceil(count / PER_BATCH) }, (_, i) => seed * 1000 + i);
const chosen = env.CHERVIL_BATCH?.split(",").map(Number) ?? batches;

test.each(chosen)(
  "the engines agree on the random grammars of batch %i",
  { timeout: 600_000 },
  async (number) => {
    expect(FEATURES).toEqual(expect.arrayContaining(omitted));
    const [dice, folder] = [new Dice(number), project()];
    const trials = randomTrials(Math.min(PER_BATCH, count), dice, omitted);
    trials.forEach(tally);
    const found = await findDisagreement(trials, dice, folder);
    if (found) expect.fail(await report(await minimise(found, folder)));
  },
);

test.skipIf(omitted.length > 0 || chosen.length < 4)("the cases end in every way", () => {
  if (env.CHERVIL_GRAMMARS) console.log(seen);
  for (const [kind, times] of Object.entries(seen)) expect(times, kind).toBeGreaterThan(count / 20);
});
