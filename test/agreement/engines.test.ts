// See README.md in this folder for longer runs.
import { expect, test } from "vitest";
import { OPTIMISATIONS, type Optimisation } from "../../compiler/optimise/switches.js";
import { project } from "../support/compile.js";
import {
  Batch,
  checkInterpreter,
  hasReference,
  prepare,
  randomTrials,
  type Disagreement,
  type Settings,
  type Trial,
} from "./compare.js";
import { minimise, report } from "./counterexample.js";
import { Dice } from "./dice.js";
import { boundaryRecipes, FEATURES } from "./recipes.js";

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

/** One, two or many optimisations. Small grammars have routines to call only without `inline`, so that is often one. */
function someOptimisations(dice: Dice): Optimisation[] {
  const chosen = dice.chance(0.7)
    ? dice.list(dice.pick(1, 1, 2), () => dice.pick(...OPTIMISATIONS))
    : OPTIMISATIONS.filter(() => dice.chance(0.4));
  return dice.chance(0.4) ? [...chosen, "inline"] : chosen;
}

/** Every grammar runs with all optimisations on, and half of them again with some off. */
function randomSettings(dice: Dice): Settings[] {
  // Short strides let a short input show what otherwise takes thousands of characters.
  const striding = () =>
    dice.chance(0.6) ? { smallestItem: dice.pick(0, 0, 6), length: dice.pick(0, 2, 9) } : undefined;
  const again = dice.chance(0.5) ? [{ without: someOptimisations(dice), striding: striding() }] : [];
  return [{ striding: striding() }, ...again];
}

/** Compiles the grammars a few at a time, with each of the settings that `choose` gives for those few. */
async function expectAgreement(trials: Trial[], choose: () => Settings[]): Promise<void> {
  const folder = project();
  let found: Disagreement | undefined = trials.map(checkInterpreter).find(Boolean);
  const batch = await Batch.load(trials, folder);
  for (let i = 0; i < trials.length && !found; i += PER_MODULE)
    for (const settings of choose()) found ??= batch.check(trials.slice(i, i + PER_MODULE), settings);
  if (found) expect.fail(await report(await minimise(found, folder)));
}

const batches = Array.from({ length: Math.ceil(count / PER_BATCH) }, (_, i) => seed * 1000 + i);
const chosen = env.CHERVIL_BATCH?.split(",").map(Number) ?? batches;

test.each(chosen)(
  "the engines agree on the random grammars of batch %i",
  { timeout: 600_000 },
  async (number) => {
    expect(FEATURES).toEqual(expect.arrayContaining(omitted));
    const dice = new Dice(number);
    const trials = randomTrials(Math.min(PER_BATCH, count), dice, omitted);
    trials.forEach(tally);
    await expectAgreement(trials, () => randomSettings(dice));
  },
);

test.each(chosen.filter((number) => number % 10 === 0))(
  "the engines agree on each shape between routines, in batch %i",
  { timeout: 600_000 },
  async (number) => {
    const trials = boundaryRecipes(new Dice(number)).flatMap((recipe) => prepare(recipe) ?? []);
    expect(trials.length).toBeGreaterThan(100);
    await expectAgreement(trials, () => [{ without: ["inline"] }]);
  },
);

test.skipIf(omitted.length > 0 || chosen.length < 4)("the cases end in every way", () => {
  if (env.CHERVIL_GRAMMARS) console.log(seen);
  for (const [kind, times] of Object.entries(seen)) expect(times, kind).toBeGreaterThan(count / 20);
});
