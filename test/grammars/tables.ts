// Random tables, written as spreadsheets and programs write them.
import fc from "fast-check";

const oneOf = fc.constantFrom;
const whole = fc.integer({ min: 0, max: 2000 });
const word = oneOf("Ann", "Bob", "tea", "Köln", "São Paulo", "東京", "n/a", "A-17");
const decimal = (mark) => fc.tuple(whole, fc.nat(99)).map((parts) => parts.join(mark));
const list = (mark) => fc.array(word, { minLength: 1, maxLength: 4 }).map((items) => items.join(mark));

const COLUMNS = [
  whole.map(String),
  word,
  decimal("."),
  decimal(","),
  oneOf("1.234,50 €", "-0,5", "4,4E+11", "12,5%", ""),
  oneOf("2024-02-29", "29.02.2024", "2/29/2024 12:30"),
  oneOf("Doe, Jane", "red, green, blue", "wait; see", "this | that", "plain", ""),
  oneOf('5" nail', 'say "hi"', "two\nlines", "plain"),
  ...[",", ";", "|"].map(list),
];

const TITLES = [
  ["Sales"],
  ["Sales, 2024"],
  ["Sales; net"],
  ["Acme | Sales", ""],
  ["# 1,200 rows"],
  ["Prices", "", "in euros, with 7,5% tax", ""],
  Array.from({ length: 25 }, (_, i) => `# Note ${i}, which says nothing`),
];

/** `rows` is what `text` holds, with the lines of its title as short records. */
export const tables = fc
  .record({
    separator: oneOf(",", ";", "\t", "|"),
    body: fc
      .array(oneOf(...COLUMNS), { minLength: 1, maxLength: 6 })
      .chain((columns) => fc.array(fc.tuple(...columns), { minLength: 1, maxLength: 12 })),
    title: fc.oneof(fc.constant([]), oneOf(...TITLES)),
    hasHeader: fc.boolean(),
    quotesAll: oneOf(false, false, true),
    lineEnd: oneOf("\n", "\r\n"),
  })
  .map(({ separator, body, title, hasHeader, quotesAll, lineEnd }) => {
    const table = hasHeader ? [body[0]!.map((_, i) => `column ${i}`), ...body] : body;
    const needsQuotes = (cell, row) =>
      /["\n]/.test(cell) || cell.includes(separator) || (!cell && row.length < 2);
    const write = (cell, _, row) =>
      quotesAll || needsQuotes(cell, row) ? `"${cell.replaceAll('"', '""')}"` : cell;
    const lines = [...title, ...table.map((row) => row.map(write).join(separator))];
    const rows = [...title.filter(Boolean).map((line) => line.split(separator)), ...table];
    return { text: lines.join(lineEnd) + lineEnd, rows, table, hasHeader, separator };
  });
