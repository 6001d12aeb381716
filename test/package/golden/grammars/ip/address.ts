/** An address as its 4 or 16 bytes, most significant first. */
export interface IpAddress<Version extends 4 | 6 = 4 | 6> {
  version: Version;
  bytes: number[];
}

/** A block of addresses: those that share the first `prefixBits` bits of `address`. */
export interface Cidr<A extends IpAddress = IpAddress> {
  /** Any address in the block. `normalise` makes it the first. */
  address: A;
  prefixBits: number;
}

/** Combines each byte of the block's address with that byte of its mask. */
function withMask<A extends IpAddress>(block: Cidr<A>, combine: (byte: number, mask: number) => number): A {
  const { address, prefixBits } = block;
  const maskAt = (i: number): number => (0xff00 >> Math.min(Math.max(prefixBits - 8 * i, 0), 8)) & 0xff;
  return { ...address, bytes: address.bytes.map((byte, i) => combine(byte, maskAt(i))) };
}

const isSame = (a: IpAddress, b: IpAddress): boolean =>
  a.version === b.version && a.bytes.every((byte, i) => byte === b.bytes[i]);

/** The block's subnet mask: `255.255.255.0` for `192.0.2.7/24`. */
export function mask<A extends IpAddress>(block: Cidr<A>): A {
  return withMask(block, (_, mask) => mask);
}

/** The block's first address: `192.0.2.0` for `192.0.2.7/24`. */
export function prefix<A extends IpAddress>(block: Cidr<A>): A {
  return withMask(block, (byte, mask) => byte & mask);
}

/** The block's last address: `192.0.2.255` for `192.0.2.7/24`. */
export function last<A extends IpAddress>(block: Cidr<A>): A {
  return withMask(block, (byte, mask) => byte | (mask ^ 0xff));
}

/** Names a block by its first address: `192.0.2.0/24` for `192.0.2.7/24`. */
export function normalise<A extends IpAddress>(block: Cidr<A>): Cidr<A> {
  return { address: prefix(block), prefixBits: block.prefixBits };
}

/** Whether the address is in the block. One of the other version never is. */
export function contains(block: Cidr, address: IpAddress): boolean {
  return isSame(prefix(block), prefix({ address, prefixBits: block.prefixBits }));
}

/** The block of an address and a subnet mask. Throws a `RangeError` if that is no mask for the address. */
export function fromAddressAndMask<A extends IpAddress>(address: A, subnetMask: NoInfer<A>): Cidr<A> {
  const prefixBits = subnetMask.bytes.reduce((bits, byte) => bits + Math.clz32(~(byte << 24)), 0);
  if (isSame(mask({ address, prefixBits }), subnetMask)) return { address, prefixBits };
  throw new RangeError(
    `${format(subnetMask)} is not an IPv${address.version} mask: ones, and then only zeros`,
  );
}

/** An address or a block as text. IPv6 takes the one form that RFC 5952 recommends. */
export function format(value: IpAddress | Cidr): string {
  if ("address" in value) return `${format(value.address)}/${value.prefixBits}`;
  const { version, bytes } = value;
  if (version === 4) return bytes.join(".");
  const groups = Array.from({ length: 8 }, (_, i) => (bytes[2 * i]! * 256 + bytes[2 * i + 1]!).toString(16));
  const full = groups.join(":");
  if (full.startsWith("0:0:0:0:0:ffff:")) return `::ffff:${bytes.slice(12).join(".")}`;
  // The sort is stable, so of equally long runs of zeros the first is shortened.
  const [zeros] = [...full.matchAll(/\b0(:0)+\b/g)].sort((a, b) => b[0].length - a[0].length);
  if (!zeros) return full;
  return `${full.slice(0, Math.max(zeros.index - 1, 0))}::${full.slice(zeros.index + zeros[0].length + 1)}`;
}
