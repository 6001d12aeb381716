import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { onBothEngines, refused, testCases } from "../lexer/cases.js";

const { script } = await onBothEngines("../../grammars/script.ts");

/** A tree in brief: each node is its fields in parentheses, and a name or literal is itself. */
function brief(node) {
  if (Array.isArray(node)) return `[${node.map(brief).join(" ")}]`;
  if (typeof node !== "object" || node === null) return String(node);
  const { kind, ...fields } = node;
  const parts = Object.values(fields).map(brief);
  if (["name", "literal", "expression"].includes(kind)) return parts[0];
  return `(${(kind && !fields.operator ? [kind, ...parts] : parts).join(" ")})`;
}

const inBrief = (input) => {
  const result = script(input);
  return result.ok ? { ok: true, value: result.value.map(brief).join(" ") } : result;
};

const PROGRAM = `# Euclid
def gcd(a,
        b,):  # a comment
    while b != 0:

        rest = a % b
        a = b
        b = rest
    return a

if gcd(1_071, 0x1ce) == 21:
    print("yes\\n", [1.5, none])
elif not true:
    return
else:
    items[0]
`;

test("a whole program, with any line ending", () => {
  const tree =
    "(def gcd [a b] [(while (!= b 0) [(assign rest (% a b)) (assign a b) (assign b rest)]) (return a)]) " +
    "(if [((== (call gcd [1071 462]) 21) [(call print [yes\n (list [1.5 null])])]) " +
    "((not true) [(return undefined)])] [(index items 0)])";
  for (const end of ["\n", "\r\n", "\r"]) expect(inBrief(PROGRAM.replaceAll("\n", end)).value).toBe(tree);
});

testCases(
  { script: inBrief },
  {
    script: [
      ["", ""],
      ["  \n  # x", ""],
      ["1 - 2 - 3 * 4 ** 5 ** -6", "(- (- 1 2) (* 3 (** 4 (** 5 (- 6)))))"],
      ["not a < b and c or d", "(or (and (not (< a b)) c) d)"],
      ["x=-1\nx==1", "(assign x (- 1)) (== x 1)"],
      ["notes = iffy(\n1)(2)", "(assign notes (call (call iffy [1]) [2]))"],
      ["(a\n+ b)\n-c", "(+ a b) (- c)"],
      ["if a:\n if b:\n  c\nelse:\n d", "(if [(a [(if [(b [c])] [])])] [d])"],
      ["x = 1 +", refused(7, "expected expression,")],
      ["x = if", refused(4, 'expected expression, found the keyword "if"')],
      ["f(1", refused(3, "unclosed parenthesis")],
      ["a < b < c", refused(6, "non-associative")],
      ["if a:\nb", refused(6, "expected indented block,")],
      ["if a:\n    b\n  c", refused(14, "matches no open block")],
    ],
  },
);

describe("recovery", () => {
  test.each([
    ['x = 1 +\ny = "a\nz', [1, 2], "[(error 1) (error 2) z]"],
    ["def f():\n  a b\n  c\nd", [2], "[(def f [] [(error 2) c]) d]"],
    ["if a b:\n  c\n  if d:\n    e\nelse:\n  f\ng", [1], "[(error 1) g]"],
    ["a\n    b\n  c\nd", [2, 3], "[a (error 2) (error 3) d]"],
    ["while a:\n    b\n  c\nd +", [3, 4], "[(while a [b]) (error 3) (error 4)]"],
    [" a\nb", [1], "[(error 1) b]"],
    ["  # x\n\n\ta\r\n  \n  b # y\nc +\nd", [3, 5, 6], "[(error 3) (error 5) (error 6) d]"],
    [" a", [1], "[(error 1)]"],
    ["else:\n  a\n) b\nc", [1, 3], "[(error 1) (error 3) c]"],
  ])("%j", (input, lines, partial) => {
    const result = script(input);
    expect(result.errors.map(({ line }) => line)).toEqual(lines);
    expect(brief(result.partial)).toBe(partial);
  });
});

test("a damaged program gives syntax errors, the same in both engines", () => {
  const edit = fc.tuple(fc.nat(PROGRAM.length), fc.nat(3), fc.constantFrom("", ...'\n \t(]:="#1_', "if "));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const text = edits.reduce(
      (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
      PROGRAM,
    );
    for (const error of script(text).errors ?? []) {
      expect(error.kind).toBe("syntax");
      expect(error.expected.length + error.messages.length, error.message).toBeGreaterThan(0);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});
