// `npm run bench`
import { Argument, Command, InvalidArgumentError } from "commander";
import { existsSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { meansOf, runHeat, type Heat, type SpeedSuite } from "./harness/race.js";
import { QUICK, THOROUGH, type Pace } from "./harness/timing.js";
import { Workspace } from "./harness/workspace.js";
import { drawChart } from "./report/chart.js";
import type { Figures } from "./report/figures.js";
import { costTable, LEGEND, speedTable } from "./report/tables.js";
import { COST_SUITES } from "./suites/costs.js";
import { SPEED_SUITES } from "./suites/speed.js";

interface Options {
  quick?: boolean;
  steady?: boolean;
  processes?: number;
  inputs?: RegExp;
  rivals?: RegExp;
  against?: string;
  json?: string;
  chart?: string;
  keep?: boolean;
}

const SUITES = [...Object.keys(SPEED_SUITES), ...Object.keys(COST_SUITES)];
const pattern = (source: string): RegExp => new RegExp(source, "i");

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, from 1.");
}

const HELP = `
One figure, quickly: npm run bench -- es5 --quick --inputs jquery --rivals meriyah
CHERVIL_CORPUS may name a folder with bench/*.json, bench/*.txt and toml-test/valid/.`;

const command = new Command("npm run bench --")
  .addArgument(new Argument("[suite...]", "all of them by default").choices(SUITES))
  .option("--quick", "rough figures, in seconds")
  .option("--steady", "V8 flags that keep a speed the same from one process to the next")
  .option(
    "--processes <count>",
    `how many a speed is the median of (default: ${THOROUGH.processes}, or ${QUICK.processes} if quick)`,
    count,
  )
  .option(
    "--inputs <pattern>",
    "only the inputs, or rows of first, size and depth, whose names match",
    pattern,
  )
  .option("--rivals <pattern>", "only the rivals whose names match", pattern)
  .option("--against <file>", "also time the json and numbers functions of a JavaScript module")
  .option("--json <file>", "save the figures")
  .option("--chart <file>", "draw an SVG chart")
  .option("--keep", "keep the built modules and the inputs, for profiling")
  .addHelpText("after", HELP)
  .parse();
const options = command.opts<Options>();
const corpus = process.env.CHERVIL_CORPUS || undefined;
for (const path of [corpus, options.against])
  if (path && !existsSync(path)) command.error(`error: ${path} does not exist`);

const wants = (name: string): boolean => options.inputs?.test(name) ?? true;

function paceOf(suite: SpeedSuite): Pace {
  const pace = { ...(options.quick ? QUICK : THOROUGH), ...suite.pace };
  return {
    ...pace,
    processes: options.processes ?? pace.processes,
    isSteady: options.steady ?? pace.isSteady,
  };
}

function chooseHeats(suite: SpeedSuite): Heat[] {
  const { quick, inputs, rivals, against } = options;
  const matching = suite
    .heats({ size: quick ? 300_000 : 1_000_000, corpus }, against && resolve(against))
    .filter(({ input }) => wants(input.name));
  const fromCorpus = matching.filter(({ input }) => input.origin === "corpus");
  return (quick && !inputs && fromCorpus.length > 0 ? fromCorpus : matching).map((heat) => ({
    ...heat,
    contenders: heat.contenders.filter(({ name }, index) => index === 0 || (rivals?.test(name) ?? true)),
  }));
}

async function runSuite(name: string, workspace: Workspace, figures: Figures): Promise<void> {
  const { title } = SPEED_SUITES[name] ?? COST_SUITES[name]!;
  console.log(`\n## ${name}: ${title}\n`);
  if (COST_SUITES[name]) {
    const { measure, isMoreBetter } = COST_SUITES[name];
    figures.cost[name] = { title, isMoreBetter, costs: await measure(workspace, figures.quick, wants) };
    return console.log(costTable(figures.cost[name]));
  }
  const heats = [];
  const suite = SPEED_SUITES[name]!;
  for (const heat of chooseHeats(suite)) heats.push(await runHeat(workspace, heat, paceOf(suite)));
  if (heats.length === 0) return console.log("No input matches.");
  figures.speed[name] = { title, heats, means: meansOf(heats) };
  console.log(speedTable(figures.speed[name]));
}

const figures: Figures = {
  machine: `Node ${process.versions.node}, ${cpus()[0]?.model.trim() ?? process.arch}, ${availableParallelism()} cores`,
  date: new Date().toISOString(),
  quick: options.quick ?? false,
  steady: options.steady ?? false,
  speed: {},
  cost: {},
};
console.log(`${figures.machine}, ${figures.steady ? "steady" : "default"} V8 flags\n${LEGEND}`);

const workspace = await Workspace.create();
if (options.keep) console.log(`Modules and inputs are kept in ${workspace.folder}`);
else workspace.removeAtExit();

for (const name of command.args.length > 0 ? command.args : SUITES) {
  // One broken suite should not cost the figures of the rest.
  await runSuite(name, workspace, figures).catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  });
}
if (options.json) writeFileSync(options.json, `${JSON.stringify(figures, null, 2)}\n`);
if (options.chart) writeFileSync(options.chart, drawChart(figures));
console.log(`\nTook ${process.uptime().toFixed(0)} s.`);
