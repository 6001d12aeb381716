// Prints how many milliseconds a new process takes to import a parser, and then to parse a file once.
import { readFileSync } from "node:fs";
import { load } from "../harness/entry.js";

export interface Start {
  readonly importing: number;
  readonly parsing: number;
}

const [entry, inputFile] = process.argv.slice(2);
const text = readFileSync(inputFile!, "utf8");
const began = performance.now();
const parse = await load(JSON.parse(entry!));
const loaded = performance.now();
parse(text);
const start: Start = { importing: loaded - began, parsing: performance.now() - loaded };
console.log(JSON.stringify(start));
