import { isDeepStrictEqual } from "node:util";
import { ORIGINS, type Input, type Supply } from "../inputs/index.js";
import type { Contender } from "./contenders.js";
import { load } from "./entry.js";
import { geometricMean } from "./statistics.js";
import { timeInProcesses, type Pace, type Timing } from "./timing.js";
import type { Workspace } from "./workspace.js";

/** Contenders that make the same value of an input. Ours is the first. */
export interface Heat {
  readonly input: Input;
  readonly contenders: readonly Contender[];
  /** Evens out what contenders may differ in, such as the type of an array. */
  readonly comparable?: (value: unknown) => unknown;
}

export interface SpeedSuite {
  readonly title: string;
  /** Where it departs from the usual pace. */
  readonly pace?: Partial<Pace>;
  /** `against` is a module whose `json` and `numbers` functions join in. */
  heats(supply: Supply, against?: string): Heat[];
}

export interface Speed extends Timing {
  readonly contender: string;
  readonly megabytesPerSecond: number;
  /** Our speed over this contender's. */
  readonly ratio: number;
}

export interface HeatResult {
  readonly input: string;
  readonly origin: Input["origin"];
  readonly bytes: number;
  readonly speeds: readonly Speed[];
}

/** A contender's geometric means over the inputs of one origin. */
export interface Mean {
  readonly origin: Input["origin"];
  readonly contender: string;
  readonly megabytesPerSecond: number;
  readonly ratio: number;
}

export function heats(
  inputs: readonly Input[],
  contenders: readonly Contender[],
  comparable?: Heat["comparable"],
): Heat[] {
  return inputs.map((input) => ({ input, contenders, comparable }));
}

/** A mistake that is recovered from needs a few characters after it. */
const NEAR_THE_END = 4;

/** Throws unless the contenders agree. It runs here, where it cannot train the code that is timed. */
export async function checkAgreement(workspace: Workspace, heat: Heat): Promise<void> {
  const { input, contenders, comparable = (value) => value } = heat;
  let ours: unknown;
  for (const [index, { name, prepare, spoil }] of contenders.entries()) {
    const parse = await load(await prepare(workspace), spoil !== undefined);
    if (spoil) {
      const text = spoil(input.text);
      const { offset } = parse(text) as { offset: number };
      if (offset < text.length - NEAR_THE_END)
        throw new Error(`${input.name} fails at ${offset}, before its end.`);
    } else if (index === 0) ours = comparable(parse(input.text));
    else if (!isDeepStrictEqual(comparable(parse(input.text)), ours)) {
      throw new Error(`${contenders[0]!.name} and ${name} disagree on ${input.name}.`);
    }
  }
}

export async function runHeat(workspace: Workspace, heat: Heat, pace: Pace): Promise<HeatResult> {
  const { input, contenders } = heat;
  await checkAgreement(workspace, heat);
  const tasks = [];
  for (const { prepare, spoil } of contenders) {
    const inputFile = workspace.save(spoil?.(input.text) ?? input.text);
    tasks.push({ entry: await prepare(workspace), mustFail: spoil !== undefined, inputFile });
  }
  const timings = await timeInProcesses(workspace, tasks, pace);
  const bytes = Buffer.byteLength(input.text);
  const speeds = timings.map((timing, index) => ({
    contender: contenders[index]!.name,
    megabytesPerSecond: bytes / 1e6 / timing.seconds,
    ratio: timing.seconds / timings[0]!.seconds,
    ...timing,
  }));
  return { input: input.name, origin: input.origin, bytes, speeds };
}

export function meansOf(results: readonly HeatResult[]): Mean[] {
  return ORIGINS.flatMap((origin) => {
    const speeds = results.filter((result) => result.origin === origin).flatMap((result) => result.speeds);
    return [...new Set(speeds.map(({ contender }) => contender))].map((contender) => {
      const own = speeds.filter((speed) => speed.contender === contender);
      const megabytesPerSecond = geometricMean(own.map((speed) => speed.megabytesPerSecond));
      return { origin, contender, megabytesPerSecond, ratio: geometricMean(own.map(({ ratio }) => ratio)) };
    });
  });
}
