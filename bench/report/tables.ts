// Figures as Markdown tables, padded so that they read well in a terminal too.
import { ORIGINS } from "../inputs/index.js";
import { rounded, times, type CostFigures, type SpeedFigures } from "./figures.js";

/** Samples that spread wider than this share of their median get a mark. */
const NOISY = 0.25;

export const LEGEND = `Speeds are in MB/s. In brackets: the first row's speed over that row's. Means are geometric.
A ~ marks a noisy figure: the middle half of its samples or its processes spans over ${NOISY * 100}% of their median.`;

function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0]!.map((_, column) => Math.max(4, ...rows.map((row) => row[column]!.length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]!) : cell.padStart(widths[column]!);
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  return [rows[0]!, rule, ...rows.slice(1)].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

interface Column {
  readonly heading: string;
  readonly cells: readonly {
    contender: string;
    megabytesPerSecond: number;
    ratio: number;
    spread?: number;
  }[];
}

export function speedTable({ heats, means }: SpeedFigures): string {
  const columns = ORIGINS.flatMap((origin): Column[] => {
    const inputs = heats
      .filter((heat) => heat.origin === origin)
      .map(({ input, speeds }) => ({ heading: input, cells: speeds }));
    const mean = { heading: `${origin} mean`, cells: means.filter((each) => each.origin === origin) };
    return inputs.length > 1 ? [...inputs, mean] : inputs;
  });
  // Each input may have contenders of its own.
  const contenders = new Set(columns.flatMap(({ cells }) => cells.map(({ contender }) => contender)));
  const rows = [...contenders].map((contender, row) => [
    contender,
    ...columns.map(({ cells }) => {
      const cell = cells.find((each) => each.contender === contender);
      if (!cell) return "";
      const { megabytesPerSecond, ratio, spread = 0 } = cell;
      return `${spread > NOISY ? "~" : ""}${rounded(megabytesPerSecond)}${row === 0 ? "" : ` (${times(ratio)})`}`;
    }),
  ]);
  return table([["MB/s", ...columns.map(({ heading }) => heading)], ...rows]);
}

const amount = (value: number, unit: string): string =>
  `${Number.isInteger(value) ? value : rounded(value)} ${unit}`;

export function costTable({ costs, isMoreBetter }: CostFigures): string {
  const rows = costs.map(({ name, unit, ours, rival }) => [
    name,
    amount(ours, unit),
    ...(rival ? [rival.name, amount(rival.cost, unit), times(ours / rival.cost)] : ["", "", ""]),
  ]);
  return table([
    [`${isMoreBetter ? "more" : "less"} is better`, "ours", "against", "theirs", "ours / theirs"],
    ...rows,
  ]);
}
