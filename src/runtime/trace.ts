import { quoteText } from "./message.js";
import { splitsPair } from "./position.js";
import { cursorOf, positionAt, type Run } from "./run.js";

export function traceEntry(run: Run, name: string, pos: number): void {
  const ahead = run.input.slice(pos, pos + (splitsPair(run.input, pos + 16) ? 17 : 16));
  traceLine(run, `> ${name} at`, pos, ` ${quoteText(ahead)}`);
  run.traceDepth++;
}

/** `end` is where the parser stopped, or `~pos` if it failed at `pos`. */
export function traceExit(run: Run, name: string, end: number): void {
  run.traceDepth--;
  traceLine(run, `< ${name} ${end < 0 ? "failed at" : "matched to"}`, cursorOf(end), "");
}

function traceLine(run: Run, event: string, pos: number, detail: string): void {
  const { line, column } = positionAt(run, pos);
  // Through globalThis, so that this type-checks with neither DOM nor Node types.
  const host = globalThis as unknown as { console: { error(text: string): void } };
  host.console.error(`${"  ".repeat(run.traceDepth)}${event} ${line}:${column}${detail}`);
}
