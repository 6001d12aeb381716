import { GrammarError } from "chervil";
import { createLexer, presets } from "chervil/lexer";
import { describe, expect, test } from "vitest";
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf } from "../../src/core/node.js";
import { nodeOf } from "../../src/core/operand.js";

function expectGrammarError(action, words) {
  expect(action).toThrow(GrammarError);
  expect(action).toThrow(words);
  expect(action).toThrow(/description\.test\.ts:\d+/);
}

describe("a faulty description is refused when the lexer is made", () => {
  test.each([
    [null, "must be an object"],
    [{ numbers: {} }, "numbers is unknown: use names, symbols, numeric"],
    [{ numeric: { leadingDots: true } }, "numeric.leadingDots is unknown"],
    [
      { numeric: { plusSign: true } },
      'numeric.plusSign must be "optional", "required" or "illegal", not true',
    ],
    [{ numeric: { separator: "_" } }, "numeric.separator must be an object"],
    [{ numeric: { separator: { runs: true } } }, "numeric.separator.char must be one character"],
    [{ numeric: { separator: { char: "." } } }, "cannot be part of a number"],
    [{ numeric: { exponent: { markers: "" } } }, "numeric.exponent.markers"],
    [{ numeric: { hexadecimal: { exponent: { markers: "e" } } } }, "both a digit and an exponent marker"],
    [{ numeric: { octal: { prefixes: ["0"] } } }, "makes 010 ambiguous"],
    [{ numeric: { binary: { prefixes: ["0x"] } } }, "which another radix has"],
    [{ numeric: { binary: { prefixes: [""] } } }, "does not tell it from decimal"],
    [{ numeric: { binary: { prefixes: [] } } }, "something in it"],
    [{ numeric: { infinity: "x", nan: "x" } }, "both numeric.infinity and numeric.nan"],
    [{ names: { identifierStart: /ab/ } }, "names.identifierStart is not a set of characters"],
    [{ symbols: { hardKeywords: "if" } }, "symbols.hardKeywords must be an array"],
    [{ symbols: { hardOperators: [""] } }, "symbols.hardOperators[0]"],
    [{ symbols: { hardKeywords: ["or"], hardOperators: ["or"] } }, "both a hard keyword and a hard operator"],
    [{ text: { stringQuotes: ["'", { open: "'", close: "x" }] } }, "twice"],
    [{ text: { escapes: { begin: '"' } } }, "both begins an escape and closes"],
    [{ text: { escapes: { mapped: { "": "a" } } } }, "a key of text.escapes.mapped"],
    [{ text: { escapes: { numeric: [{ prefix: "b", radix: 2 }] } } }, "hides the numeric escape"],
    [{ text: { escapes: { numeric: [{ radix: 8 }, { radix: 10 }] } } }, "two numeric escapes"],
    [{ text: { escapes: { numeric: [{ radix: 8, digits: { min: 3, max: 2 } }] } } }, "from 3 to 2 digits"],
    [{ text: { escapes: { numeric: [{ radix: 16, max: 0x110000 }] } } }, "numeric[0].max"],
    [{ space: { blockComment: { open: "/*" } } }, "space.blockComment.close"],
    [{ space: { blockComment: [{ open: "/*" }] } }, "space.blockComment[0].close"],
    [{ space: { comment: "#" } }, "space.comment must be a parser"],
    [{ space: { lineComment: "#", blockComment: { open: "#", close: "!" } } }, "two kinds of comment"],
    [{ space: { blockComment: { open: "|", close: "|", nested: true } } }, "cannot nest"],
    [{ space: { whitespace: " #", lineComment: "#" } }, "starts with white space"],
    [{ space: { lineComment: " #" } }, "starts with white space"],
    [{ space: { whitespace: /\s/, indentation: true } }, "holds a line end"],
  ])("%j", (description, words) => expectGrammarError(() => createLexer(description), words));
});

describe("a token that the description cannot give is a grammar error", () => {
  const plain = createLexer({ symbols: { hardKeywords: ["if"], hardOperators: ["="] } });
  const shifting = createLexer({ space: { contextDependent: true } });
  const layered = createLexer({ space: { indentation: true } });
  const name = plain.nonlexeme.identifier;

  test.each([
    ["is empty", () => plain.lexeme.symbol("")],
    ["takes a string", () => plain.lexeme.keyword(1)],
    ["use keyword()", () => plain.lexeme.softKeyword("if")],
    ["use reservedOperator()", () => plain.lexeme.softOperator("=")],
    ["use softOperator()", () => plain.lexeme.reservedOperator("+")],
    ['write string("a")', () => plain.lexeme("a")],
    ["write lazy(", () => plain.lexeme.parens(undefined)],
    ["has no operators", () => createLexer().lexeme.operator.parse("+")],
    ["text.characterQuotes is empty", () => createLexer(presets.json).lexeme.character.parse("'a'")],
    ["contextDependent: true", () => plain.space.alter(" ", name)],
    ["indented() needs space: { indentation: true }", () => plain.indented(name)],
    ["nextLine needs space: { indentation: true }", () => plain.space.nextLine.parse("\n")],
    ["only inside its fully()", () => shifting.lexeme.identifier.parse("a")],
    ["only inside the lexer's fully()", () => layered.indented(name).parse("\n a")],
  ])("%s", (words, action) => expectGrammarError(action, words));
});

test("a token is built once, so that a grammar shares it", () => {
  const { lexeme } = createLexer();
  expect(lexeme.real.decimal.double).toBe(lexeme.real.decimal.double);
  expect(lexeme.symbol("+")).toBe(lexeme.symbol("+"));
});

test.each(Object.keys(presets))(
  "the numbers, names and strings of %s use no register, regex or flatMap",
  (name) => {
    const { lexeme, fully } = createLexer(presets[name]);
    const tables = [lexeme.natural, lexeme.integer, lexeme.real];
    const numbers = tables.flatMap(Object.values).flatMap(Object.values);
    expect(numbers).toHaveLength(5 * (6 + 6 + 7));
    const roots = [...numbers, lexeme.signedNumber, lexeme.identifier, lexeme.string]
      .map(fully)
      .map((each) => nodeOf(each));
    const kinds = new Set(postorder(roots, childrenOf).map((node) => node.kind));
    expect(["scope", "get", "regex", "flatMap"].filter((kind) => kinds.has(kind))).toEqual([]);
  },
);
