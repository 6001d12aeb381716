import { BlockList, isIP, SocketAddress } from "node:net";
import {
  contains,
  format,
  fromAddressAndMask,
  last,
  mask,
  normalise,
  prefix,
  unmap,
} from "chervil/grammars/ip";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { engines, errorOf } from "./engines.js";

const { ip, ipv4, ipv6, cidr } = await engines("ip");

const byte = fc.oneof(fc.constantFrom(0, 0, 255), fc.nat(255));
const group = fc.oneof(fc.constant([0, 0]), fc.tuple(byte, byte));
const v4 = fc.tuple(byte, byte, byte, byte).map((bytes) => ({ version: 4, bytes: [...bytes] }));
const v6 = fc.array(group, { minLength: 8, maxLength: 8 }).map((all) => ({ version: 6, bytes: all.flat() }));

describe("parsing", () => {
  test("gives bytes", () => {
    expect(ipv4.parseOrThrow("192.0.2.1")).toEqual({ version: 4, bytes: [192, 0, 2, 1] });
    expect(cidr.parseOrThrow("2001:DB8::1.2.3.4/64")).toEqual({
      address: { version: 6, bytes: [0x20, 1, 0xd, 0xb8, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4] },
      prefixBits: 64,
    });
  });

  test("names a zone, which a larger grammar may read", () => {
    expect(errorOf(ip, "fe80::2%en1").messages).toEqual([expect.stringContaining("zone name")]);
    expect(ip.parsePrefix("fe80::2%en1").value.end).toBe(7);
  });

  test("stops before a port", () => expect(ip.parsePrefix("192.0.2.1:80").value.end).toBe(9));

  const agreesWithNode = (text) => {
    const version = isIP(text);
    expect(ip.parse(text).value?.version ?? 0, text).toBe(version);
    expect([ipv4.parse(text).ok, ipv6.parse(text).ok], text).toEqual([version === 4, version === 6]);
  };

  test("accepts what isIP does, for every count of groups around a ::", () => {
    const runs = Array.from({ length: 10 }, (_, count) => Array(count).fill("a1"));
    const sides = runs
      .flatMap((run) => [run, [...run, "1.2.3.4"], ["1.2.3.4", ...run]])
      .map((run) => run.join(":"));
    for (const head of sides) {
      [head, `${head}:`, `:${head}`].forEach(agreesWithNode);
      for (const tail of sides) agreesWithNode(`${head}::${tail}`);
    }
  });

  test("accepts what isIP does, on random pieces", () => {
    const piece = fc.constantFrom(...": : : :: . . 0 00 1 01 255 256 1.2.3 ffff 0000F Ab g".split(" "));
    const text = fc.array(piece, { maxLength: 9 }).map((pieces) => pieces.join(""));
    fc.assert(fc.property(text, agreesWithNode), { seed: 1, numRuns: 2000 });
  });

  test.each([
    ["1.2.3.300/8", 7, "0 to 255"],
    ["1.02.3.4/8", 3, "leading zero"],
    ["1.2.3.4/33", 9, "0 to 32"],
    ["::/129", 4, "0 to 128"],
    ["1:12345::/8", 3, "at most 4"],
    ["1:2:3/8", 1, "8 groups"],
    ["1::1.2.3.4:5/8", 1, "must come last"],
    ["fe80::1%eth0/64", 8, "a zone name"],
    ["", 1, "expected IP address"],
  ])("refuses %j at column %i", (text, column, cause) => {
    expect(errorOf(cidr, text)).toMatchObject({ column, message: expect.stringContaining(cause) });
  });
});

describe("format", () => {
  test.each([
    ["2001:0DB8:0:0:0:0:0:0001", "2001:db8::1"],
    ["2001:db8::1:1:1:1:1", "2001:db8:0:1:1:1:1:1"],
    ["2001:0:0:1:0:0:0:1", "2001:0:0:1::1"],
    ["2001:db8:0:0:1:0:0:1", "2001:db8::1:0:0:1"],
    ["10:0:0:a0:0:1:0:0", "10::a0:0:1:0:0"],
    ["0:0:0:0:0:0:0:0", "::"],
    ["1:0:0:0:0:0:0:0", "1::"],
    ["::ffff:c000:201", "::ffff:192.0.2.1"],
    ["::1.2.3.4", "::102:304"],
  ])("writes %s as %s", (text, canonical) => expect(format(ip.parseOrThrow(text))).toBe(canonical));

  test("is read back, and agrees with Node", () => {
    const property = fc.property(v6, (address) => {
      const text = format(address);
      expect(ip.parseOrThrow(text)).toEqual(address);
      const byNode = new SocketAddress({ address: text, family: "ipv6" }).address;
      // Node still writes the deprecated IPv4-compatible addresses with dots.
      if (!/^::\d+\./.test(byNode)) expect(text).toBe(byNode);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("blocks", () => {
  test.each([
    ["192.168.1.100/22", "192.168.0.0", "192.168.3.255", "255.255.252.0"],
    ["10.1.2.3/0", "0.0.0.0", "255.255.255.255", "0.0.0.0"],
    ["10.1.2.3/32", "10.1.2.3", "10.1.2.3", "255.255.255.255"],
    ["2001:db8::1/33", "2001:db8::", "2001:db8:7fff:ffff:ffff:ffff:ffff:ffff", "ffff:ffff:8000::"],
  ])("%s", (text, ...expected) => {
    const block = cidr.parseOrThrow(text);
    expect([prefix(block), last(block), mask(block)].map(format)).toEqual(expected);
    expect(format(normalise(block))).toBe(`${expected[0]}/${block.prefixBits}`);
    expect(fromAddressAndMask(block.address, mask(block))).toEqual(block);
  });

  test.each([
    ["ipv4", v4, 32],
    ["ipv6", v6, 128],
  ])("contains agrees with BlockList on %s", (family, addresses, bits) => {
    const property = fc.property(addresses, fc.nat(bits), fc.nat(bits - 1), (address, prefixBits, bit) => {
      const bytes = address.bytes.map((byte, i) => (i === bit >> 3 ? byte ^ (0x80 >> (bit & 7)) : byte));
      const other = { ...address, bytes };
      const list = new BlockList();
      list.addSubnet(format(address), prefixBits, family);
      expect(contains({ address, prefixBits }, other)).toBe(list.check(format(other), family));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("unmap gives the IPv4 address in a mapped one, and leaves any other", () => {
    const block = cidr.parseOrThrow("198.51.100.0/24");
    expect(contains(block, unmap(ip.parseOrThrow("::ffff:198.51.100.9")))).toBe(true);
    for (const text of ["198.51.100.9", "::c633:6409", "1::ffff:c633:6409", "::fffe:c633:6409"])
      expect(format(unmap(ip.parseOrThrow(text)))).toBe(text);
  });

  test("no block contains an address of the other version", () => {
    expect(contains(cidr.parseOrThrow("0.0.0.0/0"), ip.parseOrThrow("::"))).toBe(false);
    expect(contains(cidr.parseOrThrow("::/0"), ip.parseOrThrow("0.0.0.0"))).toBe(false);
  });

  test.each(["255.0.255.0", "0.0.0.255", "255.255.253.0", "ffff::"])("%s is no IPv4 mask", (text) => {
    expect(() => fromAddressAndMask(ip.parseOrThrow("10.0.0.1"), ip.parseOrThrow(text))).toThrow(RangeError);
  });
});
