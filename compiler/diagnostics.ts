import { isAbsolute, relative } from "node:path";
import type { ts } from "ts-morph";
import { showPlace, type Place } from "../src/core/site.js";

/** Something that the compiler has to say about a grammar. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** The fault and the way out, without the place. */
  readonly reason: string;
  readonly place: Place;
  /** Other places that matter, such as the rules of a cycle. */
  readonly related: readonly Place[];
}

/** A warning about one place. */
export function warningAt(place: Place, reason: string, related: readonly Place[] = []): Diagnostic {
  return { severity: "warning", reason, place, related };
}

/** A fault that stops the build. */
export class BuildError extends Error {
  override readonly name = "BuildError";
  readonly diagnostic: Diagnostic;
  /** The files that had been read, when it is loading that failed. */
  dependencies: readonly string[] = [];

  constructor(reason: string, place: Place, related: readonly Place[] = []) {
    const diagnostic = { severity: "error", reason, place, related } as const;
    super(formatDiagnostic(diagnostic));
    this.diagnostic = diagnostic;
  }
}

/** `file:line:column: severity: reason`, with paths under the working directory made relative. */
export function formatDiagnostic({ severity, reason, place, related }: Diagnostic): string {
  const show = (each: Place): string => showPlace({ ...each, file: shortPath(each.file) });
  return [`${show(place)}: ${severity}: ${reason}`, ...related.map((each) => `  → ${show(each)}`)].join("\n");
}

/** A path for a message: relative, if the file is under the working directory. */
export function shortPath(file: string): string {
  const path = relative(process.cwd(), file);
  return path.startsWith("..") || isAbsolute(path) ? file : path;
}

/** The place for a fault that has no better one. */
export const startOf = (file: string): Place => ({ file, line: 1, column: 1 });

/** The place of an offset in a file. */
export function placeAt(source: ts.SourceFile, position: number): Place {
  const { line, character } = source.getLineAndCharacterOfPosition(position);
  return { file: source.fileName, line: line + 1, column: character + 1 };
}
