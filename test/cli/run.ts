import { join } from "node:path";
import { format } from "node:util";
import { vi } from "vitest";
import { main } from "../../compiler/cli/index.js";
import { project } from "../support/compile.js";

/** Runs the command line in this process. */
export async function run(...args: string[]) {
  const out = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).flatMap((stream) => [
    vi.spyOn(process[stream], "write").mockImplementation((text, done?: unknown) => {
      out[stream] += String(text);
      if (typeof done === "function") done();
      return true;
    }),
    vi
      .spyOn(console, stream === "stdout" ? "log" : "error")
      .mockImplementation((...parts) => void (out[stream] += `${format(...parts)}\n`)),
  ]);
  vi.stubEnv("FORCE_COLOR", "0");
  try {
    const status = await main(args);
    return { status, stdout: out.stdout.trimEnd(), stderr: out.stderr.trimEnd() };
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}

/** A project with these files, as a function from a name to its path. */
export function filesAt(files: Record<string, string>) {
  const folder = project(files);
  return (name: string) => join(folder, name);
}

export const DIGIT = 'import { digit } from "chervil";\nexport const p = digit.map(Number);';

export const SUM = `import { char, chainLeft, digit, recursive } from "chervil";
const number = digit.many1().text().map(BigInt);
export const sum = recursive((self) =>
  chainLeft(number.or(self.between(char("("), char(")"))), char("/").as((a, b) => a / b)));`;
