import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Workspace } from "./workspace.js";

/** Less is better, unless its suite says otherwise. */
export interface Cost {
  readonly name: string;
  readonly unit: string;
  readonly ours: number;
  readonly rival?: { readonly name: string; readonly cost: number };
}

export interface CostSuite {
  readonly title: string;
  readonly isMoreBetter?: boolean;
  /** A suite with many rows measures only those whose names it `wants`. */
  measure(workspace: Workspace, isQuick: boolean, wants: (name: string) => boolean): Promise<Cost[]>;
}

/** Runs one of bench/probes, and returns what it prints. */
export function probe<T>(workspace: Workspace, name: string, ...args: string[]): T {
  const file = fileURLToPath(workspace.urlOf(`bench/probes/${name}`));
  return JSON.parse(execFileSync(process.execPath, [file, ...args], { encoding: "utf8" }));
}
