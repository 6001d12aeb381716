// What committed modules hand to the interpreter, and get back. It is written out here, so that it cannot drift.
import { char, digit, letter, position, recursive, seq, string } from "chervil";
import { interpretV1, interpretV2 } from "chervil/dynamic";
import { describe, expect, test, vi } from "vitest";

const pair = seq(letter, digit).text();
const repaired = pair.recover(char("!"), () => "bad");
const nest = recursive((self) => self.between(char("("), char(")")).or(digit));
const locate = (index: number) => ({ offset: 100 + index, line: 7, column: 1 + index });

/** A parser that says how often it has run. */
function counting() {
  let runs = 0;
  return letter.map(() => ++runs).memo();
}

describe("interpretV2", () => {
  const request = (input: string, more = {}) => ({
    input,
    pos: 1,
    begin: 0,
    base: 100,
    from: 0,
    trivia: "",
    triviaOffsets: [-1, -1, -1],
    source: "a.txt",
    maxDepth: 1000,
    depth: 0,
    entered: -1,
    traceDepth: 0,
    session: {},
    locate,
    surroundings: vi.fn(() => ({ notes: [], context: ["outer"] })),
    noteEnd: vi.fn(),
    pastLimit: (index: number, message: string) => new RangeError(`${index}: ${message}`),
    ...more,
  });

  test("gives the value and the end, and asks for nothing that it does not need", () => {
    const asked = request("#a1;");
    expect(interpretV2(seq(pair, position), asked)).toMatchObject({
      value: ["a1", locate(3)],
      end: 3,
      errors: [],
      hasRecovered: false,
    });
    expect(asked.surroundings).not.toHaveBeenCalled();
    expect(asked.noteEnd).not.toHaveBeenCalled();
  });

  test("gives the notes of a failure", () => {
    const { end, findings } = interpretV2(pair.context("pair"), request("#ab"));
    expect(end).toBe(~2);
    expect(findings.notes).toMatchObject([{ offset: 2, expected: ["digit"], context: ["pair"] }]);
  });

  test("gives the errors that it recovered from, in order, and in their surroundings", () => {
    const error = (offset: number) => ({ offset, line: 7, expected: ["digit"], context: ["outer"] });
    expect(interpretV2(repaired.many(), request("#a!b!"))).toMatchObject({
      value: ["bad", "bad"],
      errors: [error(102), error(104)],
      hasRecovered: true,
    });
  });

  test("says when it has looked at the end", () => {
    const asked = request("#a");
    interpretV2(string("ab"), asked);
    expect(asked.noteEnd).toHaveBeenCalled();
  });

  test("counts on from the module's depth, and throws the module's own limit", () => {
    expect(interpretV2(nest, request("#(1)", { maxDepth: 5, depth: 3 })).value).toBe("1");
    expect(() => interpretV2(nest, request("#(1)", { maxDepth: 5, depth: 4 }))).toThrow(
      /^2: nested more than 5/,
    );
  });

  test("keeps what memo has found for one session", () => {
    const [parser, session] = [counting(), {}];
    const values = [session, session, {}].map(
      (each) => interpretV2(parser, request("#a", { session: each })).value,
    );
    expect(values).toEqual([1, 1, 2]);
  });
});

describe("interpretV1", () => {
  /** A run as the first release made it. It is sealed, since those modules know of no other field. */
  const runOf = (input: string) =>
    Object.seal({
      input,
      begin: 0,
      base: 100,
      source: "a.txt",
      maxDepth: 1000,
      locator: { locate },
      end: 0,
      sawEnd: 0,
      depth: 0,
      entered: -1,
      notes: {
        offset: -1,
        expected: [],
        message: undefined,
        context: undefined,
        next: undefined,
        outer: undefined,
      },
      rejection: undefined,
      context: ["outer"],
      errors: undefined,
      recoveries: 0,
      traceDepth: 0,
      memos: undefined,
      registers: [],
    });

  test("returns the value, and leaves the end in the run", () => {
    const run = runOf("#a1;");
    expect(interpretV1(seq(pair, position), run, 1)).toEqual(["a1", locate(3)]);
    expect(run).toMatchObject({ end: 3, sawEnd: 0, depth: 0, errors: undefined });
  });

  test("leaves the notes of a failure, and that it looked at the end", () => {
    const run = runOf("#a");
    interpretV1(pair, run, 1);
    expect(run).toMatchObject({
      end: ~2,
      sawEnd: -1,
      notes: { offset: 2, expected: ["digit"], context: ["outer"] },
    });
  });

  test("leaves a filter's refusal", () => {
    const run = runOf("#a1");
    interpretV1(
      pair.filter(() => false, "no"),
      run,
      1,
    );
    expect(run).toMatchObject({ end: ~3, rejection: { offset: 1, message: "no" } });
  });

  test("adds the errors that it recovered from, newest first", () => {
    const run = runOf("#a!b!");
    expect(interpretV1(repaired.many(), run, 1)).toEqual(["bad", "bad"]);
    expect(run).toMatchObject({
      recoveries: 2,
      errors: { error: { offset: 104 }, earlier: { error: { offset: 102 }, earlier: undefined } },
    });
  });

  test("keeps what memo has found for one run, apart from the module's own tables", () => {
    const [parser, run] = [counting(), runOf("#a")];
    expect([run, run, runOf("#a")].map((each) => interpretV1(parser, each, 1))).toEqual([1, 1, 2]);
    expect(run.memos).toBeUndefined();
  });
});
