// `parts.join("")`, done as the parts are read.

/** The text so far, or the parts that are still to be joined. */
type Joining = string | unknown[];

/** Past this length, appending makes a tree of strings that is many times the size of its text. */
const LONGEST_APPENDED = 256;

/** Only a string can be added at once: turning anything else into text might run code, or throw. */
export function addPart(joining: Joining, part: unknown): Joining {
  if (typeof joining !== "string") {
    joining.push(part);
    return joining;
  }
  return typeof part === "string" && joining.length < LONGEST_APPENDED ? joining + part : [joining, part];
}

export function joinParts(joining: Joining): string {
  return typeof joining === "string" ? joining : joining.join("");
}

export function characterOf(code: number): string {
  return code > 0xffff ? String.fromCodePoint(code) : String.fromCharCode(code);
}
