// `chervil parse` with the bundled grammars, on files as people save them.
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { filesAt, run } from "./run.js";

const file = filesAt({})("input");

/** The command's output with no white space between tokens, and for a stream as one array. */
async function parse(content, ...args) {
  writeFileSync(file, content);
  const { status, stdout, stderr } = await run("parse", ...args, file);
  const json = args.includes("--stream")
    ? `[${stdout.replaceAll("\n", ",")}]`
    : stdout.replace(/\n *|(?<=":) /g, "");
  return status === 0 ? json : `${status}: ${stderr}`;
}

const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
const LINES = ["json", "--export", "jsonLine", "--stream"];

test.each([
  ["Title\r\nname;phone\r\nAnn;4,4E+11\r\n\r\n", [], '[["Title"],["name","phone"],["Ann","4,4E+11"]]'],
  [utf16("\ufeffa\tb\r\né\t1,5\r\n"), [], '[["a","b"],["é","1,5"]]'],
  [latin1("a|b\né|\x80"), ["--encoding", "windows-1252"], '[["a","b"],["é","€"]]'],
  ["amount\n3,50\n", ["--separator", ";"], '[["amount"],["3,50"]]'],
  ["a,b\tc\nd,e\tf", ["--separator", "\\t"], '[["a,b","c"],["d,e","f"]]'],
  [
    "amount\n3,50\n",
    [],
    /^1: .*decimal commas: choose with a first line such as sep=; or with --separator ";"\n/,
  ],
  ["sep=:\na:b", [], /^1: .*use --separator ":"\n/],
  [latin1("a;b\né;c"), [], /^1: .*may need a legacy encoding, such as --encoding windows-1252\n/],
  [utf16("a;b\n"), [], /^1: .*: pass --encoding utf-16le\n/],
  [
    latin1('encoding: "x",\x81'),
    ["--encoding", "big5"],
    /^1: .*may need another --encoding\n 1 \| encoding: "x"/,
  ],
  ["a", ["--separator", "||"], /^2: .*takes one character/],
  ["a", ["--separator", ";", "--export", "csvRecord"], /^2: .*is for the bundled grammar csv/],
])("csv gives the same whole and streamed (%#)", async (content, flags, expected) => {
  for (const mode of [[], ["--stream"]]) {
    const output = await parse(content, "csv", ...flags, ...mode);
    if (typeof expected === "string") expect(output).toBe(expected);
    else expect(output).toMatch(expected);
  }
});

test.each([
  "4812345678901234567",
  '{"id":-4812345678901234567,"text":"\\"4812345678901234567\\\\","n":[1.5,9007199254740993]}',
  "[0.10000000000000000555,1e999,1E-400,-0,-0.5]",
])("json prints the digits of %s", async (text) => {
  expect(await parse(text, "json")).toBe(text);
  expect(await parse(`1\n\n${text}\n\n`, "json", "--export", "jsonLines")).toBe(`[1,${text}]`);
  expect(await parse(`1\n\n${text}\n\n`, ...LINES)).toBe(`[1,${text}]`);
});

test("a stream of whole files is refused", async () => {
  expect(await parse("1\n", "json", "--export", "jsonLines", "--stream")).toMatch(
    /^2: .*parser of one record/,
  );
});

test("JSON of the other kind is told which export reads it", async () => {
  expect(await parse('{"a":1}\n{"a":2}\n', "json")).toMatch(/with --export jsonLines$/);
  expect(await parse('{\n  "a": 1\n}\n', ...LINES)).toMatch(/with --export json$/);
});
