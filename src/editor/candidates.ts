// The literals and labels of a grammar, as completions will list them.
import { outcomesOf, viable } from "../analysis/outcomes.js";
import { ALL, ASCII, asciiCodes, maskOf, WIDE } from "../core/char-mask.js";
import type { Node } from "../core/node.js";
import { quoteText } from "../runtime/message.js";
import type { Candidate } from "./offers.js";

const literal = (text: string): Candidate => ({ kind: "literal", text, beginnings: [text] });

/** What a node itself offers, apart from its children. */
export function candidatesOf(node: Node): Candidate[] {
  switch (node.kind) {
    case "label": {
      // The lexer hides the parts of a keyword, and labels it with its quoted text. So does `caseless`.
      const word = quotedIn(node.text);
      return [
        word ? { ...literal(word), ignoresCase: startsInEitherCase(node, word) } : label(node.text, node),
      ];
    }
    case "literal": {
      const isSpeltOut = node.words.every((word, i) => node.expected[i] === quoteText(word));
      return isSpeltOut
        ? node.words.filter(Boolean).map(literal)
        : node.expected.map((text) => label(text, node));
    }
    case "set": {
      // A range such as a-z is neither, but a set such as `digit` has a name.
      const { expected } = node.set;
      if (expected.every(quotedIn)) return expected.map((text) => literal(quotedIn(text)!));
      return expected.filter((text) => /^(?!a |any )[a-z ]+$/.test(text)).map((text) => label(text, node));
    }
    case "regex": {
      const word = KEYWORD_PATTERN.exec(node.pattern.source)?.[1];
      return word ? [{ ...literal(word), ignoresCase: node.pattern.ignoreCase }] : [];
    }
    default:
      return [];
  }
}

/** A word, with at most a test that it ends there. */
const KEYWORD_PATTERN = /^(?:\\b)?(\w+)(?:\\b|\(\?![^()]*\))?$/;

function startsInEitherCase(node: Node, word: string): boolean {
  const [lower, upper] = [word.toLowerCase(), word.toUpperCase()].map((each) => maskOf(each.charCodeAt(0)));
  return lower !== upper && (viable(outcomesOf(node)) & ASCII) === (lower! | upper!);
}

function label(text: string, node: Node): Candidate {
  const mask = viable(outcomesOf(node));
  const all = asciiCodes(mask).map((code) => String.fromCharCode(code));
  // A pattern is taken to start with anything, but it is not for a line end that the label is wanted.
  const visible = all.filter((char) => char > " ");
  return { kind: "label", text, beginnings: [visible, all, [""]].find(({ length }) => length > 0)! };
}

function quotedIn(text: string): string | undefined {
  if (!/^"(?:[^"\\]|\\["\\bfnrt]|\\u[\da-f]{4})+"$/.test(text) || /\p{Cc}/u.test(text)) return undefined;
  return JSON.parse(text) as string;
}

/** A pattern for text on which a parser would not miss, as far as that is known. */
export function patternFor(node: Node): RegExp | undefined {
  if (node.kind === "regex") return node.pattern;
  if (node.kind === "hide" || node.kind === "label") return patternFor(node.operand);
  const mask = ALL & ~outcomesOf(node).misses;
  const ascii = asciiCodes(mask).map((code) => `\\x${code.toString(16).padStart(2, "0")}`);
  const members = ascii.join("") + (mask & WIDE ? "\\x80-\\uffff" : "");
  return members ? new RegExp(`[${members}]`, "y") : undefined;
}
