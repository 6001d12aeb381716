import { attempt, caseless, char, choice, newRegister, pure, recursive, regex, seq, string } from "chervil";
import { completions, nodesAt, syntaxTree, walk } from "chervil/editor";
import { createLexer } from "chervil/lexer";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileFile } from "../support/compile.js";
import { calls } from "./fixtures/calls.js";
import * as interpreted from "./fixtures/small.js";
import { expectLossless, sketch, treeIn } from "./support.js";

const { compiled } = await compileFile<typeof interpreted>(join(import.meta.dirname, "fixtures/small.ts"));

describe.each(Object.entries({ interpreted, compiled }))("%s", (_, parsers) => {
  /** The sketch of a text's tree, and then the first line of each error. */
  function read(name: string, text: string): string[] {
    const result = parsers[name].parse(text);
    expectLossless(treeIn(result), text);
    return [
      sketch(treeIn(result), text),
      ...(result.errors ?? []).map(({ message }) => message.split("\n")[0].slice(6)),
    ];
  }

  test.each([
    ["tree", "", ""],
    ["tree", " let a=1; # one\n", "_S‹let_a|=|1|;›_"],
    ["tree", "\ufeffa;", "_S‹a|;›"],
    ["tree", "f (1)(g()) ;", "S‹Call‹Call‹f_(|1|)›(Call‹g|(|)›)›_;›"],
    ["blocks", "if a end", "Block‹if_a_Block‹›end›"],
    ["leading", " ab # c\n d", "_Word‹ab›_Comment‹_›_Word‹d›"],
    ["inToken", "x12y", "xPair‹Same‹12››y"],
    ["remembering", "( (1)-2 )", "Group‹(_Group‹(Group‹1›)|-|2›_)›"],
  ])("%s reads the good text %j", (name, text, tree) => {
    expect(read(name, text)).toEqual([tree]);
  });

  test.each([
    ["let a = 1 let b = 2;", "S‹let_a_=_1∅›_S‹let_b_=_2|;›", '1:11: expected "(", "+" or ";", found "let"'],
    ["let a = ; b;", "S‹let_a_=_∅;›_S‹b|;›", '1:9: expected expression, found ";"'],
    ["let let a = 1; b;", "S‹let_⟦let⟧_a_=_1|;›_S‹b|;›", '1:5: expected name, found the keyword "let"'],
    [
      "f(1 2); g(, 3); h;",
      "S‹Call‹f|(|1_∅2|)›;›_S‹Call‹g|(∅,_3|)›;›_S‹h|;›",
      '1:5: expected "(", ")", "+" or ",", found "2"',
      '1:11: expected ")" or expression, found ","',
    ],
    ["f 1, 2); g;", "S‹Call‹f_∅1|,_2|)›;›_S‹g|;›", '1:3: expected "(", "+" or ";", found "1"'],
    [
      "if a b; ) c; end d;",
      "S‹if_a_S‹b|;›_⟦)⟧_S‹c|;›_end›_S‹d|;›",
      '1:9: expected "else", "end" or statement, found ")"',
    ],
    [
      "a; end b; c;",
      "S‹a|;›_⟦end⟧_S‹b|;›_S‹c|;›",
      '1:4: expected end of input or statement, found the keyword "end"',
    ],
    [
      "let x = { a: 1, , b: 2, c: 3 };",
      "S‹let_x_=_Object‹{_a|:_1|,_∅,_b|:_2|,_c|:_3_}›;›",
      '1:17: expected "}" or name, found ","',
    ],
    [
      "if a f(g(1",
      "S‹if_a_S‹Call‹f|(Call‹g|(|1∅›∅›∅›∅›",
      '1:11: expected "(", ")", "+", "," or 0-9, found end of input',
    ],
    ['a; "b\\q"; c; d;', 'S‹a|;›_S‹⟦"b\\q"⟧;›_S‹c|;›_S‹d|;›', '1:7: expected escape sequence, found "q"'],
    [
      'a a; b; c; "d\\q"; e; f; "g\nh;',
      'S‹a∅›_S‹a|;›_S‹b|;›_S‹c|;›_S‹⟦"d\\q"⟧;›_S‹e|;›_S‹f|;›_S‹⟦"g⟧∅›_S‹h|;›',
      '1:3: expected "(", "+" or ";", found "a"',
      "1:12: this string is malformed",
      "1:25: this string is unfinished or malformed",
    ],
    [
      "a; b b; c; d; /* e",
      "S‹a|;›_S‹b∅›_S‹b|;›_S‹c|;›_S‹d|;⟦ /* e⟧›",
      '1:6: expected "(", "+" or ";", found "b"',
      "1:15: this comment is unfinished or malformed",
    ],
    [
      "a a; b; c; let pi = 3; d;",
      "S‹a∅›_S‹a|;›_S‹b|;›_S‹c|;›_S‹let_pi_=_3|;›_S‹d|;›",
      '1:3: expected "(", "+" or ";", found "a"',
      "1:16: pi is taken",
    ],
    ["?", "⟦?⟧", '1:1: expected end of input or statement, found "?"'],
  ])("repairs %j", (text, ...expected) => {
    expect(parsers.tree.parse(text).error).toEqual(parsers.plain.parse(text).error);
    expect(read("tree", text)).toEqual(expected);
  });

  test("honours a grammar's own recover and required", () => {
    const text = "a = ?? 1; b = 2 c = 3; .";
    expect(read("ownTree", text)[0]).toBe("Item‹a_=_⟦?? 1⟧›;_Item‹b_=_2›_∅Item‹c_=_3›;_.");
    expect(parsers.ownTree.parse(text).errors).toEqual(parsers.ownRecovery.parse(text).errors);
  });

  test("goes on honouring them after a failure that they do not catch", () => {
    const text = "a = ?; ) b = 2; c = 3; d = !; e = 4 f = 5; .";
    const [tree, ...errors] = read("ownTree", text);
    expect(tree).toBe(
      "Item‹a_=_⟦?⟧›;_⟦)⟧_Item‹b_=_2›;_Item‹c_=_3›;_Item‹d_=_⟦!⟧›;_Item‹e_=_4›_∅Item‹f_=_5›;_.",
    );
    expect(errors.slice(2)).toEqual(['1:28: expected number, found "!"', '1:37: expected ";", found "f"']);
    expect(parsers.ownTree.parse(text).errors.slice(0, 2)).toEqual(parsers.ownRecovery.parse(text).errors);
  });

  test("repairs an error inside an attempt where it is", () => {
    expect(read("backtracking", "a { b { c = ; d = 1; } e = 2 f = 3; }")).toEqual([
      "Command‹a_{_Command‹b_{_Command‹c_=_∅;›_Command‹d_=_1|;›_}›_Command‹e_=_2∅›_Command‹f_=_3|;›_}›",
      '1:13: expected number, found ";"',
      '1:30: expected ";", found "f"',
    ]);
  });

  test("keeps the time that memo saves, on good text and bad", () => {
    const nested = (inner: string) => "(".repeat(40) + inner + ")".repeat(40);
    expect(read("remembering", nested("1"))).toHaveLength(1);
    expect(read("remembering", nested("1 + ?"))).toHaveLength(2);
  });

  test("runs only the callbacks that a decision needs, once each on good text", () => {
    calls.length = 0;
    parsers.deciding.parseOrThrow("a 1:2;");
    expect(calls).toEqual([
      ["from", "1"],
      ["to", "2"],
      ["range", ["1", "2"]],
    ]);
  });

  test.each([
    ["deciding", "a 1:; b :2; c 1 2; d 3:4; e 6:5; f 7:8;", /^\d$|^\d,\d$/],
    ["withRegister", "<a> 1 a <> 2 b <c> 3 c <d> 4 <e> 5 e", /^[a-e]$/],
  ])("%s gives no callback a made-up value", (name, text, real) => {
    calls.length = 0;
    expect(read(name, text).length).toBeGreaterThan(2);
    expect(calls.length).toBeGreaterThan(0);
    expect(calls.filter(([, value]) => !real.test(String(value)))).toEqual([]);
  });

  test("reports nesting beyond the limit as the plain parser does", () => {
    const text = `${"f(".repeat(9)}1${")".repeat(9)};`;
    expect(parsers.tree.parse(text, { maxDepth: 5 })).toEqual(parsers.plain.parse(text, { maxDepth: 5 }));
    expect(parsers.hints.parse(text, { maxDepth: 5 })).toEqual({ ok: true, value: [] });
  });

  /** A label is in angle brackets, and what replaces a word says where that starts. */
  const hintsFor = (name: string, text: string) =>
    parsers[name]
      .parseOrThrow(text)
      .map(
        (each) =>
          (each.kind === "label" ? `<${each.text}>` : each.text) +
          (each.start < text.length ? `@${each.start}` : ""),
      )
      .join(" ");

  test.each([
    [
      "labels and the literals under them, but nothing hidden",
      "",
      '<statement> let if <expression> <name> <identifier> <number> <string> " {',
    ],
    ["what follows something hidden", "debug ", "!"],
    ["keywords that the last word begins", "if a b; e", "else@8 end@8 ( + ;"],
    ["those, where the word itself is wrong", "if a b; let x = 1; l", "let@19 ( + ;"],
    ["no keyword that would run into the last word", "if a", '( + <statement> <expression> <string> " {'],
    ["nothing in a comment", "a; # le", ""],
    ["nothing in a comment that is not closed", "a; /* le", ""],
    ["what follows an earlier error", "let = 1; f(1 2); ) let b ", "="],
    ["nothing after an error that may be unfinished", "a a; b; c; let ?", ""],
    ["what follows an error just before", "let let a ", "="],
  ])("completions list %s", (_, text, expected) => {
    expect(hintsFor("hints", text)).toBe(expected);
  });

  test.each([
    ["sel", "select@0"],
    ["select a", ","],
    ["select a ", "from ,"],
    ["select a -- f", ""],
  ])("completions of %j know tokens that are patterns", (text, expected) => {
    expect(hintsFor("patternHints", text)).toBe(expected);
  });
});

