// The library's own functions that the compiler has better code for. A grammar may come from another copy of
// the library, so each carries a tag.
import type { Intrinsic, Term } from "./term.js";

function intrinsic(tag: Intrinsic, name: string, value: unknown): Term {
  return { kind: "value", value, name, intrinsic: tag, isPure: true };
}

/** Adds to a list that nothing else has seen yet. */
export const APPEND = intrinsic("append", "APPEND", (items: unknown[], item: unknown): unknown[] => {
  items.push(item);
  return items;
});

export const SLICE = intrinsic("slice", "SLICE", (input: string, start: number, end: number): string =>
  input.slice(start, end),
);

export const FROM_CODE = intrinsic("character", "FROM_CODE", (code: number): string =>
  code > 0xffff ? String.fromCodePoint(code) : String.fromCharCode(code),
);
