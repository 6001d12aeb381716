// Diagnostics in the form that bundlers show with their place.
import { readFileSync } from "node:fs";
import type { UnpluginMessage } from "unplugin";
import type { Place } from "../../src/core/site.js";
import { formatDiagnostic, type Diagnostic } from "../diagnostics.js";
import { statOf } from "../paths.js";

/** The text names the place too, since that is all that webpack shows. */
export function toMessage(diagnostic: Diagnostic): UnpluginMessage & { frame: string } {
  const { place } = diagnostic;
  const loc = { ...place, column: place.column - 1 };
  return { message: formatDiagnostic(diagnostic), id: place.file, loc, frame: codeFrameAt(place) };
}

/** The line of a place, with a caret under it. */
function codeFrameAt({ file, line, column }: Place): string {
  const text = statOf(file)?.isFile() ? readFileSync(file, "utf8").split(/\r\n?|\n/)[line - 1] : undefined;
  if (text === undefined) return "";
  const margin = `${line} | `;
  return `${margin}${text}\n${(margin + text.slice(0, column - 1)).replace(/[^\t]/g, " ")}^`;
}
