/** The fields of an error that programs read. Its wording may improve, and it may gain fields. */
const ERROR_FIELDS = ["kind", "offset", "line", "column", "expected", "found", "messages", "context"];

const fieldsOf = (error) => Object.fromEntries(ERROR_FIELDS.map((field) => [field, error[field]]));

/** A result's value or errors as JSON, with a tag for each value that JSON would lose. */
export function resultText({ ok, value, errors }) {
  return JSON.stringify(ok ? { value } : { errors: errors.map(fieldsOf) }, (_, part) => {
    if (typeof part === "bigint") return `<${part}n>`;
    if (Object.is(part, -0)) return "<-0>";
    if (part === undefined || (typeof part === "number" && !Number.isFinite(part))) return `<${part}>`;
    return part instanceof Uint8Array ? `<bytes ${part.join(" ")}>` : part;
  });
}
