// The suites that measure a cost: memory, size, or time to start. Each figure comes from a new process.
import { compiled, rival } from "../harness/contenders.js";
import { probe, type Cost, type CostSuite } from "../harness/cost.js";
import { quantile } from "../harness/statistics.js";
import type { Workspace } from "../harness/workspace.js";
import { coordinates, recordLines, records } from "../inputs/json.js";
import type { Mode, Reading } from "../probes/stream.js";
import { nestingDepths } from "./depth.js";
import { editorCosts } from "./editor.js";
import { firstParse } from "./first-parse.js";
import { JSON_GRAMMAR, TOML } from "./grammars.js";
import { moduleSizes } from "./sizes.js";

/** Takes two measurements by turns, and gives the lower quartile of each. */
function alternate(rounds: number, ours: () => number, theirs: () => number): [number, number] {
  const pairs = Array.from({ length: rounds }, () => [ours(), theirs()] as const);
  const typical = (side: 0 | 1): number =>
    quantile(
      pairs.map((pair) => pair[side]),
      0.25,
    );
  return [typical(0), typical(1)];
}

async function peakMemory(workspace: Workspace, isQuick: boolean): Promise<Cost[]> {
  const megabytes = isQuick ? 10 : 100;
  const ourEntry = await compiled(JSON_GRAMMAR).prepare(workspace);
  const theirEntry = await rival("JSON.parse", "rivals/native", "json").prepare(workspace);
  return Object.entries({ records, coordinates }).map(([name, generate]) => {
    const file = workspace.save(generate(megabytes * 1e6));
    const measure = (entry: unknown): { peak: number; digest: string } =>
      probe(workspace, "memory", JSON.stringify(entry), file);
    const ours = measure(ourEntry);
    const theirs = measure(theirEntry);
    if (ours.digest !== theirs.digest) throw new Error(`compiled and JSON.parse disagree on ${name}.`);
    return {
      name: `${megabytes} MB of ${name}`,
      unit: "MB",
      ours: ours.peak / 1e6,
      rival: { name: "JSON.parse", cost: theirs.peak / 1e6 },
    };
  });
}

/** No string holds a gigabyte, so the whole input is one megabyte, parsed a thousand times. */
async function streaming(workspace: Workspace, isQuick: boolean): Promise<Cost[]> {
  const megabytes = isQuick ? 100 : 1000;
  const { url } = await workspace.compile("bench/grammars/json-lines");
  const file = workspace.save(recordLines(1e6));
  const read = (mode: Mode): Reading => probe(workspace, "stream", url, file, String(megabytes), mode);
  const whole = read("whole");
  return (["batches", "values"] as const).flatMap((mode) => {
    const { seconds, peak, checksum } = read(mode);
    if (checksum !== whole.checksum) throw new Error(`The stream of ${mode} and the whole input disagree.`);
    const name = `${megabytes} MB in ${mode}`;
    return [
      {
        name: `${name}: time`,
        unit: "ms",
        ours: seconds * 1000,
        rival: { name: "whole inputs of 1 MB", cost: whole.seconds * 1000 },
      },
      { name: `${name}: peak memory`, unit: "MB", ours: peak / 1e6 },
    ];
  });
}

function compileToml(workspace: Workspace): { milliseconds: number; bytes: number } {
  return probe(workspace, "compile", workspace.sourceOf(TOML.path));
}

async function sizeAndImport(workspace: Workspace, isQuick: boolean): Promise<Cost[]> {
  const { url } = await workspace.compile(TOML.path);
  const [ours, theirs] = alternate(
    isQuick ? 5 : 21,
    () => probe(workspace, "import", url),
    () => probe(workspace, "import", import.meta.resolve("smol-toml")),
  );
  return [
    { name: "size, as TypeScript", unit: "KB", ours: compileToml(workspace).bytes / 1000 },
    { name: "import, as JavaScript", unit: "ms", ours, rival: { name: "smol-toml", cost: theirs } },
  ];
}

async function compileTime(workspace: Workspace, isQuick: boolean): Promise<Cost[]> {
  const [ours, theirs] = alternate(
    isQuick ? 1 : 3,
    () => compileToml(workspace).milliseconds,
    () => probe(workspace, "type-check"),
  );
  const name = "load ts-morph, check a small file";
  return [{ name: "load the compiler, compile", unit: "ms", ours, rival: { name, cost: theirs } }];
}

export const COST_SUITES: Record<string, CostSuite> = {
  first: { title: "The first parse of jquery.js in a new process", measure: firstParse },
  size: { title: "Generated modules, minified by esbuild", measure: moduleSizes },
  depth: {
    title: "How deep JavaScript may nest in a new process",
    isMoreBetter: true,
    measure: nestingDepths,
  },
  editor: { title: "Trees and completions for JavaScript", measure: editorCosts },
  memory: { title: "Peak memory, parsing JSON", measure: peakMemory },
  stream: { title: "Streaming JSON Lines", measure: streaming },
  import: { title: "The generated TOML module", measure: sizeAndImport },
  compile: { title: "Compiling the TOML grammar", measure: compileTime },
};
