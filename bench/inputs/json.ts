import { pieces, type Random } from "./random.js";

function record(random: Random, id: number): unknown {
  return {
    id,
    name: random.words(2, 3),
    email: `${random.word()}${random.integer(1, 9999)}@example.com`,
    active: random.chance(0.7),
    balance: random.integer(-50_000, 900_000) / 100,
    created: random.timestamp(),
    tags: random.several(0, 5, () => random.word()),
    address: {
      street: `${random.integer(1, 200)} ${random.words(1, 2)}`,
      postcode: random.integer(10_000, 99_999),
    },
    manager: random.chance(0.5) ? null : random.integer(0, id),
    note: random.words(3, 25) + (random.chance(0.2) ? `\n"${random.word()}" café` : ""),
  };
}

/** Indented objects with the same keys, as a web service sends them. */
export function records(size: number): string {
  return `[\n${pieces(size, (random, id) => JSON.stringify(record(random, id), null, 2)).join(",\n")}\n]`;
}

/** The same objects, one to a line. */
export function recordLines(size: number): string {
  return `${pieces(size, (random, id) => JSON.stringify(record(random, id))).join("\n")}\n`;
}

/** Pairs of full-precision reals, with no white space, as in a map. */
export function coordinates(size: number): string {
  const ring = (random: Random): string =>
    JSON.stringify(random.several(4, 60, () => [random.real(-180, 180), random.real(-90, 90)]));
  return `{"type":"Polygon","coordinates":[${pieces(size, ring).join(",")}]}`;
}

const ESCAPES = ["\\n", "\\t", '\\"', "\\\\", "\\/", "\\u00e9", "\\u4e2d"];

/** One string, in which four characters in five are escaped. */
export function escapes(size: number): string {
  const character = (random: Random): string => (random.chance(0.8) ? random.pick(ESCAPES) : "a");
  return `"${pieces(size, (random) => random.several(100, 100, () => character(random)).join("")).join("")}"`;
}

/** Exactly 100 bytes. */
export const MESSAGE =
  '{"id":48213,"method":"orders.update","params":{"price":19.95,"tags":["sale","new"],"urgent":false}}\n';
