// A parser's value, whatever it is made of.
import { element } from "./dom.js";
import { quoted, type Row } from "./outline.js";

export function valueRow(value: unknown, key?: string, holders: readonly unknown[] = []): Row {
  const label = key === undefined ? [] : [element("span", "key", `${key}: `)];
  const leaf = (style: string, text: string): Row => ({
    heading: element("span", "", ...label, element("span", style, text)),
    size: 0,
    child: () => undefined!,
  });
  if (typeof value === "string") return leaf("string", quoted(value));
  if (typeof value === "number") return leaf("number", Object.is(value, -0) ? "-0" : String(value));
  if (typeof value === "bigint") return leaf("number", `${value}n`);
  if (typeof value === "function") return leaf("note", `function ${value.name}`);
  if (typeof value !== "object" || value === null) return leaf("keyword", String(value));
  if (value instanceof RegExp) return leaf("string", String(value));
  if (value instanceof Date) return leaf("number", value.toJSON() ?? "Invalid Date");
  if (holders.includes(value)) return leaf("note", "(a value that holds this one)");

  const entries = entriesOf(value);
  const { name = "Object" } = (Object.getPrototypeOf(value)?.constructor ?? {}) as { name?: string };
  // A node of a syntax tree is best known by its tag.
  const [, tag] =
    entries.find(([field, each]) => /^(type|kind)$/.test(field) && typeof each === "string") ?? [];
  const title = tag ?? (Symbol.iterator in value ? `${name}(${entries.length})` : name);
  return {
    ...leaf(tag ? "rule" : "note", String(title)),
    size: entries.length,
    child: (index) => valueRow(entries[index]![1], entries[index]![0], [...holders, value]),
  };
}

function entriesOf(value: object): [string, unknown][] {
  if (value instanceof Map) return [...value].map(([key, each]) => [String(key), each]);
  return Object.entries(value instanceof Set ? [...value] : value);
}
