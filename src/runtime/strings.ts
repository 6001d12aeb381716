// `parts.join("")`, done as the parts are read.

/** The text so far, or the parts that are still to be joined. */
type Joining = string | unknown[];

/** Appending makes a tree of strings that is many times the size of its text, so a long text is kept in chunks. */
const CHUNK_LENGTH = 1024;

/** Only a string can be added at once: turning anything else into text might run code, or throw. */
export function addPart(joining: Joining, part: unknown): Joining {
  const isText = typeof part === "string";
  if (typeof joining === "string")
    return isText && joining.length < CHUNK_LENGTH ? joining + part : [joining, part];
  const chunk = joining[joining.length - 1];
  if (typeof chunk !== "string" || !isText) joining.push(part);
  else if (chunk.length < CHUNK_LENGTH) joining[joining.length - 1] = chunk + part;
  else {
    // Any match flattens its subject, which frees the tree while it is still cheap to collect.
    /^/.test(chunk);
    joining.push(part);
  }
  return joining;
}

export function joinParts(joining: Joining): string {
  return typeof joining === "string" ? joining : joining.join("");
}

export function characterOf(code: number): string {
  return code > 0xffff ? String.fromCodePoint(code) : String.fromCharCode(code);
}
