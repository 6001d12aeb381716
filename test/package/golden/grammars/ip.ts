import {
  char,
  choice,
  digit,
  hexDigit,
  lift,
  lookAhead,
  seq,
  string,
  type Either,
  type Parser,
} from "chervil";
import type { Cidr, IpAddress } from "./ip/address.js";

export * from "./ip/address.js";

// Some programs read 010 as octal, so a leading zero is refused, not guessed at.
const decimal = digit
  .many1()
  .text()
  .filter((text) => text.length === 1 || text[0] !== "0", "a number here must not have a leading zero")
  .map(Number);

const byte = decimal.filter((value) => value <= 255, "out of range: a byte is from 0 to 255");
const dot = char(".");
const dottedBytes = seq(byte.skip(dot), byte.skip(dot), byte.skip(dot), byte);
const ifDotted = lookAhead(seq(digit.many1(), dot)).hide();

/** An IPv4 address in dotted decimal: `192.0.2.1`. */
export const ipv4: Parser<IpAddress<4>> = dottedBytes.map((bytes) => ({ version: 4, bytes }));

const groupBytes = hexDigit
  .many1()
  .text()
  .filter((hex) => hex.length <= 4, "a group has at most 4 hexadecimal digits")
  .map((hex) => [parseInt(hex, 16) >> 8, parseInt(hex, 16) & 0xff]);
const groups = choice(ifDotted.next(dottedBytes), groupBytes).sepBy(char(":"), { trailing: "leave" });

/** Joins the groups before and after a `::`, with zeros for those that it stands for. */
function expand([head, tail]: [number[][], number[][] | undefined]): Either<string, IpAddress<6>> {
  const early = tail ? [...head, ...tail.slice(0, -1)] : head.slice(0, -1);
  if (early.some((part) => part.length > 2)) return { ok: false, error: "the dotted part must come last" };
  const [before, after] = [head.flat(), tail?.flat() ?? []];
  const missing = 16 - before.length - after.length;
  if (tail ? missing <= 0 : missing !== 0) {
    return { ok: false, error: 'an IPv6 address has 8 groups, or fewer and one "::"' };
  }
  return { ok: true, value: { version: 6, bytes: before.concat(Array<number>(missing).fill(0), after) } };
}

/** An IPv6 address in any form of RFC 4291: `2001:db8::1`, `::ffff:192.0.2.1`. It has no zone name. */
export const ipv6: Parser<IpAddress<6>> = lookAhead(hexDigit.or(string("::")))
  .next(seq(groups, string("::").next(groups).optional()))
  .mapFilter(expand)
  .label("IPv6 address");

function block<A extends IpAddress>(address: Parser<A>, bits: number): Parser<Cidr<A>> {
  const length = decimal.filter((value) => value <= bits, `out of range: a prefix has 0 to ${bits} bits`);
  return lift((address, prefixBits) => ({ address, prefixBits }), address.skip(char("/")), length);
}

/** An address of either version. */
export const ip: Parser<IpAddress> = choice(ifDotted.next(ipv4), ipv6).label("IP address");

/** An address and the length of its network prefix: `192.0.2.1/24`, `2001:db8::/32`. */
export const cidr: Parser<Cidr> = choice(ifDotted.next(block(ipv4, 32)), block(ipv6, 128)).label(
  "IP address",
);
