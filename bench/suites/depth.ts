// How deep a program may nest on Node's default stack. Each try has a new process, since frames are at their
// largest before V8 optimises them.
import { compiled, interpreted, type Contender } from "../harness/contenders.js";
import { probe, type Cost } from "../harness/cost.js";
import type { Workspace } from "../harness/workspace.js";
import type { Outcome } from "../probes/outcome.js";
import { ES5 } from "./grammars.js";
import { acorn } from "./languages.js";

interface Nesting {
  readonly open: string;
  readonly inner: string;
  readonly close: string;
  readonly outcome: Outcome;
}

const NESTINGS: Record<string, Nesting> = {
  callbacks: { open: "f(function(){", inner: "a", close: "})", outcome: "accepted" },
  "callbacks round an error": { open: "f(function(){", inner: "a b", close: "})", outcome: "refused" },
  parentheses: { open: "(", inner: "a", close: ")", outcome: "accepted" },
  "else if": { open: "if (a) b; else ", inner: "c;", close: "", outcome: "accepted" },
};

const MOST_LEVELS = 100_000;

/** A depth that the contender reaches, and that is within `precision` of the greatest. */
async function deepest(
  workspace: Workspace,
  contender: Contender,
  nesting: Nesting,
  precision: number,
): Promise<number> {
  const entry = JSON.stringify(await contender.prepare(workspace));
  let [reached, missed] = [1, MOST_LEVELS];
  while (missed > reached * (1 + precision) + 1) {
    const depth = Math.ceil(Math.sqrt(reached * missed));
    const file = workspace.save(nesting.open.repeat(depth) + nesting.inner + nesting.close.repeat(depth));
    const outcome = probe<Outcome>(workspace, "outcome", entry, file);
    if (outcome === nesting.outcome) reached = depth;
    else if (outcome === "too deep") missed = depth;
    else throw new Error(`${contender.name} ${outcome} ${depth} levels of ${nesting.open}`);
  }
  return reached;
}

export async function nestingDepths(
  workspace: Workspace,
  isQuick: boolean,
  wants: (name: string) => boolean,
): Promise<Cost[]> {
  const precision = isQuick ? 0.1 : 0.01;
  const costs: Cost[] = [];
  for (const [what, nesting] of Object.entries(NESTINGS)) {
    let theirs: number | undefined;
    for (const engine of [compiled(ES5), interpreted(ES5)]) {
      const name = `${what}, ${engine.name}`;
      if (!wants(name)) continue;
      theirs ??= await deepest(workspace, acorn, nesting, precision);
      const ours = await deepest(workspace, engine, nesting, precision);
      costs.push({ name, unit: "levels", ours, rival: { name: acorn.name, cost: theirs } });
    }
  }
  return costs;
}