test.each([
  [
    "the lexer",
    createLexer({ symbols: { hardKeywords: ["select"], caseSensitive: false } }).lexeme.keyword("select"),
  ],
  ["caseless", caseless("select")],
  ["a pattern", regex(/select\b/i)],
])("a word of %s that ignores case is completed in any case", (_, word) => {
  const texts = (text: string) =>
    completions(word.or(string("set")))
      .parseOrThrow(text)
      .map((each) => each.text);
  expect(["se", "SE", "Se", "SA"].map(texts)).toEqual([["select", "set"], ["select"], ["select"], []]);
});

test.each([
  ["flatMap", pure(0).flatMap(() => pure(1))],
  ["a pattern", regex(/(?=c)/)],
])("nothing is required after %s that has matched no text", (_, start) => {
  const item = seq(start, char(";"));
  const result = syntaxTree(seq(item.many(), char("c").many()), { Start: start }).parse("cccc?");
  expect(sketch(treeIn(result), "cccc?")).toBe("cccc⟦?⟧");
});

test("a loop may repeat a flatMap of a register", () => {
  const word = regex(/\w/).skip(char(" ").many().trivia());
  const echoes = newRegister(pure(""), (last) =>
    seq(char("="), last.put(word), last.get.flatMap(string).many()),
  );
  const tree = syntaxTree(echoes.skip(char(";")).many());
  const texts = ["=a aa;", "=;=bb;"];
  expect(texts.map((text) => sketch(treeIn(tree.parse(text)), text))).toEqual(["=a_aa;", "=∅;=b|b;"]);
});

