/** A string literal that is safe in a comment and in a `<script>` element too. */
export function stringLiteral(text: string): string {
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\p{Bidi_Control}]|<(?=[/!])|(?<=\*)\//gu,
    escape,
  );
  if (!text.includes('"') || text.includes("'")) return json;
  return `'${json.slice(1, -1).replace(/\\(.)/g, (all, char) => (char === '"' ? char : all))}'`;
}

/** Whether text has the form of a name. A keyword does too. */
export const isIdentifier = (text: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

/** A name as it is if it can be, and otherwise quoted, as a key or an export may be. */
export const nameOrLiteral = (name: string): string => (isIdentifier(name) ? name : stringLiteral(name));
