import { strictDecoder, undecodable } from "../runtime/decode.js";

/** Bytes that cannot be decoded. They take the place of one character. */
export interface BadBytes {
  readonly message: string;
  /** Whether nothing after it can be decoded. */
  readonly isFinal: boolean;
}

/** Some decoded text, or the bad bytes between two such. */
export type TextOrBadBytes = string | BadBytes;

/** Decodes the next bytes of a stream, however they are cut. */
export type ByteDecoder = (bytes: Uint8Array, isLast: boolean) => TextOrBadBytes[];

/** An empty chunk. */
export const NO_BYTES: Uint8Array = new Uint8Array();

/** A copy, since a source may fill the same buffer again. */
export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** A decoder for one stream in this encoding. */
export function byteDecoder(label: string): ByteDecoder {
  return strictDecoder(label).encoding === "utf-8" ? utf8Decoder() : statefulDecoder(label);
}

/** Carries a split character over itself, since Node's decoder is far slower when told to stream. */
function utf8Decoder(): ByteDecoder {
  const decoder = strictDecoder("utf-8");
  let carried = NO_BYTES;
  return (fresh, isLast) => {
    const bytes = carried.length > 0 ? concat(carried, fresh) : fresh;
    const whole = isLast ? bytes : bytes.subarray(0, bytes.length - unfinishedLength(bytes));
    carried = concat(NO_BYTES, bytes.subarray(whole.length));
    try {
      return [decoder.decode(whole)];
    } catch {
      return salvageUtf8(whole);
    }
  };
}

/** How many of the last bytes begin a UTF-8 sequence that they do not finish. */
function unfinishedLength(bytes: Uint8Array): number {
  for (let length = 1; length <= Math.min(3, bytes.length); length++) {
    // A sequence's first byte has as many leading ones as the sequence has bytes. Each later byte has one.
    const leadingOnes = Math.clz32(~bytes[bytes.length - length]! << 24);
    if (leadingOnes !== 1) return leadingOnes > length ? length : 0;
  }
  return 0;
}

/** A lenient decoder marks each bad sequence with U+FFFD, so any that the bytes really spell are taken out first. */
function salvageUtf8(bytes: Uint8Array): TextOrBadBytes[] {
  const ENCODED_FFFD = "\xef\xbf\xbd";
  const lenient = new TextDecoder("utf-8", { ignoreBOM: true });
  const bad = { message: undecodable("utf-8"), isFinal: false };
  const pieces: TextOrBadBytes[] = [];
  let from = 0;
  for (const { length } of strictDecoder("binary").decode(bytes).split(ENCODED_FFFD)) {
    if (from > 0) pieces.push("\ufffd");
    for (const text of lenient.decode(bytes.subarray(from, from + length)).split("\ufffd"))
      pieces.push(text, bad);
    // Bad bytes stand between the texts, and not after the last.
    pieces.pop();
    from += length + ENCODED_FFFD.length;
  }
  return pieces;
}

/** A decoder that throws loses its state and does not say where, so a second one follows a step behind. */
function statefulDecoder(label: string): ByteDecoder {
  const [leader, follower] = [strictDecoder(label), strictDecoder(label)];
  const bad = { message: undecodable(leader.encoding), isFinal: true };
  return (bytes, isLast) => {
    try {
      leader.decode(bytes, { stream: !isLast });
      return [follower.decode(bytes, { stream: !isLast })];
    } catch {
      let text = "";
      try {
        for (const byte of bytes) text += follower.decode(Uint8Array.of(byte), { stream: true });
      } catch {
        // This is the bad byte.
      }
      return [text, bad];
    }
  };
}
