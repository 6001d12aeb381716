// What a command-line tool pays: one parse, before V8 has optimised anything.
import { compiled, type Contender } from "../harness/contenders.js";
import { probe, type Cost } from "../harness/cost.js";
import { median } from "../harness/statistics.js";
import type { Workspace } from "../harness/workspace.js";
import { jquery } from "../inputs/packages.js";
import type { Start } from "../probes/first-parse.js";
import { ES5, JAVASCRIPT_EXAMPLE } from "./grammars.js";
import { meriyah } from "./languages.js";

const GRAMMARS = { javascript: JAVASCRIPT_EXAMPLE, es5: ES5 };

const TIMES: Record<string, (start: Start) => number> = {
  parse: ({ parsing }) => parsing,
  "import and parse": ({ importing, parsing }) => importing + parsing,
};

/** The median of several processes, which take turns with meriyah's. */
export async function firstParse(
  workspace: Workspace,
  isQuick: boolean,
  wants: (name: string) => boolean,
): Promise<Cost[]> {
  const file = workspace.save(jquery().text);
  const entryOf = async ({ prepare }: Contender): Promise<string> => JSON.stringify(await prepare(workspace));
  const costs: Cost[] = [];
  for (const [name, grammar] of Object.entries(GRAMMARS).filter(([name]) => wants(name))) {
    const entries = [await entryOf(compiled(grammar)), await entryOf(meriyah)];
    const rounds = Array.from({ length: isQuick ? 7 : 21 }, () =>
      entries.map((entry) => probe<Start>(workspace, "first-parse", entry, file)),
    );
    for (const [what, timeOf] of Object.entries(TIMES)) {
      const typical = (side: number): number => median(rounds.map((round) => timeOf(round[side]!)));
      costs.push({
        name: `${name}: ${what}`,
        unit: "ms",
        ours: typical(0),
        rival: { name: meriyah.name, cost: typical(1) },
      });
    }
  }
  return costs;
}
