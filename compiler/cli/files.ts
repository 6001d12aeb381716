// Reading inputs, and writing outputs with care for what is already there.
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import writeFileAtomic from "write-file-atomic";
import { FileError } from "./terminal.js";

/** A text to parse, and its name in errors. */
export interface Input {
  readonly source: string;
  readonly bytes: Uint8Array;
}

/** Reads a file, or for `-` standard input. */
export async function readInput(file: string): Promise<Input> {
  const source = file === "-" ? "stdin" : file;
  try {
    return { source, bytes: await (file === "-" ? buffer(process.stdin) : readFile(file)) };
  } catch (error) {
    throw new FileError(source, error);
  }
}

/** A file to write. Its text opens with `signature`, as every earlier version did. */
export interface Output {
  readonly file: string;
  readonly text: string;
  readonly signature: string;
}

function inFile<T>(file: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new FileError(file, error);
  }
}

/** A checkout may have changed the line ends, so those do not count. */
const normalised = (text: string): string => text.replaceAll("\r\n", "\n");

const presentText = (file: string): string | undefined =>
  existsSync(file) ? inFile(file, () => normalised(readFileSync(file, "utf8"))) : undefined;

/** The outputs that are not as they should be, each with the text that it has now. */
export function staleAmong(outputs: readonly Output[]): (Output & { old: string | undefined })[] {
  return outputs
    .map((output) => ({ ...output, old: presentText(output.file) }))
    .filter(({ old, text }) => old !== normalised(text));
}

/** Writes those that are stale, each through a rename; or none, if one of them is somebody else's file. */
export function writeOutputs(outputs: readonly Output[]): void {
  const stale = staleAmong(outputs);
  const foreign = stale.find(({ old, signature }) => old && !old.startsWith(signature));
  if (foreign) {
    const reason = "Chervil did not generate this file, so it is left alone. Choose another with -o.";
    throw new FileError(foreign.file, reason);
  }
  for (const { file, text } of stale) {
    inFile(file, () => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileAtomic.sync(file, text);
    });
  }
}
