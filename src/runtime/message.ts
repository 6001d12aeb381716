import type { ParseError } from "./result.js";
import type { Note, Run } from "./run.js";

const DOUBLE_WIDTH =
  /[\p{EPres}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]|\ufe0f/u;
/** What a terminal draws as one: a flag, or a character with its marks and joined emoji. */
const GLYPH = /\p{RI}{2}|.(?:[\p{M}\p{EMod}\u200c]|\u200d\p{ExtPict}?)*/gsu;

/** Text in double quotes, with escapes for what cannot be seen. */
export function quoteText(text: string): string {
  return JSON.stringify(text).replace(/[\p{C}\p{Z}]/gu, escapeInvisible);
}

function escapeInvisible(char: string): string {
  const hex = char.codePointAt(0)!.toString(16);
  return char === " " ? char : hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`;
}

/** What is most often missing: a closer or a separator. */
const CLOSER = /^"[)\]}>,;:]"$|^"?end\b/;

/** "a", "a or b", "a, b or c". A long list keeps its closers and its end, where words and labels sort. */
export function listChoices(items: readonly string[]): string {
  let surplus = items.length - 12;
  const shown = items.filter((item) => CLOSER.test(item) || surplus-- <= 0);
  const last = items.length > shown.length ? `${items.length - shown.length} more` : shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} or ${last}` : `${last}`;
}

/** The parts of a message. `found` is how it speaks of `token`. */
export interface Draft {
  readonly token: string;
  expected: readonly string[];
  found: string;
  remarks: string[];
}

export function formatMessage(error: ParseError, run: Run, index: number, notes?: readonly Note[]): string {
  const { line, column } = error;
  // The line on each side of the place, cut to a window of whole characters.
  const passed = [...run.input.slice(Math.max(run.begin, index - 130), index)];
  const shown = column > 1 ? passed.slice(-Math.min(column - 1, 60)) : [];
  const before = (shown.length < column - 1 ? "…" : "") + printable(shown.join(""));
  const [, after, more] = /^([^\r\n]{0,60}[\udc00-\udfff]?)([^\r\n])?/.exec(
    run.input.slice(index, index + 62),
  )!;
  const length = error.end - error.offset;
  const token = after!.slice(0, length) || (error.found ?? "");

  const quoted = token ? quoteText(token.length < length ? `${token}…` : token) : "end of input";
  const draft: Draft = { token, expected: error.expected, found: quoted, remarks: [...error.messages] };
  if (notes) run.reword?.(draft, notes, run);
  const { expected, found, remarks } = draft;
  const cause =
    expected.length > 0
      ? `expected ${listChoices(expected)}, found ${found}`
      : (remarks.shift() ?? `unexpected ${found}`);
  if (token === "\0" || token === "\ufffd") {
    remarks.push(
      "the text may have been decoded wrongly: pass the file's bytes, and check the option encoding",
    );
  }
  const gutter = gutterFor(line);
  const excerpt = `${line} | ${before}${printable(after!)}${more ? "…" : ""}`.trimEnd();
  const underline = `${gutter} | ${cover(before, " ")}${cover(token, "^") || "^"}`;
  const message = `${run.source ?? "input"}:${line}:${column}: ${cause}\n ${excerpt}\n ${underline}`;
  return [message, ...remarks].join(remarkStart(line));
}

const gutterFor = (line: number): string => " ".repeat(`${line}`.length);

/** What stands before each remark in the message of an error on this line. */
export const remarkStart = (line: number): string => `\n ${gutterFor(line)} = `;

/** One mark for each cell that the text takes in a terminal. */
function cover(text: string, mark: string): string {
  return text.replace(GLYPH, (glyph) => (DOUBLE_WIDTH.test(glyph) ? mark + mark : mark));
}

/** The input must not steer the terminal, or reorder the text around it. */
function printable(text: string): string {
  return text
    .replace(/\t/g, "    ")
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\u200b\ufeff]/gu, "\u00b7");
}
