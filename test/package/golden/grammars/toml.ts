import {
  attempt,
  char,
  charIn,
  choice,
  eof,
  lazy,
  lift,
  lookAhead,
  notFollowedBy,
  seq,
  string,
  takeWhile,
  takeWhile1,
  type Either,
  type Parser,
} from "chervil";
import { createLexer, presets } from "chervil/lexer";
import { dateOrTime, type TomlDateTime } from "./toml/dates.js";
import { lineBreak, multiLineString, oneLineString, space } from "./toml/strings.js";

export type { TomlDateTime };

/** A TOML value. An integer is a bigint only where a number cannot hold it exactly. */
export type TomlValue = string | number | bigint | boolean | TomlDateTime | TomlValue[] | TomlTable;

/** A TOML table, as a plain object. */
export interface TomlTable {
  [key: string]: TomlValue;
}

const comment = char("#").next(takeWhile(/[^\x00-\x08\n-\x1f\x7f]/));
const blank = choice(takeWhile1(" \t\n"), string("\r\n"), comment).many().void().hide();

const bareKey = takeWhile1(/[A-Za-z0-9_-]/).hide();
const key = choice(bareKey, oneLineString).label("key").skip(space).sepBy1(char(".").skip(space));

const { integer, signedNumber } = createLexer(presets.toml).nonlexeme;
// Most numbers are small integers, which are read in half the time without a bigint.
const smallInteger = attempt(integer.decimal.safe.skip(notFollowedBy(charIn(".eExob")))).hide();
const number = smallInteger.or(
  signedNumber.map(({ kind, value }) =>
    kind === "real" || Number.isSafeInteger(Number(value)) ? Number(value) : value,
  ),
);

const nested = lazy(() => value);
const pair = lift((path, value): Statement => ({ path, value }), key.skip(char("=")).skip(space), nested);

const comma = char(",").skip(blank);
const array = nested
  .skip(blank)
  .sepBy(comma, { trailing: "allow" })
  .between(char("[").skip(blank), char("]"));
const inlineTable = pair
  .skip(blank)
  .skip(comma.or(lookAhead(char("}"))))
  .tryFold(newDocument, apply)
  .map((document) => document.root)
  .between(char("{").skip(blank), char("}"));

const value: Parser<TomlValue> = choice(
  multiLineString,
  oneLineString,
  dateOrTime,
  number,
  string("true").as(true),
  string("false").as(false),
  array,
  inlineTable,
).label("value");

const header = choice(
  key.between(string("[[").skip(space), string("]]")).map((path): Statement => ({ path, header: "array" })),
  key.between(char("[").skip(space), char("]")).map((path): Statement => ({ path, header: "table" })),
).label("table header");

const lineEnd = seq(space, comment.optional().hide(), lineBreak.or(eof));

/** A TOML 1.1 document. A key or table that is defined twice is refused at its own line. */
export const toml: Parser<TomlTable> = blank
  .next(pair.or(header).skip(lineEnd).skip(blank).tryFold(newDocument, apply))
  .map((document) => document.root);

// The rest gives the statements their meaning.

type Statement =
  { path: string[]; value: TomlValue; header?: undefined } | { path: string[]; header: "table" | "array" };

/** What made a table or an array of tables: a header, a dotted key, or being on the way to a header's table. */
type Origin = "table" | "array" | "dotted" | "implied";

interface Document {
  readonly root: TomlTable;
  /** The table of the last header. */
  current: TomlTable;
  /** Holds all that may still grow, so never a value that was written out. Most inline tables need none. */
  origins: Map<TomlValue, Origin> | undefined;
}

function newDocument(): Document {
  const root = {};
  return { root, current: root, origins: undefined };
}

function apply(document: Document, statement: Statement): Either<string, Document> {
  const { path } = statement;
  const reached = statement.header
    ? openTable(document, path, statement.header)
    : assign(document, path, statement.value);
  if (reached === path.length) return { ok: true, value: document };
  const name = path
    .slice(0, reached + 1)
    .map((part) => (/^[\w-]+$/.test(part) ? part : JSON.stringify(part)));
  const remark = reached < path.length - 1 ? ", and cannot be added to here" : "";
  return { ok: false, error: `${name.join(".")} is already defined${remark}` };
}

/** Carries out `path = value`. Returns how many parts of the path it could follow. */
function assign(document: Document, path: string[], value: TomlValue): number {
  let table = document.current;
  const last = path.length - 1;
  for (let i = 0; i < last; i++) {
    const child = childOf(document, table, path[i]!, "dotted");
    const origin = document.origins?.get(child);
    if (origin === "implied") document.origins!.set(child, "dotted");
    else if (origin !== "dotted") return i;
    table = child as TomlTable;
  }
  if (Object.hasOwn(table, path[last]!)) return last;
  define(table, path[last]!, value);
  return path.length;
}

/** Carries out `[path]` or `[[path]]`. Returns how many parts of the path it could follow. */
function openTable(document: Document, path: string[], header: "table" | "array"): number {
  let table = document.root;
  for (let i = 0; i < path.length; i++) {
    const isLast = i === path.length - 1;
    const wanted = isLast && header === "array" ? "array" : "implied";
    const child = childOf(document, table, path[i]!, wanted);
    const origin = document.origins?.get(child);
    if (isLast ? origin !== wanted : origin === undefined) return i;
    if (isLast && origin === "array") (child as TomlTable[]).push({});
    else if (isLast) document.origins!.set(child, "table");
    table = (origin === "array" ? (child as TomlTable[]).at(-1) : child) as TomlTable;
  }
  document.current = table;
  return path.length;
}

/** The value at a key. If there is none, it is made. */
function childOf(document: Document, table: TomlTable, name: string, origin: Origin): TomlValue {
  if (Object.hasOwn(table, name)) return table[name]!;
  const child = origin === "array" ? [] : {};
  define(table, name, child);
  (document.origins ??= new Map()).set(child, origin);
  return child;
}

function define(table: TomlTable, name: string, value: TomlValue): void {
  // Assigning to this name would set the prototype.
  if (name !== "__proto__") table[name] = value;
  else Object.defineProperty(table, name, { value, writable: true, enumerable: true, configurable: true });
}
