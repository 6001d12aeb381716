// The spelling of values that need no declaration.
import { isIdentifier, stringLiteral } from "../../string-literal.js";

const LINE_WIDTH = 100;

/** Code for a value with no identity, safe as any operand. */
export function primitiveText(value: unknown): string | undefined {
  switch (typeof value) {
    case "string":
      return stringLiteral(value);
    case "number":
      return Object.is(value, -0) ? "(-0)" : value < 0 ? `(${value})` : String(value);
    case "bigint":
      return value < 0 ? `(${value}n)` : `${value}n`;
    case "symbol": {
      const key = Symbol.keyFor(value);
      return key === undefined ? undefined : `Symbol.for(${stringLiteral(key)})`;
    }
    default:
      return Object(value) === value ? undefined : String(value);
  }
}

const isIndex = (key: string): boolean => /^(0|[1-9]\d{0,8})$/.test(key);

/** `.key` or `[key]`. */
export function accessText(key: unknown, code: (value: unknown) => string): string {
  if (typeof key !== "string") return `[${code(key)}]`;
  return isIdentifier(key) ? `.${key}` : `[${isIndex(key) ? key : code(key)}]`;
}

/** A key in an object literal, where a bare `__proto__` would set the prototype. */
export function keyText(key: string | symbol, code: (value: unknown) => string): string {
  if (typeof key === "symbol" || key === "__proto__") return `[${code(key)}]`;
  return isIdentifier(key) || isIndex(key) ? key : code(key);
}

/** Items between brackets, on as few lines as fit. */
export function listText(open: "[" | "{", items: readonly string[]): string {
  const close = open === "[" ? "]" : "}";
  const oneLine = items.join(", ");
  if (oneLine.length <= LINE_WIDTH)
    return open === "{" && oneLine ? `{ ${oneLine} }` : `${open}${oneLine}${close}`;
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length < LINE_WIDTH)
      lines[lines.length - 1] = `${last} ${item},`;
    else lines.push(`${item},`);
  }
  return `${[open, ...lines].join("\n").replaceAll("\n", "\n  ")}\n${close}`;
}