test("the error of a required is taken back with its attempt, after a repair too", () => {
  const [a, b, c] = [char("a"), char("b"), char("c")];
  const item = choice(
    attempt(
      seq(
        a,
        b.required(() => "b"),
        char(";"),
      ),
    ),
    seq(a, c),
  );
  const { errors } = syntaxTree(item.many(), { Item: item }).parse("?acacaca;");
  expect(errors!.map(({ offset }) => offset)).toEqual([0, 8]);
});

test("a rule that no text can finish is repaired once", () => {
  const endless = recursive((self) => {
    const start = seq(char("a"), self);
    return choice(...[",", ";"].map((end) => seq(attempt(seq(start, char(end))), char("!"))));
  });
  const result = syntaxTree(endless).parse("aaa?aaa");
  expect(sketch(treeIn(result), "aaa?aaa")).toBe("aaa⟦?aaa⟧∅∅∅∅∅∅");
  expect(result.errors!.map(({ offset }) => offset)).toEqual([3]);
});

test("a skip may hold a required", () => {
  const word = (text: string) => string(text).skip(char(" ").many().trivia());
  const item = seq(word("a"), word("b")).recover(
    word(";").required(() => ";"),
    () => null,
  );
  const result = syntaxTree(item.many(), { Item: item }).parse("?ab ab a ab");
  expect(sketch(treeIn(result), "?ab ab a ab")).toBe("⟦?⟧Item‹a|b›_Item‹a|b›_Item‹a›_Item‹a|b›");
});

