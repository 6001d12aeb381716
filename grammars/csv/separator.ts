// Which separator a file uses: the one that makes clearly the best table of its first lines.
import { charNotIn, eof, lookAhead, newline, seq, type Either, type Parser } from "chervil";

// A long line counts once for each 256 characters, so the sample is small whatever the file.
const line = charNotIn("\r\n").repeat({ min: 1, max: 256 }).skip(newline.optional()).or(newline);
const sample = seq(line.repeat({ max: 250 }).text(), eof.as(true).optional(false));

/** Looks at the start of a file, and yields its separator. It fails where two are plausible. */
export const likeliestSeparator: Parser<string> = lookAhead(sample).mapFilter(([text, isAll]) =>
  chooseSeparator(linesOf(text, isAll)),
);

/** How one separator splits one line. */
interface Row {
  readonly separators: number;
  /** Whether one of them is no part of a number or a sentence, or they line up with such a row above. */
  readonly isFirm: boolean;
}

/** How one separator splits the sample. */
interface Reading {
  readonly separator: string;
  readonly rows: readonly Row[];
  /** The index of the first row that has a separator. */
  readonly top: number;
  /** How many separators most of the firm rows have. */
  readonly usual: number;
}

/** To win, a reading needs this many times the evidence that its rival has. */
const CLEAR = 3;

