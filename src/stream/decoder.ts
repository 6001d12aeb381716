import { chooseEncoding, strictDecoder } from "../runtime/decode.js";
import { byteDecoder, concat, NO_BYTES, type ByteDecoder, type TextOrBadBytes } from "./bytes.js";
import { demand } from "./options.js";

/** A larger chunk is read in slices, so that a batch stays small whatever the source. */
const SLICE_SIZE = 2 ** 16;
/** As many bytes as `chooseEncoding` looks at. */
const HEAD_SIZE = 512;
/** Written with one character for each byte. That of UTF-16LE is the start of that of UTF-32LE. */
const BYTE_ORDER_MARKS = ["\xef\xbb\xbf", "\xfe\xff", "\xff\xfe\0\0", "\0\0\xfe\xff"];

/** Turns chunks of text or bytes into text that never ends inside a character. */
export class ChunkDecoder {
  /** What the source sends, once it has sent anything. */
  kind: "strings" | "bytes" | undefined;
  private readonly encoding: string | undefined;
  private highSurrogate = "";
  /** The first bytes, until the encoding is chosen. */
  private head = NO_BYTES;
  private decodeBytes: ByteDecoder | undefined;

  constructor(encoding: string | undefined) {
    // An unknown label is refused before anything is read.
    if (encoding !== undefined) strictDecoder(encoding);
    this.encoding = encoding;
  }

  /** Whether bytes are held back until more of them show their encoding. */
  get isUndecided(): boolean {
    return this.head.length > 0;
  }

  *write(chunk: string | Uint8Array): Generator<TextOrBadBytes> {
    this.checkKind(chunk);
    for (let from = 0; from < chunk.length; from += SLICE_SIZE) {
      if (typeof chunk === "string") yield this.wholeCharacters(chunk.slice(from, from + SLICE_SIZE));
      else yield* this.decode(chunk.subarray(from, from + SLICE_SIZE));
    }
  }

  /** For a source that has gone idle: chooses the encoding by the bytes so far. */
  flush(): TextOrBadBytes[] {
    return this.isUndecided && !isInsideMark(this.head) ? this.decide(false) : [];
  }

  end(): TextOrBadBytes[] {
    return this.isUndecided
      ? this.decide(true)
      : (this.decodeBytes?.(NO_BYTES, true) ?? [this.highSurrogate]);
  }

  private checkKind(chunk: unknown): void {
    const isBytes = ArrayBuffer.isView(chunk) && (chunk as Uint8Array).BYTES_PER_ELEMENT === 1;
    demand(isBytes || typeof chunk === "string", "A chunk must be a string or a Uint8Array", chunk);
    if ((chunk as Uint8Array | string).length === 0) return;
    const kind = isBytes ? "bytes" : "strings";
    if ((this.kind ??= kind) !== kind)
      throw new TypeError(`A source of ${this.kind} cannot go on in ${kind}`);
  }

  private wholeCharacters(fresh: string): string {
    const text = this.highSurrogate + fresh;
    this.highSurrogate = /[\ud800-\udbff]/.exec(fresh.at(-1)!)?.[0] ?? "";
    return text.slice(0, text.length - this.highSurrogate.length);
  }

  private decode(bytes: Uint8Array): TextOrBadBytes[] {
    if (this.decodeBytes) return this.decodeBytes(bytes, false);
    const head = (this.head = concat(this.head, bytes));
    // UTF-16 and UTF-32 with no mark show themselves by their zeros.
    const isPlain = head.length > 1 && !head.includes(0) && !isInsideMark(head);
    return isPlain || head.length >= HEAD_SIZE || this.encoding === "binary" ? this.decide(false) : [];
  }

  private decide(isLast: boolean): TextOrBadBytes[] {
    const { head } = this;
    this.head = NO_BYTES;
    const choice = chooseEncoding(head, this.encoding);
    if ("fault" in choice) return [{ message: choice.fault, isFinal: true }];
    this.decodeBytes = byteDecoder(choice.label);
    return this.decodeBytes(head, isLast);
  }
}

/** Whether more bytes could make these into a byte-order mark. */
function isInsideMark(head: Uint8Array): boolean {
  const start = String.fromCharCode(...head.subarray(0, 4));
  return BYTE_ORDER_MARKS.some((mark) => mark !== start && mark.startsWith(start));
}
