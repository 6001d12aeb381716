// Completions against the plain parser, on random grammars of words and operators.
import { attempt, choice, lazy, offset, seq, type Parser } from "chervil";
import { completions } from "chervil/editor";
import { createLexer } from "chervil/lexer";
import { expect, test } from "vitest";
import { Random } from "../../bench/inputs/random.js";

const KEYWORDS = ["if", "in", "int", "end"];
const OPERATORS = ["=", "==", "+", "(", ")"];
const TOKENS = [...KEYWORDS, ...OPERATORS];

const lexer = createLexer({
  symbols: { hardKeywords: KEYWORDS, hardOperators: OPERATORS },
  space: { lineComment: "#" },
});
const random = new Random(2024);

/** Where the farthest token that the parser has read ends, with the space after it. */
let reach = 0;
const noteReach = offset.filter((at) => (reach = Math.max(reach, at)) >= 0);

function randomGrammar(): Parser<unknown> {
  const token = () =>
    (random.chance(0.2) ? lexer.lexeme.identifier : lexer.lexeme.symbol(random.pick(TOKENS))).skip(noteReach);
  const part = (depth: number): Parser<unknown> => {
    if (depth === 0) return token();
    const inner = () => part(depth - random.integer(1, depth));
    return random.pick([
      () => seq(inner(), inner()),
      () => seq(inner(), inner().optional()),
      () => seq(inner().many(), inner()),
      () => seq(token(), self.optional()),
      () => choice(inner(), inner(), inner()),
      () => choice(attempt(inner()), inner()),
      () => inner().sepBy1(token(), { trailing: random.pick(["error", "allow"] as const) }),
      () => inner().label("part"),
    ])();
  };
  const self = lazy(() => body);
  const body = part(4);
  return lexer.fully(body.many());
}

/** Whether the parser reads the last token of a text. */
function isViable(grammar: Parser<unknown>, text: string): boolean {
  reach = 0;
  grammar.parse(text);
  return reach === text.length;
}

test("a literal can really come next, and every token that can is listed", () => {
  let listed = 0;
  for (let i = 0; i < 100; i++) {
    const grammar = randomGrammar();
    const hints = completions(grammar);
    for (let text = "", steps = 0; steps < 8; steps++) {
      const next = TOKENS.filter((token) => isViable(grammar, text + token));
      const literalsFor = (typed: string) =>
        hints.parseOrThrow(typed).filter(({ kind }) => kind === "literal");
      expect(new Set(literalsFor(text).map((each) => each.text)), text).toEqual(new Set(next));

      // With no space before the cursor, and in the middle of a word or a comment.
      for (const typed of [text.trimEnd(), `${text}i`, `${text}in`, `${text}# i`]) {
        if (!typed.endsWith("i") && !isViable(grammar, typed)) continue;
        for (const { start, text: literal } of literalsFor(typed)) {
          const isWord = start < typed.length;
          expect(typed.includes("#"), `${literal} in a comment`).toBe(false);
          if (isWord || isViable(grammar, typed))
            expect(isViable(grammar, typed.slice(0, start) + literal), `${literal} after ${typed}`).toBe(
              true,
            );
          listed++;
        }
      }
      const words = literalsFor(`${text}i`).filter(({ start }) => start === text.length);
      expect(new Set(words.map((each) => each.text))).toEqual(
        new Set(next.filter((token) => token.startsWith("i"))),
      );

      const choices = [...next, ...(isViable(grammar, `${text}x`) ? ["x"] : [])];
      if (choices.length === 0) break;
      text += `${random.pick(choices)} `;
    }
  }
  expect(listed).toBeGreaterThan(500);
});
