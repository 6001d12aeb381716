import fc from "fast-check";
import { expect, test } from "vitest";
import { locatorFor } from "../../src/runtime/position.js";

test("places agree with splitting the text, in whatever order they are asked for", () => {
  const pieces = fc.array(fc.constantFrom("a", "\n", "\r", "\r\n", "😀", "\ud83d ", "x".repeat(700)), {
    maxLength: 30,
  });
  const property = fc.property(pieces, fc.array(fc.nat(30), { maxLength: 20 }), (parts, counts) => {
    const counter = locatorFor(parts.join(""), { offset: 0, line: 1, column: 1 });
    for (const before of counts.map((count) => parts.slice(0, count).join(""))) {
      const lines = before.split(/\r\n|\r|\n/);
      const place = { offset: before.length, line: lines.length, column: [...lines.at(-1)].length + 1 };
      expect(counter.locate(before.length)).toEqual(place);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a place between the halves of a CRLF is on the next line, as it must be if the text ends there", () => {
  for (const text of ["a\r", "a\r\nb"]) {
    const locator = locatorFor(text, { offset: 0, line: 1, column: 1 });
    expect(locator.locate(2)).toEqual({ offset: 2, line: 2, column: 1 });
  }
});