const QUOTED_CELL = /(?<![^,;\t|\r\n])"[^"]*(?:""[^"]*)*(?:"(?= *(?:[,;\t|\r\n]|$))|$)/g;
/** As in `3,50` and `1.234,5`, but not in `1,2,3` or `2024-02-29,7`. */
const DECIMAL_COMMA = /(?<![\w,.]|\d[-/:])\d+(?:\.\d{3})*,\d+(?![\d,]|[-./:]\d)/g;
/** As in `Tea, green`, `Acme | Sales` and `1,200,000 rows`. */
const PUNCTUATION = /[,;|] |(?:,\d{3}){2,4} /g;

/** The lines that are not blank, with a letter in the place of each quoted cell. */
function linesOf(text: string, isAll: boolean): string[] {
  const unquoted = text.includes('"') ? text.replace(QUOTED_CELL, "q") : text;
  const lines = unquoted.replaceAll("\r", "\n").split("\n");
  // The last may be cut short.
  if (!isAll && lines.length > 1) lines.pop();
  // A row of empty cells shows little, since a stray tab makes one.
  const filled = lines.filter((line) => /[^ ,;\t|]/.test(line));
  return filled.length > 0 ? filled : lines.filter((line) => /[^ ]/.test(line));
}

function chooseSeparator(lines: string[]): Either<string, string> {
  const readings = [",", ";", "\t", "|"]
    .filter((separator) => makesColumns(separator, lines))
    .map((separator) => readingOf(lines, separator));
  const tables = readings.filter(isTable);
  const winner = tables.find((one) => tables.every((rival) => rival === one || beats(one, rival)));
  if (!winner && tables.length > 0) {
    const unbeaten = tables.filter((one) => !tables.some((rival) => rival !== one && beats(rival, one)));
    return tie(unbeaten.length > 1 ? unbeaten : tables);
  }
  if (winner && winner.separator !== ",") {
    const { separator } = winner;
    if (!couldBeLists(winner)) return { ok: true, value: separator };
    return refusal(`${JSON.stringify(separator)}, or "," if these are lists in one column`, ",");
  }
  if (couldBeDecimals(lines)) return refusal('",", or ";" if these are decimal commas', ";");
  // With no table, the default must not cut a last line that may be the only row of one.
  const inLastLine = readings.filter(({ rows }) => rows.at(-1)!.separators > 0);
  if (!winner && inLastLine.length > 1 && inLastLine[0]!.separator === ",") return tie(inLastLine);
  return { ok: true, value: "," };
}

/** One that only ever ends the lines below the first makes none. */
function makesColumns(separator: string, lines: string[]): boolean {
  return lines.some((line, i) => {
    const index = line.indexOf(separator);
    return index >= 0 && (i === 0 || index < line.length - 1);
  });
}

function tie(readings: Reading[]): Either<string, never> {
  const names = readings.map(({ separator }) => JSON.stringify(separator));
  const visible = readings.filter(({ separator }) => separator !== "\t");
  return refusal(names.join(" or "), visible.at(-1)!.separator);
}

function refusal(choices: string, example: string): Either<string, never> {
  const name = JSON.stringify(example);
  const ways = `a first line such as sep=${example} or with csvWith(${name}), for a stream csvRowWith(${name})`;
  return { ok: false, error: `the separator could be ${choices}: choose with ${ways}` };
}

function readingOf(lines: string[], separator: string): Reading {
  const counts = lines.map((line) => countOf(separator, line));
  const top = counts.findIndex(Boolean);
  // A space after each separator is no punctuation but the file's style, if all its rows agree.
  const isSpaced = lines.every(
    (line, i) => i < top || (counts[i] === counts[top] && line.includes(`${separator} `)),
  );
  const rows: Row[] = [];
  for (const [i, separators] of counts.entries()) {
    const linesUp = separators === counts[i - 1] && (isSpaced || rows[i - 1]!.isFirm);
    rows.push({ separators, isFirm: separators > 0 && (linesUp || partsCells(separator, lines[i]!)) });
  }
  const firmCounts = counts.filter((_, i) => rows[i]!.isFirm);
  return { separator, rows, top, usual: commonest(firmCounts) ?? counts[top]! };
}

function countOf(separator: string, line: string): number {
  let count = 0;
  for (let i = line.indexOf(separator); i >= 0; i = line.indexOf(separator, i + 1)) count++;
  return count;
}

function partsCells(separator: string, line: string): boolean {
  // With nothing else on its line, `1,2` is as much two cells as a number.
  return /^-?\d+,\d+$/.test(line) || withoutText(line).includes(separator);
}

const withoutText = (line: string): string => line.replace(DECIMAL_COMMA, "0").replace(PUNCTUATION, " ");

function commonest(counts: number[]): number | undefined {
  const times = new Map<number, number>();
  for (const count of counts) times.set(count, (times.get(count) ?? 0) + 1);
  return [...times].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Below a preamble, a table starts where two rows agree, and is most of what follows. */
function isTable({ separator, rows }: Reading): boolean {
  // Commas are the default, so they have a say however ragged their table is.
  if (rows[0]!.isFirm || (separator === "," && rows.filter(({ isFirm }) => isFirm).length > 1)) return true;
  const top = rows.findIndex(
    ({ separators }, i) => separators > 0 && (i === 0 || separators === rows[i + 1]?.separators),
  );
  const table = rows.slice(top);
  return top >= 0 && 2 * table.filter(({ separators }) => separators > 0).length > table.length;
}

/** Lines that suit both readings say nothing, so a header alone can decide for a long table. */
function beats(one: Reading, rival: Reading): boolean {
  if (couldBePreamble(one, rival)) return false;
  // The strongest evidence first. In a preamble, which is above where both have begun, only that counts.
  const top = Math.max(one.top, rival.top);
  const kindsOfEvidence = [
    ({ rows }: Reading, i: number): boolean => rows[i]!.isFirm,
    ({ rows }: Reading, i: number): boolean => i >= top && rows[i]!.separators > 0,
    ({ rows, usual }: Reading, i: number): boolean => i >= top && rows[i]!.separators === usual,
  ];
  for (const suits of kindsOfEvidence) {
    const onlyFor = (a: Reading, b: Reading): number =>
      a.rows.filter((_, i) => suits(a, i) && !suits(b, i)).length;
    const [pro, contra] = [onlyFor(one, rival), onlyFor(rival, one)];
    // With one line for each, the first is more likely a header than a title.
    if (pro === 1 && contra === 1) return needsNoPreamble(one) && rival.top > 0;
    if (pro + contra > 0) return pro >= CLEAR * contra;
  }
  // One line is as regular either way, so it goes by the number of cells. Pipes more often make a list.
  return one.rows.length === 1 && one.usual > rival.usual && one.separator !== "|";
}

const needsNoPreamble = ({ rows }: Reading): boolean =>
  rows[0]!.isFirm && rows.every(({ separators }) => separators > 0);

/** Whether all of one table stands above another, however long it is. */
function couldBePreamble(one: Reading, rival: Reading): boolean {
  const firmRows = ({ rows }: Reading): number[] => rows.flatMap(({ isFirm }, i) => (isFirm ? [i] : []));
  const below = firmRows(rival);
  return below.length >= CLEAR && firmRows(one).every((i) => i < below[0]!);
}

/** Whether a table below a title is so irregular that it may be a column of values such as `red|blue`. */
function couldBeLists({ rows, usual }: Reading): boolean {
  const top = rows.findIndex(({ isFirm }) => isFirm);
  const counts = rows.slice(top).map(({ separators }) => separators);
  return (
    top > 0 && counts.includes(0) && 2 * counts.filter((count) => count === usual).length <= counts.length
  );
}

/** Whether the commas are all in numbers, below a line that has none, as in one column of amounts. */
function couldBeDecimals(lines: string[]): boolean {
  if (lines.some((line) => withoutText(line).includes(","))) return false;
  const hasOtherCommas = (line: string): boolean => line.replace(DECIMAL_COMMA, "").includes(",");
  const top = lines.findIndex(
    (line, i) => line.includes(",") && lines[i - 1]?.includes(",") === false && !hasOtherCommas(line),
  );
  return top >= 0 && !lines.slice(top).some(hasOtherCommas);
}
