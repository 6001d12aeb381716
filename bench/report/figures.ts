import type { HeatResult, Mean } from "../harness/race.js";
import type { Cost } from "../harness/cost.js";

export interface SpeedFigures {
  readonly title: string;
  readonly heats: readonly HeatResult[];
  readonly means: readonly Mean[];
}

export interface CostFigures {
  readonly title: string;
  readonly isMoreBetter?: boolean;
  readonly costs: readonly Cost[];
}

/** All that a run measured, by suite. `--json` saves it as it is. */
export interface Figures {
  readonly machine: string;
  readonly date: string;
  readonly quick: boolean;
  readonly steady: boolean;
  readonly speed: Record<string, SpeedFigures>;
  readonly cost: Record<string, CostFigures>;
}

/** A figure with no more digits than the measurement bears. */
export function rounded(value: number): string {
  return value.toFixed(value < 100 ? 1 : 0);
}

export function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;
}
