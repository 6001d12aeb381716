// The values that every program can name without importing them.
import { runInNewContext } from "node:vm";

/** The globals of the language itself, as opposed to those of a host. */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set(
  runInNewContext("Object.getOwnPropertyNames(globalThis)") as string[],
);

/** The globals of Node that a callback may well use. */
export const HOST_GLOBALS = [
  "Buffer",
  "TextDecoder",
  "TextEncoder",
  "URL",
  "URLSearchParams",
  "atob",
  "btoa",
  "structuredClone",
  "performance",
  "process",
];

const paths = new Map<unknown, string>([[globalThis, "globalThis"]]);

function record(entries: [string, unknown][], depth: number): void {
  const fresh = entries.filter(([path, value]) => {
    const isNew = (Object(value) === value || typeof value === "symbol") && !paths.has(value);
    return isNew && paths.set(value, path);
  });
  if (depth === 0) return;
  const members = fresh.flatMap(([path, owner]) =>
    Object.entries(Object.getOwnPropertyDescriptors(owner))
      .filter(([key]) => /^[a-z]\w*$/i.test(key))
      .map(([key, { value }]): [string, unknown] => [`${path}.${key}`, value]),
  );
  record(members, depth - 1);
}

// Before any grammar runs, so that what one adds is not mistaken for a built-in.
record(
  [...STANDARD_GLOBALS, ...HOST_GLOBALS].map((name) => [name, Reflect.get(globalThis, name)]),
  2,
);

/** Each global or part of one, with its path. */
export const builtIns = (): ReadonlyMap<unknown, string> => paths;

/** An expression such as `Math.abs`, if the value is a global or part of one. */
export const globalPath = (value: unknown): string | undefined => paths.get(value);

/** Whether a value is a function that is reached as a member of a global. */
export const isGlobalMethod = (value: unknown): boolean =>
  typeof value === "function" && globalPath(value)?.includes(".") === true;
