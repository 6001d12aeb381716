// What the random grammars import. Every engine gets this one instance, so all write to the same log.

export const recording = {
  log: [] as string[],
  /** How much more work a parse may do. It is finite only while inputs are being tried out. */
  fuel: Infinity,
};

export class OutOfFuel extends Error {}

export function burn(amount: number): true {
  if ((recording.fuel -= amount) < 0) throw new OutOfFuel();
  return true;
}

/** All that a program could tell of a value: the order of keys, prototypes, holes, -0 and shared parts. */
export function show(value, seen = new Map<unknown, number>()): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (seen.has(value)) return `#${seen.get(value)}`;
  seen.set(value, seen.size);
  const fields = Object.keys(value).map((key, index) => {
    const field = Object.getOwnPropertyDescriptor(value, key)!;
    const shown = field.get ? "getter" : show(field.value, seen);
    return Array.isArray(value) && key === String(index) ? shown : `${key}: ${shown}`;
  });
  if (Array.isArray(value))
    return `[${fields.join(", ")}]${fields.length < value.length ? value.length : ""}`;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Box.prototype || prototype === Float64Array.prototype)
    fields.unshift(prototype.constructor.name);
  else if (prototype !== Object.prototype) fields.unshift(`inherits ${show(prototype, seen)}`);
  return `{${fields.join(", ")}}`;
}

/** A pure number that depends on all of a value. */
export function weigh(value): number {
  const { length } = show(value);
  burn(length / 20);
  return length;
}

/** Logs a call, with the value as it is at this moment, and hands the value on. */
export function note<T>(tag: unknown, value?: T): T | undefined {
  const line = `${tag}: ${show(value)}`;
  burn(line.length / 20);
  recording.log.push(line);
  return value;
}

export class Box {
  constructor(public value: unknown) {}
}

export const IMPORTED = { value: "imported", length: 2 };
