// What the shapes have in common. A shape makes a part of a grammar: it takes its scope, and then its operands.
import { code, oneOf, Part, quote, times } from "../parts.js";
import type { Scope } from "../scope.js";

export type Shape = (scope: Scope, ...operands: Part[]) => Part;

export const CHARACTERS = [..."aaabbc,()10A\n\r'\" é😀", "\ud83d"];
export const anyCharacter = oneOf(...CHARACTERS);

export const char = (text: string) => code`c.char(${quote(text)})`.reads(text);
export const letter = (s: Scope) => char(s.pick(..."abac,(é😀"));
export const space = code`c.takeWhile(" \n").trivia()`.reads(times(oneOf(" ", "\n"), { max: 3 }));
/** Usually makes a loop's turn consume, so that most grammars are legal. */
export const turn = (s: Scope, p: Part) =>
  s.pick(
    p,
    code`c.seq(${letter(s)}, ${p})`,
    code`${letter(s)}.next(${p})`,
    code`${p}.skip(${letter(s)})`,
    code`c.seq(${code`c.charIn("ab")`.reads(oneOf("a", "b"))}, ${p})`,
  );
export const choice = (...parts: Part[]) => code`c.choice(${parts})`.reads(oneOf(...parts));
/** A choice whose alternatives start with different characters. */
export const keyed = (...parts: Part[]) =>
  choice(...parts.map((part, i) => code`${char("ab,(1c0A"[i])}.next(${part})`));

const SETS = [
  "ab",
  "a",
  "é😀b",
  "\n",
  '"\n',
  "'",
  "ac1(A",
  "",
  /[^a]/,
  /[a-c0-9]/,
  /\p{L}/u,
  /[(),1cA\n]/,
  /./,
  /[^]/,
  /\s/,
  /[^"\\\n]/,
];
/** The last two cannot be asked at build time: one reads an import, and one throws on a character that no input has. */
const PREDICATES: Record<string, (char: string) => boolean> = {
  '(char) => char > "a"': (char) => char > "a",
  '(char) => char !== "b" && char !== `"`': (char) => !'b"'.includes(char),
  "(char) => /[a,]/.test(char)": (char) => "a,".includes(char),
  "(char) => char !== IMPORTED.value[3] && char < `b`": (char) => char < "b",
  '(char) => (char === "~" ? null.value : char === "a")': (char) => char === "a",
};

/** The source of a set of characters, which reads one member, or one that is no member. */
export function set(s: Scope, isMember = true): Part {
  const chosen = s.pick(...SETS, ...Object.keys(PREDICATES));
  const predicate = PREDICATES[String(chosen)];
  const has =
    predicate ?? ((char) => (typeof chosen === "string" ? [...chosen].includes(char) : chosen.test(char)));
  const members = CHARACTERS.filter((char) => has(char) === isMember);
  const source = predicate || chosen instanceof RegExp ? String(chosen) : quote(chosen);
  return new Part(source, oneOf("", ...members, ...members));
}
