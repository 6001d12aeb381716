// `chervil parse --stream`
import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import type { ParseError, Runner } from "../../src/runtime/result.js";
import { readerFor, type Dialects } from "../../src/stream/dialects.js";
import { parseBatches } from "../../src/stream/index.js";
import { withParseFlags } from "./advice.js";
import { toJson } from "./json.js";
import { complain, EXIT, FileError, reportParseErrors, type ExitCode } from "./terminal.js";

const REDRAW_MILLISECONDS = 100;

interface Tally {
  bytes: number;
  records: number;
}

/** Prints each record of a file, or for `-` of standard input, as a line of JSON. */
export async function printRecords(
  runner: Runner<unknown> | Dialects<unknown>,
  file: string,
  encoding?: string,
): Promise<ExitCode> {
  try {
    readerFor(runner, {});
  } catch (refusal) {
    if (!(refusal instanceof TypeError)) throw refusal;
    complain(`error: --stream needs the parser of one record, which --export can choose. ${refusal.message}`);
    return EXIT.usage;
  }
  const source = file === "-" ? "stdin" : file;
  const input = file === "-" ? process.stdin : createReadStream(file);
  const tally = { bytes: 0, records: 0 };
  try {
    const batches = parseBatches(runner, chunksOf(input, source, tally), { source, encoding });
    await withProgress(tally, () => printBatches(batches, source, tally));
    return EXIT.ok;
  } catch (thrown) {
    // A callback may throw a SyntaxError too, but not one that is placed in the input.
    const error = thrown instanceof SyntaxError ? (thrown.cause as ParseError | undefined) : undefined;
    if (!error?.message?.startsWith(`${source}:`)) throw thrown;
    reportParseErrors([error], withParseFlags);
    return EXIT.fault;
  } finally {
    input.destroy();
  }
}

async function* chunksOf(input: Readable, source: string, tally: Tally): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of input) {
      tally.bytes += chunk.length;
      yield chunk;
    }
  } catch (error) {
    throw new FileError(source, error);
  }
}

async function printBatches(batches: AsyncIterable<unknown[]>, source: string, tally: Tally): Promise<void> {
  for await (const values of batches) {
    let lines = "";
    try {
      for (const value of values) {
        lines += `${toJson(value)}\n`;
        tally.records++;
      }
    } catch (error) {
      await print(lines);
      throw new FileError(source, `Record ${tally.records + 1} cannot be written as JSON. ${String(error)}`);
    }
    if (!(await print(lines))) return;
  }
}

/** Waits until the text is taken. Returns false if it cannot be, as after `| head`: `runAndExit` judges why. */
function print(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

/** Keeps a line of progress on the terminal, unless the records themselves are going there. */
async function withProgress(tally: Tally, work: () => Promise<void>): Promise<void> {
  if (!process.stderr.isTTY || process.stdout.isTTY) return work();
  const show = (line: string): boolean => process.stderr.write(`\r${line}\x1b[K`);
  const redraw = (): boolean =>
    show(`${(tally.bytes / 1e6).toFixed(1)} MB, ${tally.records.toLocaleString("en")} records`);
  const timer = setInterval(redraw, REDRAW_MILLISECONDS);
  try {
    await work();
  } finally {
    clearInterval(timer);
    show("");
  }
}
