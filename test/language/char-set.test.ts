import { charIn, charNotIn, GrammarError } from "chervil";
import { expect, test } from "vitest";

const CHARACTERS = [..."\0\x01\x07\n 0178\\]cpuxXéèÿĀ"];
const words = (text: string) => text.split(" ");

test.each(
  words(
    String.raw`\351 \7 \0 \07 \40 \8 \x \u \cJ [\351] [^\351] [\x7\351] [\u007\351] [\x7] [\c1] [\0-\351] \351|\350`,
  ),
)("the set /%s/ has the characters that the pattern matches", (source) => {
  const whole = new RegExp(`^(?:${source})$`);
  const [inside, outside] = [charIn(new RegExp(source)), charNotIn(new RegExp(source))];
  expect(CHARACTERS.filter((char) => inside.parse(char).ok)).toEqual(
    CHARACTERS.filter((char) => whole.test(char)),
  );
  expect(CHARACTERS.filter((char) => outside.parse(char).ok)).toEqual(
    CHARACTERS.filter((char) => !whole.test(char)),
  );
});

test.each(words(String.raw`\x7 \x7g \u00e \uwxyz \400 \18 \c \c1 \X41 \U0041`))(
  "/%s/ is more than one character",
  (source) => expect(() => charIn(new RegExp(source))).toThrow(/not a pattern for one character/),
);

test.each(words(String.raw`[\351😀] [\x7\p{L}]`))("/%s/ is refused, with the reason", (source) => {
  expect(() => charIn(new RegExp(source))).toThrow(GrammarError);
  expect(() => charIn(new RegExp(source))).toThrow(/octal or incomplete escape/);
});
