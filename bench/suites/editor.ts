// What an editor asks of the JavaScript example: a tree of good text, of bad text and of garbage, and completions.
import { compiled, rival, type Contender } from "../harness/contenders.js";
import type { Cost } from "../harness/cost.js";
import { QUICK, THOROUGH, timeInProcesses } from "../harness/timing.js";
import type { Workspace } from "../harness/workspace.js";
import { jquery } from "../inputs/packages.js";
import { Random } from "../inputs/random.js";
import { SLOW_TO_WARM } from "./languages.js";

const EDITOR = "examples/javascript/editor";
const tree = compiled({ path: EDITOR, exported: "tree" });
const hints = compiled({ path: EDITOR, exported: "hints" });
const plain = compiled({ path: "examples/javascript/grammar", exported: "program" });
const lezer = rival("Lezer", "rivals/lezer", "tree");

interface Job {
  readonly contender: Contender;
  readonly text: string;
  readonly mustFail?: boolean;
}

/** One slip in the middle of each tenth of a text, in a call that ends a line. They are of three kinds. */
function withTenErrors(text: string): string {
  const slips = [" ;", " ) );", " ];"];
  const call = /(?<=^\t+[\w.]+\( \w+) \);$/gm;
  for (let i = 9; i >= 0; i--) {
    call.lastIndex = Math.floor((text.length * (i + 0.5)) / 10);
    const { index, 0: closer } = call.exec(text)!;
    text = text.slice(0, index) + slips[i % slips.length]! + text.slice(index + closer.length);
  }
  return text;
}

/** The words and punctuation of a text, in no order. Quotes and slashes would hide most of them. */
function garbage(text: string, size: number): string {
  const [random, pieces] = [new Random(0x2545f491), text.match(/\w+|[^\w\s"'/]/g)!];
  let made = "";
  while (made.length < size) made += random.pick(pieces) + (random.chance(0.1) ? "\n" : " ");
  return made;
}

export async function editorCosts(
  workspace: Workspace,
  isQuick: boolean,
  wants: (name: string) => boolean,
): Promise<Cost[]> {
  const { text } = jquery();
  const damaged = withTenErrors(text);
  const size = isQuick ? 10_000 : 30_000;
  const good: Job = { contender: tree, text };
  const bad: Job = { contender: tree, text: damaged, mustFail: true };
  const parse: Job = { contender: plain, text };
  const ofGarbage = (size: number): Job => ({ contender: tree, text: garbage(text, size), mustFail: true });
  const rows: [name: string, ours: Job, against: string, theirs: Job][] = [
    ["tree of jquery.js", good, lezer.name, { contender: lezer, text }],
    ["tree with ten errors", bad, "with none", good],
    ["tree with ten errors", bad, lezer.name, { contender: lezer, text: damaged }],
    ["completions at its end", { contender: hints, text }, "a parse", parse],
    ["completions of a word there", { contender: hints, text: `${text}fu` }, "a parse", parse],
    [`tree of ${size / 100} KB of garbage`, ofGarbage(10 * size), `of ${size / 1000} KB`, ofGarbage(size)],
  ];

  const costs: Cost[] = [];
  for (const [name, ours, against, theirs] of rows.filter(([name]) => wants(name))) {
    const tasks = [];
    for (const { contender, text, mustFail = false } of [ours, theirs])
      tasks.push({ entry: await contender.prepare(workspace), mustFail, inputFile: workspace.save(text) });
    const timings = await timeInProcesses(workspace, tasks, {
      ...(isQuick ? QUICK : THOROUGH),
      ...SLOW_TO_WARM,
    });
    const [own, other] = timings.map(({ seconds }) => seconds * 1000) as [number, number];
    costs.push({ name, unit: "ms", ours: own, rival: { name: against, cost: other } });
  }
  return costs;
}
