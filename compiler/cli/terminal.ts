// What the commands say, and how they end.
import { styleText } from "node:util";
import type { ParseError } from "../../src/runtime/result.js";
import { formatDiagnostic, shortPath, type Diagnostic } from "../diagnostics.js";

/** The exit codes: all is well; the grammar, the input or an output is at fault; the call is wrong. */
export const EXIT = { ok: 0, fault: 1, usage: 2 } as const;
/** One of `EXIT`. */
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Arguments that make no sense. */
export class UsageError extends Error {
  constructor(reason: string) {
    super(`error: ${reason}`);
  }
}

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
};

/** A file that cannot be read or written as it should be. */
export class FileError extends Error {
  constructor(file: string, cause: unknown) {
    const { code = "" } = cause as NodeJS.ErrnoException;
    const reason = REASONS[code] ?? (cause instanceof Error ? cause.message : cause);
    super(`${shortPath(file) || "."}: error: ${String(reason)}`);
  }
}

/** In colour only if standard error is a terminal that wants it: Node reads NO_COLOR and FORCE_COLOR. */
function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return styleText(style, text, { stream: process.stderr });
}

/** Prints a message that has `error:` or `warning:` after its place, if it has a place. */
export function complain(message: string): void {
  const highlight = (_: string, place: string, severity: string): string =>
    (place && paint("bold", place)) + paint(severity === "error:" ? "red" : "yellow", severity);
  console.error(message.replace(/^(.*?)\b(error:|warning:)/, highlight));
}

/** Prints the compiler's errors and warnings. */
export function reportDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) complain(formatDiagnostic(diagnostic));
}

/** Prints what is wrong with an input. `reword` puts the advice in terms of the command's flags. */
export function reportParseErrors(errors: readonly ParseError[], reword: (message: string) => string): void {
  const highlight = ({ message }: ParseError): string =>
    reword(message)
      .replace(/^(.*?:\d+:\d+:)(.*)/, (_, place, cause) => paint("bold", place) + paint("red", cause))
      .replace(/(?<=^ +\| +)\^+$/m, (caret) => paint("red", caret));
  console.error(errors.map(highlight).join("\n\n"));
}
