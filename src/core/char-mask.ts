/**
 * What can come next in the input, as bits: one for each ASCII character, one for all other characters,
 * and one for the end. Small enough for exact set algebra, and enough to dispatch on.
 */
export type CharMask = bigint;

export const NONE: CharMask = 0n;
export const WIDE: CharMask = 1n << 128n;
export const END: CharMask = 1n << 129n;
export const ASCII: CharMask = WIDE - 1n;
export const ANY_CHAR: CharMask = ASCII | WIDE;
export const ALL: CharMask = ANY_CHAR | END;

/** The bit for a character's code, or for -1, which is the end of input. */
export function maskOf(code: number): CharMask {
  return code < 0 ? END : code < 128 ? 1n << BigInt(code) : WIDE;
}

export function asciiWhere(test: (char: string) => unknown): CharMask {
  let mask = NONE;
  for (let code = 0; code < 128; code++) if (test(String.fromCharCode(code))) mask |= maskOf(code);
  return mask;
}

export function asciiCodes(mask: CharMask): number[] {
  const bits = (mask & ASCII).toString(2);
  const codes: number[] = [];
  for (let code = 0; code < bits.length; code++) if (bits[bits.length - 1 - code] === "1") codes.push(code);
  return codes;
}

/** Sorted codes as inclusive ranges. */
export function rangesOf(codes: readonly number[]): [number, number][] {
  const ranges: [number, number][] = [];
  for (const code of codes) {
    const last = ranges.at(-1);
    if (last?.[1] === code - 1) last[1] = code;
    else ranges.push([code, code]);
  }
  return ranges;
}
