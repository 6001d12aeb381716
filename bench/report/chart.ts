// One SVG of bar charts: a panel for each suite that has outside rivals.
import { GUEST } from "../harness/contenders.js";
import { ORIGINS } from "../inputs/index.js";
import { rounded, type Figures, type SpeedFigures } from "./figures.js";

const CHARTED = ["javascript", "offsets", "json", "numbers", "toml", "csv", "float64", "log"];

const MARGIN = 24;
const HEADER = 76;
const PANEL = { width: 420, gap: 24, heading: 44, label: 146, bar: 230 };
const ROW = 23;
const COLOURS = { paper: "#fbfcfa", edge: "#d0d7de", ink: "#1f2328", faint: "#59636e", rival: "#a5adb6" };
const OUR_COLOURS: Record<string, string> = { compiled: "#1a7f37", interpreted: "#8fd19e" };

interface Panel {
  readonly height: number;
  readonly svg: string;
}

function text(x: number, y: number, content: string, attributes = ""): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x.toFixed(0)}" y="${y}" ${attributes}>${escaped}</text>`;
}

const FAINT = `font-size="11" fill="${COLOURS.faint}"`;

function drawPanel({ title, heats, means }: SpeedFigures): Panel {
  const origin = ORIGINS.find((each) => heats.some((heat) => heat.origin === each));
  const inputs = heats.filter((heat) => heat.origin === origin).map(({ input }) => input);
  const bars = means
    .filter((mean) => mean.origin === origin && mean.contender !== GUEST)
    .sort((a, b) => b.megabytesPerSecond - a.megabytesPerSecond);
  const rows = bars.flatMap(({ contender, megabytesPerSecond }, row) => {
    const top = PANEL.heading + row * ROW;
    const length = Math.max(1, (PANEL.bar * megabytesPerSecond) / bars[0]!.megabytesPerSecond);
    const colour = OUR_COLOURS[contender];
    const weight = `font-weight="${contender === "compiled" ? 700 : 400}"`;
    return [
      text(
        PANEL.label - 8,
        top + 13,
        colour ? `Chervil, ${contender}` : contender,
        `text-anchor="end" ${weight}`,
      ),
      `<rect x="${PANEL.label}" y="${top}" width="${length.toFixed(1)}" height="17" rx="2" fill="${colour ?? COLOURS.rival}"/>`,
      text(PANEL.label + length + 6, top + 13, rounded(megabytesPerSecond), weight),
    ];
  });
  const heading = [
    text(0, 14, title, 'font-size="15" font-weight="700"'),
    text(0, 31, `${origin === "seeded" ? "generated: " : ""}${inputs.join(", ")}`, FAINT),
  ];
  return { height: PANEL.heading + bars.length * ROW + PANEL.gap, svg: [...heading, ...rows].join("\n") };
}

/** The chart has a background of its own, so it reads the same on light and dark pages. */
export function drawChart({ speed, machine }: Figures): string {
  const panels = CHARTED.flatMap((name) => (speed[name] ? [drawPanel(speed[name])] : []));
  if (panels.length === 0) throw new Error(`A chart needs one of these suites: ${CHARTED.join(", ")}.`);
  const columnBottoms = [HEADER, HEADER];
  const placed = panels.map(({ height, svg }) => {
    const top = Math.min(...columnBottoms);
    const column = columnBottoms.indexOf(top);
    columnBottoms[column] = top + height;
    return `<g transform="translate(${MARGIN + column * (PANEL.width + PANEL.gap)} ${top})">\n${svg}\n</g>`;
  });
  const width = 2 * (MARGIN + PANEL.width) + PANEL.gap;
  const height = Math.max(...columnBottoms);
  const title = "Parsing speed in MB/s: longer is faster";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="12.5" fill="${COLOURS.ink}">`,
    `<title>${title}</title>`,
    `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="8" fill="${COLOURS.paper}" stroke="${COLOURS.edge}"/>`,
    text(MARGIN, 36, title, 'font-size="18" font-weight="700"'),
    text(MARGIN, 55, `Geometric means over the inputs. Each panel has its own scale. ${machine}.`, FAINT),
    ...placed,
    "</svg>\n",
  ].join("\n");
}
