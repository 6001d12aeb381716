// What a tolerant parser knows of the rules that it is in the middle of.

/** A place in a grammar, from which the rest of one sequence or loop is still to be read. */
export interface Point {
  /** A trial goes on from here with the parser of this id, and then from any `next`. */
  readonly parserId: number;
  readonly next: Point | undefined;
  /** Set in a loop, where the trial runs that parser for as long as it consumes. */
  readonly repeats?: boolean;
  /**
   * The flags below for each next character, as one digit each: the low bits of a digit's code are its value.
   * The ASCII characters come first, then `NON_ASCII` and `END_OF_TEXT`.
   */
  readonly flags: string;
  /** What settles `MAY_START`. */
  readonly words: readonly string[];
  readonly patterns: readonly RegExp[];
  /** For an error here. */
  readonly expected: readonly string[];
  readonly messages: readonly string[];
  /** Whether the rest is content with nothing. */
  readonly isOptional: boolean;
}

const NON_ASCII = 128;
const END_OF_TEXT = 129;

// The flags of a character.
/** The rest starts with it. */
export const STARTS = 1;
/** The rest starts with it if one of the point's words or patterns matches. */
export const MAY_START = 2;
/** The rest may match before it and consume nothing, so the frame outside has a say. */
export const PASSES = 4;

/** A point that the parser will come back to. Frames are immutable lists, so backtracking costs nothing. */
export interface RecoveryFrame {
  readonly point: Point;
  /** Where its sequence began, or -1 if that has surely consumed something. */
  readonly start: number;
  readonly depth: number;
  readonly outer: RecoveryFrame | undefined;
}

/** A frame with none outside it. */
export const rootFrame = (point: Point): RecoveryFrame => ({ point, start: -1, depth: 0, outer: undefined });

/**
 * The innermost frame that could go on with the text at `index`. Where it cannot tell, it says that one could,
 * so only a certain error gives `undefined`.
 */
export function frameThatGoesOn(
  innermost: RecoveryFrame,
  input: string,
  index: number,
): RecoveryFrame | undefined {
  const column = index < input.length ? Math.min(input.charCodeAt(index), NON_ASCII) : END_OF_TEXT;
  for (let frame: RecoveryFrame | undefined = innermost; frame; frame = frame.outer) {
    const flags = frame.point.flags.charCodeAt(column);
    if (flags & STARTS || (flags & MAY_START && startsAt(frame.point, input, index))) return frame;
    // A sequence that has consumed nothing only misses, and some other alternative may match.
    if (!(flags & PASSES)) return frame.start === index ? frame : undefined;
  }
  return innermost;
}

function startsAt({ words, patterns }: Point, input: string, index: number): boolean {
  const code = input.charCodeAt(index);
  for (const word of words) if (word.charCodeAt(0) === code && input.startsWith(word, index)) return true;
  for (const pattern of patterns) {
    pattern.lastIndex = index;
    if (pattern.test(input)) return true;
  }
  return false;
}

/** The points whose first tokens could all come next. */
export function openPoints(innermost: RecoveryFrame | undefined): Point[] {
  const points: Point[] = [];
  for (let frame = innermost; frame; frame = frame.point.isOptional ? frame.outer : undefined)
    points.push(frame.point);
  return points;
}
