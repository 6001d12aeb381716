// The nodes that read the input.
import { outcomesOf, succeeds } from "../../src/analysis/outcomes.js";
import { choice } from "../../src/core/build.js";
import { maskOf, WIDE } from "../../src/core/char-mask.js";
import { toCharSet, type CharSet } from "../../src/core/char-set.js";
import type { NodeOf } from "../../src/core/node.js";
import { call, constant, type Term } from "../../src/core/term.js";
import {
  arrayOf,
  binary,
  CHAR,
  conditional,
  CURSOR,
  helper,
  INPUT,
  literal,
  member,
  moduleConstant,
  patternOf,
  pureCallOf,
  RUN,
  runField,
  runtimeCall,
  type Expression,
  type Local,
  type Operand,
} from "../machine/expressions.js";
import { READ } from "../machine/instructions.js";
import { CHARACTER, SLICE } from "../optimise/builtins.js";
import { lower, miss, type Context } from "./context.js";
import { expressionOf } from "./terms.js";
import { invoke, settle } from "./values.js";

/** Up to this many words are matched by code, and more by a trie. */
const MOST_WORDS_IN_CODE = 16;

/** More single characters than this are matched as a set. */
const MOST_CHARACTERS_APART = 3;

const isAsciiCharacter = (word: string): boolean => word.length === 1 && word < "\x80";

export function lowerLiteral(node: NodeOf<"literal">, context: Context): Term {
  const { words } = node;
  const { out } = context;
  if (words.length === 1) return lowerWord(words[0]!, context);
  if (words.length > MOST_CHARACTERS_APART && words.every(isAsciiCharacter)) {
    const code = lowerSet(toCharSet(words.join("")), context);
    return settle(call(CHARACTER, code), context);
  }
  if (words.length <= MOST_WORDS_IN_CODE) {
    const longestFirst = words.toSorted((a, b) => b.length - a.length);
    return lower(choice(longestFirst.map((word) => ({ ...node, words: [word] }))), context);
  }
  out.whenNext(~succeeds(outcomesOf(node)), () => miss(context));
  const trie = moduleConstant("WORDS", pureCallOf(helper("buildTrie"), arrayOf(words)));
  const word = out.define("value", runtimeCall("longestWord", CURSOR, trie));
  out.when(binary(word, "===", literal(undefined)), () => miss(context));
  out.advance(member(word, "length"));
  return word;
}

function lowerWord(word: string, context: Context): Term {
  const { out } = context;
  const fail = (): void => miss(context);
  if (word === "") return constant(word);
  const first = maskOf(word.charCodeAt(0));
  out.whenNext(~first, fail);
  if (word.length === 2 && first !== WIDE)
    out.unless(binary(runtimeCall("peek", binary(CURSOR, "+", 1)), "===", word.charCodeAt(1)), fail);
  else if (word.length > 1 || first === WIDE) out.unless(runtimeCall("textAt", CURSOR, word), fail);
  out.advance(word.length);
  return constant(word);
}

/** With `byUnit`, it takes one UTF-16 unit, as a `regex` without the flag `u` does. */
export function lowerSet(set: CharSet, context: Context, byUnit = false): Term {
  const code = testSet(set, context, byUnit);
  context.out.advance(isNarrow(set) || byUnit ? 1 : beyondUnit("widthAt", 1));
  return code;
}

const isNarrow = ({ members, unsettled }: CharSet): boolean => !((members | unsettled) & WIDE);

/** `usual` if `c` is a whole character, or else what a helper makes of the character at the cursor. */
function beyondUnit(name: string, usual: Operand): Expression {
  return conditional(binary(CHAR, "<", 0xd800), usual, pureCallOf(helper(name), INPUT, CURSOR));
}

/** Fails unless a member is next, and gives its code. */
export function testSet(set: CharSet, context: Context, byUnit = false): Local {
  const { members, unsettled, test, negated } = set;
  const { out } = context;
  const fail = (): void => miss(context);
  out.emit(READ);
  out.whenNext(~(members | unsettled), fail);
  out.whenNext(unsettled, () => {
    const code = out.define("value", byUnit ? CHAR : pureCallOf(helper("codePointAt"), INPUT, CURSOR));
    const passes =
      test instanceof RegExp
        ? pureCallOf(helper("matchesCode"), patternOf(test), code)
        : expressionOf(invoke(test!, [settle(call(CHARACTER, code), context)], context));
    if (negated) out.when(passes, fail);
    else out.unless(passes, fail);
  });
  return out.define("value", isNarrow(set) || byUnit ? CHAR : beyondUnit("codePointAt", CHAR));
}

export function lowerRegex(node: NodeOf<"regex">, context: Context): Term {
  const { out } = context;
  const start = out.mark();
  const end = out.define("start", runtimeCall("regexEnd", CURSOR, patternOf(node.pattern)));
  out.when(binary(end, "<", 0), () => miss(context));
  out.moveTo(end);
  return settle(call(SLICE, INPUT, start, end), context);
}

export function lowerPlace({ of }: NodeOf<"place">, { out }: Context): Term {
  if (of === "run") return out.define("value", RUN);
  if (of === "input") return INPUT;
  if (of === "index") return out.mark();
  if (of === "offset") return out.define("start", binary(runField("base"), "+", CURSOR));
  return out.define("value", pureCallOf(helper("positionAt"), RUN, CURSOR));
}
