import { pieces, type Random } from "./random.js";

const lines = (make: (random: Random) => string) => (size: number) => `${pieces(size, make).join("\n")}\n`;

/** Reals of up to 17 digits. */
export const longReals = lines((random) => String(random.real(-1000, 1000)));

/** Integers and short reals, with an exponent now and then. */
export const measurements = lines((random) => {
  if (random.chance(0.4)) return String(random.integer(0, 100_000));
  const value = random.real(-500, 500);
  return random.chance(0.05) ? value.toExponential(4) : value.toFixed(random.integer(1, 6));
});

export const hexadecimals = lines(
  (random) => `0x${random.integer(0, 16 ** random.integer(2, 8) - 1).toString(16)}`,
);

export const binaries = lines(
  (random) => `0b${random.integer(0, 2 ** random.integer(4, 32) - 1).toString(2)}`,
);

export const separated = lines((random) => {
  const whole = String(random.integer(1000, 10 ** random.integer(4, 9))).replace(/\B(?=(\d{3})+$)/g, "_");
  return random.chance(0.5) ? whole : `${whole}.${random.integer(100, 999)}_${random.integer(1, 999)}`;
});

/** Reals with the six to nine digits that a float32 is printed with. */
export const singles = lines((random) => random.real(-1000, 1000).toPrecision(random.integer(6, 9)));
