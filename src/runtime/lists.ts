// Most lists are short, and the first `push` to an empty array reserves room for 17 items. So compiled code
// gathers a list as a pair of variables: its length, and `items`, which is nothing while the length is 0,
// the item itself while it is 1, and an array after that. The array may be longer than the list.
import type { Run } from "./run.js";

/**
 * An array literal would do, but once enough of what one literal made has survived, V8 puts the rest straight
 * into the old generation, and parsing runs at half the speed. It keeps no such count for rest parameters.
 */
function listOf(...items: unknown[]): unknown[] {
  return items;
}

/**
 * Adds an item to a list of fewer than three, and returns its new `items`. Later items are stored by index, so the
 * third brings room for eight, filled with zeros that `finishList` takes off.
 */
export function extendList(items: unknown, length: number, item: unknown): unknown {
  if (length === 0) return item;
  if (length === 1) return listOf(items, item);
  const pair = items as unknown[];
  // Only a literal makes an array that holds numbers unboxed.
  if (typeof pair[0] === "number" && typeof item === "number") return [pair[0], pair[1], item, 0, 0, 0, 0, 0];
  return listOf(pair[0], pair[1], item, 0, 0, 0, 0, 0);
}

export function append(items: unknown[], item: unknown): unknown[] {
  items.push(item);
  return items;
}

/** The finished list, as an array. */
export function finishList(items: unknown, length: number): unknown[] {
  if (length === 0) return [];
  if (length === 1) return listOf(items);
  const list = items as unknown[];
  // Setting its length would be much slower.
  while (list.length > length) list.pop();
  return list;
}

const LONG_LIST = 2048;
/** V8 keeps a longer array than this in a slow form, if it gets its length all at once. */
const MOST_RESERVED = 2 ** 24;

/**
 * Growing a long array of numbers can cost half as much as reading them. So this makes room for as many as the
 * input would hold if it went on as it has up to `pos`, within reason.
 */
export function reserveList(run: Run, items: unknown, length: number, pos: number): void {
  const list = items as unknown[];
  if (length < LONG_LIST || list.length > length || typeof list[0] !== "number") return;
  const likely = Math.ceil((1.1 * length * run.input.length) / pos);
  list.length = Math.max(length, Math.min(likely, 8 * length, MOST_RESERVED));
}

/** `finishList`, for one that may have much room left. */
export function finishReserved(items: unknown, length: number): unknown[] {
  if (length >= LONG_LIST) (items as unknown[]).length = length;
  return finishList(items, length);
}
