// What became of a grammar's rules and callbacks, on one screen, for the person who wrote them.
import { basename } from "node:path";
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import type { Place } from "../../src/core/site.js";
import { originOf } from "../../src/rewrite/prepare.js";
import { nodesOf, prepareProgram, type Program } from "../bindings/program.js";
import type { EmittedModule } from "../emit/module.js";
import { globalPath } from "../load/globals.js";
import type { LoadedGrammar } from "../load/index.js";
import { placeOf } from "../load/syntax.js";
import type { Fate } from "../quote/link/linker.js";
import { piecesOf, valuesAt } from "../quote/values/syntax-data.js";
import { backtrackingOf, WITHIN_A_TOKEN } from "./backtracking.js";

const MOST_RULES = 16;
const MOST_CALLBACKS = 8;
const LONGEST_SOURCE = 48;
/** From the least to the most worth a look. */
const FATES: readonly Fate[] = ["inlined", "copied", "imported"];

interface RuleSummary {
  readonly name: string;
  readonly place: Place;
  /** How many nodes it has, where another rule counts as one. */
  readonly size: number;
  /** The length of the functions that are named after it. */
  readonly lines: number;
  readonly backtracking: readonly string[];
}

interface CallbackSummary {
  /** Its name, or else the start of its source. */
  readonly text: string;
  readonly place: Place | undefined;
  readonly fate: Fate;
}

const lineCount = (routines: EmittedModule["routines"]): number =>
  routines.reduce((sum, { lines }) => sum + lines, 0);
const withNoun = (n: number, noun: string): string =>
  `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const showLine = (place: Place | undefined): string => (place ? `${basename(place.file)}:${place.line}` : "");

/** The summary of a module made from `roots`. Unless `showsAll`, a long table keeps the rows that matter most. */
export function summariseModule(
  grammar: LoadedGrammar,
  roots: Program,
  module: EmittedModule,
  showsAll: boolean,
): string {
  const rules = inSourceOrder(summariseRules(grammar, roots, module));
  const callbacks = inSourceOrder(summariseCallbacks(grammar, roots, module));

  const rewinds = (rule: RuleSummary): number =>
    Number(rule.backtracking.some((each) => each !== WITHIN_A_TOKEN));
  const ruleRanks = rules.toSorted((a, b) => rewinds(b) - rewinds(a) || b.lines - a.lines || b.size - a.size);
  const ruleRows = rules
    .filter((rule) => showsAll || ruleRanks.indexOf(rule) < MOST_RULES)
    .map(({ name, place, size, lines, backtracking }) => [
      name,
      showLine(place),
      String(size),
      lines > 0 ? withNoun(lines, "line") : "inlined",
      backtracking.join(", ") || "no",
    ]);
  const callbackRanks = callbacks.toSorted((a, b) => FATES.indexOf(b.fate) - FATES.indexOf(a.fate));
  const callbackRows = callbacks
    .filter((callback) => showsAll || callbackRanks.indexOf(callback) < MOST_CALLBACKS)
    .map(({ text, place, fate }) => [text, showLine(place), fate]);

  const fates = FATES.map((fate) => `${callbacks.filter((each) => each.fate === fate).length} ${fate}`);
  const heading = [
    `${basename(grammar.file)}: ${withNoun(rules.length, "rule")}, compiled to ${withNoun(lineCount(module.routines), "line")}`,
    `Callbacks: ${fates.join(", ")}`,
    `Imports at run time: ${[...module.imports.keys()].join(", ") || "nothing"}`,
  ];
  return [
    heading,
    formatTable(["Rule", "Place", "Parts", "Code", "Backtracks"], ruleRows, rules.length),
    ...(callbacks.length > 0
      ? [formatTable(["Callback", "Place", "Is"], callbackRows, callbacks.length)]
      : []),
  ]
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

/** The exports, and each parser that the user keeps in a variable. */
function summariseRules(grammar: LoadedGrammar, roots: Program, module: EmittedModule): RuleSummary[] {
  const program = prepareProgram(roots);
  const named = new Map<Node, { name: string; place: Place }>();
  for (const node of nodesOf(program)) {
    const naming = grammar.recorder.ruleNameOf(originOf(node));
    if (naming) named.set(node, { name: naming.name, place: naming.place() });
  }
  for (const [name, node] of program) named.set(node, { name, place: grammar.placeOfExport(name) });

  // A variable in a helper is one rule, however often the helper is called.
  const distinct = new Map([...named].map((entry) => [entry[1].name + showLine(entry[1].place), entry]));
  return [...distinct.values()].map(([rule, { name, place }]) => ({
    name,
    place,
    size: postorder([rule], (node) => (node !== rule && named.has(node) ? [] : childrenOf(node))).length,
    lines: lineCount(module.routines.filter((each) => each.rule === (name === "default" ? "parser" : name))),
    backtracking: backtrackingOf(rule, (node) => named.get(node)?.name),
  }));
}

/** The functions in the grammar that are neither Chervil's nor the language's. */
function summariseCallbacks(
  { recorder }: LoadedGrammar,
  roots: Program,
  module: EmittedModule,
): CallbackSummary[] {
  const seen = new Set<object>();
  const values = [...roots.values()].flatMap((root) => piecesOf(root, seen).flatMap(valuesAt));
  const bySource = new Map<unknown, CallbackSummary>();
  for (const fn of values) {
    if (typeof fn !== "function" || globalPath(fn)) continue;
    const closure = recorder.closureOf(fn);
    const node = closure?.literal.node;
    if (closure?.isUsers === false || bySource.has(node ?? fn)) continue;
    const source = fn.name || (node?.getText().replace(/\s+/g, " ") ?? "a function");
    const text = source.length > LONGEST_SOURCE ? `${source.slice(0, LONGEST_SOURCE - 1)}…` : source;
    bySource.set(node ?? fn, { text, place: node && placeOf(node), fate: module.fateOf(fn) });
  }
  return [...bySource.values()];
}

function inSourceOrder<T extends { place: Place | undefined }>(items: readonly T[]): T[] {
  return items.toSorted(({ place: a }, { place: b }) => {
    if (!a || !b) return Number(!a) - Number(!b);
    return a.file.localeCompare(b.file, "en") || a.line - b.line || a.column - b.column;
  });
}

/** The lines of a table that shows some `rows` out of `total`. */
function formatTable(head: readonly string[], rows: readonly (readonly string[])[], total: number): string[] {
  const all = [head, ...rows];
  const widths = head.map((_, column) => Math.max(...all.map((row) => row[column]!.length)));
  const lines = all.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join("  ")
      .trimEnd(),
  );
  return rows.length < total ? [...lines, `… and ${total - rows.length} more, which --all shows`] : lines;
}
