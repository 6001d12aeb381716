// `Object.fromEntries(entries)`, done as the entries are read.
import { peek } from "./match.js";
import type { Run } from "./run.js";

type Entry = [key: unknown, value: unknown];

/** The object so far, or the entries that are still to be put in one. */
type Filling = Record<string, unknown> | Entry[];

/** Only a plain key can be added at once: turning another into text might run code, or throw. */
export function addEntry(filling: Filling, key: unknown, value: unknown): Filling {
  if (Array.isArray(filling)) {
    filling.push([key, value]);
    return filling;
  }
  if (typeof key === "string" && key !== "__proto__") {
    try {
      filling[key] = value;
      return filling;
    } catch {
      // Object.prototype is frozen, and has this key.
    }
  }
  return [...Object.entries(filling), [key, value]];
}

export function addPair(filling: Filling, pair: Entry): Filling {
  return addEntry(filling, pair[0], pair[1]);
}

export function finishObject(filling: Filling): object {
  return Array.isArray(filling) ? Object.fromEntries(filling) : filling;
}

const RECENT_KEYS: string[] = Array(1024).fill("");
let keyMisses = 0;

/**
 * `input.slice(start, end)`, for text that will be a key. A repeated key comes back as the engine's own
 * unique copy, which saves making a string and looking it up in the engine's table.
 */
export function keyAt(run: Run, input: string, start: number, end: number): string {
  const length = end - start;
  if (length < 1 || length > 64) return input.slice(start, end);
  const middle = peek(run, start + (length >> 1));
  const slot = (length * 977 + peek(run, start) * 131 + middle * 29 + peek(run, end - 1)) & 1023;
  const recent = RECENT_KEYS[slot]!;
  if (recent.length === length) {
    let same = 0;
    while (same < length && recent.charCodeAt(same) === peek(run, start + same)) same++;
    if (same === length) return recent;
  }
  const key = input.slice(start, end);
  // The unique copy holds no reference to the input, but is slow to get: a common key soon has its turn.
  return ++keyMisses & 31 ? key : (RECENT_KEYS[slot] = Object.keys({ [key]: 0 })[0]!);
}
