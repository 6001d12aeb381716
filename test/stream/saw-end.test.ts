import { expect, test, vi } from "vitest";
import { STREAM_V1 } from "../../src/runtime/runner.js";
import { TextWindow } from "../../src/stream/window.js";
import { instantiate } from "../agreement/cases.js";
import { Batch, randomTrials, type Trial } from "../agreement/compare.js";
import { Dice } from "../agreement/dice.js";
import { EFFECTS } from "../agreement/scope.js";
import { show } from "../agreement/support.js";
import { project } from "../support/compile.js";

/** For a longer run: CHERVIL_GRAMMARS=2000 CHERVIL_SEED=2 npx vitest run test/stream/saw-end */
const count = Number(process.env.CHERVIL_GRAMMARS ?? 150);
const seed = Number(process.env.CHERVIL_SEED ?? 1);

/**
 * An unfinished record runs its callbacks and traces again. And a fallback that is given the error sees text that
 * the parser has not looked at.
 */
const OMITTED = [...EFFECTS, "debug", "errors"];
/** Every prefix of an input is parsed. */
const LONGEST_INPUT = 40;
const PER_MODULE = 10;

/** What the runner makes of a record after a line of other text. `undefined` if it asks for more. */
function verdict(runner, text, isOpen) {
  const window = Object.assign(new TextWindow(), { text: `ab\n${text}`, offset: 7, isOpen });
  let step;
  try {
    step = runner[STREAM_V1](window, 3);
  } catch (thrown) {
    return `throws ${(thrown as Error).name}`;
  }
  if (isOpen && step.sawEnd) return undefined;
  // The rest of an error shows the text after it, which a stream waits for by other means.
  const errors = step.result.errors?.map((error) => ({
    ...error,
    found: undefined,
    end: undefined,
    message: undefined,
  }));
  return show(errors ? { errors, end: step.end } : { value: step.result.value, end: step.end });
}

function inputsOf({ cases }: Trial): Set<string> {
  const texts = cases.flatMap(({ parser, input }) => (!parser && typeof input === "string" ? [input] : []));
  return new Set(texts.filter((text) => text.length <= LONGEST_INPUT));
}

test(
  `${count} random grammars say so whenever more text could change their result`,
  { timeout: 1000 * count },
  async () => {
    const trials = randomTrials(count, new Dice(seed), OMITTED);
    const batch = await Batch.load(trials, project());
    const groups = Array.from({ length: Math.ceil(count / PER_MODULE) }, (_, i) =>
      trials.slice(i * PER_MODULE, (i + 1) * PER_MODULE),
    );
    const compiledParsers = groups.flatMap((group) => batch.compile(group));
    // A parser from flatMap may still trace.
    vi.spyOn(console, "error").mockImplementation(() => {});
    let settled = 0;

    for (const [i, trial] of trials.entries()) {
      const [compiled] = compiledParsers[i];
      const [parser] = instantiate(trial.source);
      for (const input of inputsOf(trial)) {
        const expected = verdict(parser, input, false);
        const where = `${trial.source}\non ${JSON.stringify(input)}`;
        expect(verdict(compiled, input, false), where).toBe(expected);
        for (let length = 0; length <= input.length; length++) {
          if (/[\ud800-\udbff]/.test(input[length - 1] ?? "")) continue;
          for (const runner of [parser, compiled]) {
            const early = verdict(runner, input.slice(0, length), true);
            if (early === undefined) continue;
            settled++;
            if (early !== expected) expect(early, `${where}, cut at ${length}`).toBe(expected);
          }
        }
      }
    }
    expect(settled).toBeGreaterThan(count * 10);
  },
);
