import * as graphql from "graphql";
import { expect, test } from "vitest";
import { example, expectSame, packageFile, testMistakes, thrownBy } from "./support.js";

const withOffsets = await example("graphql/offsets.ts", "document");
const withLines = await example("graphql/lines.ts", "document");

/** The peer's tree, with `place` of each end of each `loc`. */
function peerTree(input, place) {
  const copy = (value) => {
    if (Array.isArray(value)) return value.map(copy);
    if (typeof value !== "object") return value;
    if (value instanceof graphql.Location) return { start: place(value.start), end: place(value.end) };
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copy(field)]));
  };
  return copy(graphql.parse(input));
}

/** The peer's own `getLocation` reads the text from its start for each offset. */
function positionsIn(input) {
  const starts = [0, ...[...input.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  const lines = new Uint32Array(input.length + 1);
  starts.forEach((start, i) => lines.fill(i + 1, start, starts[i + 1]));
  return (offset) => ({
    offset,
    line: lines[offset],
    column: [...input.slice(starts[lines[offset] - 1], offset)].length + 1,
  });
}

function expectPeersTree(input) {
  const result = withOffsets(input);
  expect(result.error?.message).toBeUndefined();
  expectSame(
    result.value,
    peerTree(input, (offset) => offset),
  );
  expectSame(withLines(input).value, peerTree(input, positionsIn(input)));
}

test("GitHub's schema gives the tree of graphql-js", () => {
  expectPeersTree(packageFile("@octokit/graphql-schema/schema.graphql"));
});

test("so does its introspection query", () => expectPeersTree(graphql.getIntrospectionQuery()));

test.each([
  "# a\n{ a, b: c(d: $e) @f { ...g @h ... on I { j } ... { k } } } # l\n",
  '"a" query B("c" $d: [E!]! = [1, -2.5e3, null] @f) @g { h } mutation { a } subscription { a }',
  '"a" fragment B on C @d { e(f: { g: true, h: false, i: J, k: [], l: {} }) }',
  '{ a(b: "\\n\\u00e9\\u{1F600}\\/", c: """\r\n    d\\"""\r\n\r\n      \\e "f"\n  """, g: """""", h: """ i\n j""") }',
  '"a" schema @b { query: C } scalar D @e union F = | G | H enum I { "j" K @l } input M { n: O = 1 }',
  "type A implements & B & C @d { e(f: G): [H] } interface I implements J type K",
  "directive @a(b: C) repeatable on | FIELD | FIELD_DEFINITION",
  "extend schema @a extend schema { query: B } extend scalar C @d extend type E implements F",
  "extend interface A { b: C } extend union D = E extend enum F { G } extend input H { i: J }",
  "query on { on: query fragment type(true: extend) }",
])("%j gives the tree of graphql-js", expectPeersTree);

testMistakes("graphql-mistakes.txt", withOffsets, (input) => {
  const { message, positions, locations } = thrownBy(() => graphql.parse(input));
  return {
    message: `graphql-js: ${message} (${locations[0].line}:${locations[0].column})`,
    offset: positions[0],
  };
});
