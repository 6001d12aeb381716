// Alternatives that start alike under `attempt` read their start once, where no callback could tell.
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileSource, importFile } from "../support/compile.js";

const { grammar, compiled, folder } = await compileSource(
  `import { attempt, char, choice, lazy, seq, takeWhile1 } from "chervil";
  import { createLexer } from "chervil/lexer";
  import { isLetter, probe } from "./probe.js";

  const { lexeme, fully } = createLexer({ space: { lineComment: "#" }, symbols: { hardKeywords: ["if", "then", "else"] } });
  const { symbol, keyword, identifier, parens, string } = lexeme;

  const atom = choice(identifier, string, lexeme.real.decimal.double, parens(lazy(() => sum)));
  const level = (operand, operator, self) =>
    choice(attempt(seq(operand, symbol(operator), lazy(self))).map(([left, op, right]) => ({ op, left, right })), operand);
  const product = level(atom, "*", () => product);
  const sum = level(product, "+", () => sum);
  export const expression = fully(sum);

  const inner = lazy(() => statement);
  const statement = choice(
    attempt(seq(keyword("if"), sum, keyword("then"), inner, keyword("else"), inner)),
    attempt(seq(keyword("if"), sum, keyword("then"), inner)),
    sum,
  );
  export const dangling = fully(statement);

  const word = takeWhile1(isLetter);
  const either = (start) => choice(attempt(seq(start, char("!"))), seq(start, char("?")));
  export const unnoticed = either(word);
  export const chained = attempt(seq(word, char("!"))).or(attempt(seq(word, char(".")))).or(seq(word, char("?")));
  export const counted = either(word.map(() => ++probe.matches));
  export const committed = choice(seq(attempt(word), char("!")), seq(word, char("?")));`,
  {
    "probe.ts": `export const probe = { characters: 0, matches: 0 };
      export const isLetter = (c) => (probe.characters++, c >= "a" && c <= "z");`,
  },
);
const { probe } = await importFile(join(folder, "probe.ts"));

test.each([
  ["expression", ["a", 'a * "b" + (1.5 + c) * d', "a +", "a * (b", "(a + if)", "a b", ""]],
  ["dangling", ["if a then b", "if a then if b then c else d", "if a then b else", "if a b", "if", "a"]],
  ["unnoticed", ["ab!", "ab?", "ab", "ab.", "?"]],
  ["committed", ["ab!", "ab?", "!"]],
])("%s gives the interpreter's values and errors", (name, texts) => {
  for (const text of texts) expect(compiled[name].parse(text), text).toEqual(grammar[name].parse(text));
});

test.each(["unnoticed", "chained"])("the start of %s is read once", (name) => {
  probe.characters = 0;
  expect(compiled[name].parseOrThrow("abc?")).toEqual(["abc", "?"]);
  expect(probe.characters).toBe("abc?".length);
});

test("a start whose callback could tell is read each time", () => {
  probe.matches = 0;
  expect(compiled.counted.parseOrThrow("abc?")).toEqual([2, "?"]);
});

test("nesting that would double the work at each level is read, and its errors are described", () => {
  const nested = `${"(".repeat(60)}a${")".repeat(60)}`;
  expect(compiled.expression.parseOrThrow(nested)).toBe("a");
  expect(compiled.expression.parse(`${nested} b`).error.offset).toBe(nested.length + 1);
  expect(compiled.expression.parse(nested.replace("a", "?")).error.offset).toBe(60);
  expect(compiled.dangling.parse(`${"if a then ".repeat(60)}b`).ok).toBe(true);
});

test.each([
  ["a filter", `pure(0).filter(ID, "unclosed parenthesis")`],
  ["a parser just like the closer", `lexeme(string(")")).explain("unclosed parenthesis")`],
])("a bracket rewords the same note when %s gives its message", async (_, note) => {
  const { grammar, compiled } = await compileSource(
    `import { attempt, char, choice, ID, pure, seq, string } from "chervil";
    import { createLexer } from "chervil/lexer";

    const { lexeme } = createLexer();
    const start = seq(char("a"), ${note}.optional());
    export const p = lexeme.parens(choice(attempt(seq(start, char("!"))), seq(start, char("?").hide())));`,
  );
  expect(compiled.p.parse("(a").error.message).toContain("unclosed parenthesis, opened at 1:1");
  expect(compiled.p.parse("(a")).toEqual(grammar.p.parse("(a"));
});

test("a grammar with brackets is factored beside its syntax tree", async () => {
  const { grammar, compiled } = await compileSource(
    `import { attempt, char, choice, lazy, seq } from "chervil";
    import { syntaxTree } from "chervil/editor";
    import { createLexer } from "chervil/lexer";

    const atom = choice(char("a"), createLexer().lexeme.parens(lazy(() => call)));
    export const call = choice(attempt(seq(atom, char("!"))), atom);
    export const tree = syntaxTree(call, { Atom: atom });`,
  );
  for (const text of ["(a!)", "(a", "()!"])
    expect(compiled.tree.parse(text)).toEqual(grammar.tree.parse(text));
  expect(compiled.call.parseOrThrow(`${"(".repeat(60)}a${")".repeat(60)}`)).toBe("a");
});

test("alternatives that share only a look at the cursor are left as they are", async () => {
  const source = `import { attempt, char, choice, digit, seq } from "chervil";
    export const p = choice(attempt(seq(char("a"), digit).text()), attempt(seq(char("b"), digit).text()));`;
  const [factored, plain] = [
    await compileSource(source),
    await compileSource(source, {}, { without: ["factoring"] }),
  ];
  expect(factored.code).toBe(plain.code);
});
