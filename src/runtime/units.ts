// Compiled code reads about a fifth faster from a typed array than from a string, since V8 asks at every
// `charCodeAt` how the string is stored. So it reads a copy of the input's UTF-16 units, where the host can make
// one natively. Beyond the copy, which may be empty, it reads the string.

export const NO_UNITS: Uint16Array = new Uint16Array(0);

/** A longer text is not copied, which bounds the memory that a copy takes. */
const MOST_UNITS = 2 ** 24;

type Writer = (this: Uint16Array, text: string) => void;

/** Node's own way to copy a string. It is tried first, since other hosts have other kinds of `Buffer`, or none. */
function findWriter(): Writer | undefined {
  try {
    const write: Writer = Reflect.get(globalThis, "Buffer").prototype.ucs2Write;
    const trial = new Uint16Array(1);
    write.call(trial, "\u0102");
    return trial[0] === 0x102 ? write : undefined;
  } catch {
    return undefined;
  }
}

const writeUnits = findWriter();

/** An array that starts with the units of `text`, or else an empty one. It is `spare` if that has room. */
export function copyUnits(text: string, spare: Uint16Array): Uint16Array {
  if (!writeUnits || text.length > MOST_UNITS) return NO_UNITS;
  const units = spare.length < text.length ? new Uint16Array(text.length) : spare;
  writeUnits.call(units, text);
  return units;
}
