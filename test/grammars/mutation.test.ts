import { isIP } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import { engines } from "./engines.js";
import { SAMPLES } from "./samples.js";

const parsers = {};
for (const name of ["json", "numbers", "toml", "csv", "ip"]) Object.assign(parsers, await engines(name));

const RUNS = Number(process.env.CHERVIL_MUTATIONS ?? 1500);

const PIECES = [
  ..."\"'\\[]{},;:.=#/_-+eExuTZ0159 \t\r\n\0\x7fé😀\ufeff\u2028",
  '"""',
  "'''",
  "::",
  "\r\n",
  "\ud83d",
];

/** Each edit cuts up to a few characters, and puts there a piece, nothing, or a copy of another part. */
function mutants(texts) {
  const filler = fc.oneof(fc.constantFrom(...PIECES), fc.constant(""), fc.tuple(fc.nat(999), fc.nat(20)));
  const edit = fc.noBias(fc.tuple(fc.nat(999), fc.constantFrom(0, 0, 1, 1, 2, 5, Infinity), filler));
  const apply = (text, [place, cut, filler]) => {
    const index = (seed) => seed % (text.length + 1);
    const put = typeof filler === "string" ? filler : text.slice(index(filler[0])).slice(0, filler[1]);
    return text.slice(0, index(place)) + put + text.slice(index(place) + cut);
  };
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
  return fc.tuple(fc.constantFrom(...texts), edits).map(([text, edits]) => edits.reduce(apply, text));
}

function nativeJson(text) {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

/** What another implementation says: `undefined` for a refusal, or the value. */
const ORACLES = {
  json: (text, result) => expect(result.ok ? { value: result.value } : undefined).toEqual(nativeJson(text)),
  jsonLine: (text, result) => {
    const expected = /^[ \t\r\n]*[^\r\n]*(\r\n?|\n)?$/.test(text) ? nativeJson(text) : undefined;
    expect(result.ok ? { value: result.value } : undefined).toEqual(expected);
  },
  ip: (text, result) => expect(result.ok).toBe(isIP(text) > 0),
};

test.each(Object.entries(SAMPLES))("mutants of %s", (name, texts) => {
  const parser = parsers[name];
  for (const text of texts) parser.parseOrThrow(text);
  const outcomes = new Set();
  const property = fc.property(mutants(texts), (text) => {
    const result = parser.parse(text);
    outcomes.add(result.ok);
    ORACLES[name]?.(text.replace(/^\ufeff/, ""), result);
    if (!result.ok) expect(result.error.offset).toBeLessThanOrEqual(text.length);
  });
  fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(outcomes.size).toBe(2);
});

test.each(["json", "toml", "csv"])("%s with one byte changed", (name) => {
  const parser = parsers[name];
  const encodings = fc.constantFrom("utf8", "utf16le");
  const property = fc.property(encodings, fc.nat(999), fc.noBias(fc.nat(255)), (encoding, place, byte) => {
    const bytes = Buffer.from(`\ufeff${SAMPLES[name][0]}`, encoding);
    bytes[place % bytes.length] = byte;
    const result = parser.parse(bytes);
    // A decoder that gave up quietly would leave this character.
    if (result.ok) expect(JSON.stringify(result.value)).not.toContain("\ufffd");
  });
  fc.assert(property, { seed: 1, numRuns: Math.ceil(RUNS / 3) });
});