test("what a callback throws passes through, even from text that only a repair reaches", () => {
  const value = regex(/\w+/).filter((text) => JSON.parse(text) > 0);
  const item = seq(value, char(";"));
  const list = item.many();
  expect(list.parse("1?;x;").ok).toBe(false);
  expect(() => syntaxTree(list, { Value: value }).parse("1?;x;")).toThrow(SyntaxError);
});

test("a name that a tree has its own use for is refused", () => {
  expect(() => syntaxTree(char("a"), { token: char("a") })).toThrow(
    /small\.test\.ts:\d+:\d+: A tree has its own use for the kind "token"/,
  );
  expect(() => syntaxTree(char("a"), { A: "a" as never })).toThrow('write string("a")');
  expect(() => completions(undefined as never)).toThrow("Expected a parser");
});

test("garbage that opens more than it closes does not run into the limit on nesting", () => {
  const text = "f(a b ".repeat(3000);
  expectLossless(treeIn(compiled.tree.parse(text)), text);
});

test("a tree may start after other parsers", () => {
  const [, tree] = seq(char("!"), interpreted.tree).parseOrThrow("!a;");
  expect([tree.start, sketch(tree, "!a;")]).toEqual([1, "S‹a|;›"]);
});

describe("looking at a tree", () => {
  const tree = interpreted.tree.parseOrThrow("f(1); b;");

  test("walk goes in order, with ancestors, and passes over what it is told to", () => {
    const seen: string[] = [];
    walk(tree, (node, ancestors) => {
      seen.push([...ancestors, node].map(({ kind }) => kind).join("/"));
      return node.kind !== "Call";
    });
    expect(seen).toEqual([
      "root",
      "root/S",
      "root/S/Call",
      "root/S/token",
      "root/trivia",
      "root/S",
      "root/S/token",
      "root/S/token",
    ]);
  });

  test("nodesAt goes from the leaf to the root", () => {
    const at = (offset: number) =>
      nodesAt(tree, offset)
        .map(({ kind, start }) => `${kind} ${start}`)
        .join(", ");
    expect([2, 4, 5, 8, 9, -1].map(at)).toEqual([
      "token 2, Call 0, S 0, root 0",
      "token 4, S 0, root 0",
      "trivia 5, root 0",
      "token 7, S 6, root 0",
      "",
      "",
    ]);
    expect(nodesAt(interpreted.tree.parseOrThrow(""), 0)).toHaveLength(1);
  });

  test("neither needs stack for a long chain", () => {
    const text = `f${"()".repeat(20_000)};`;
    const chain = compiled.tree.parseOrThrow(text);
    expectLossless(chain, text);
    expect(nodesAt(chain, 0)).toHaveLength(20_003);
  });
});
