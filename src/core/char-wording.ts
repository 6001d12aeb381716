// What an error says that a set of characters expects.
import { listChoices, quoteText } from "../runtime/message.js";
import { asciiCodes, NONE, rangesOf, WIDE, type CharMask } from "./char-mask.js";

const MOST_LISTED = 20;

/** A set with the characters beyond ASCII is described by those that it lacks. `undefined` if the list is too long. */
export function describeMask(members: CharMask): readonly string[] | undefined {
  const hasWide = (members & WIDE) !== NONE;
  const listed = describeCodes(asciiCodes(hasWide ? ~members : members));
  if (listed.length > MOST_LISTED) return undefined;
  return hasWide ? anyBut(listed) : listed;
}

export function anyBut(excluded: readonly string[]): readonly string[] {
  return [excluded.length > 0 ? `any character but ${listChoices(excluded)}` : "any character"];
}

/** Three letters or digits in a row read as a range, `a-c`, and so do six of anything else, `"!"-"&"`. */
export function describeCodes(codes: readonly number[]): string[] {
  const text = (code: number): string => String.fromCodePoint(code);
  return rangesOf(codes).flatMap(([first, last]) => {
    const length = last - first + 1;
    const isAlphanumeric = /^[\p{L}\p{N}]+$/u.test(text(first) + text(last));
    if (length >= 3 && isAlphanumeric) return [`${text(first)}-${text(last)}`];
    if (length >= 6) return [`${quoteText(text(first))}-${quoteText(text(last))}`];
    return Array.from({ length }, (_, i) => quoteText(text(first + i)));
  });
}
