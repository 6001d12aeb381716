import { parseRegExpLiteral, RegExpSyntaxError, type AST } from "@eslint-community/regexpp";
import { choice, optional, skipMany, readMatch, tuple } from "../../src/core/build.js";
import { NONE, WIDE, type CharMask } from "../../src/core/char-mask.js";
import { toCharSet, type CharSet } from "../../src/core/char-set.js";
import type { Node, NodeOf } from "../../src/core/node.js";
import { rewrite, type Program } from "../bindings/program.js";
import { memoised } from "../memoised.js";
import { SLICE } from "./builtins.js";

/** What can be said of some pattern by its start. */
interface Start {
  readonly first: CharMask;
  /** Whether it can match empty text. Then it cannot fail, unless it has an assertion, which is never translated. */
  readonly isOptional: boolean;
}

const EMPTY_TEXT: Start = { first: NONE, isOptional: true };

const FIRST_SURROGATE = 0xd800;

/** Thrown at a part of a pattern that has no equal among the nodes. */
class Irregular extends Error {}

/** Notes on each `regex` which characters it can start with, so that it is not tried on any other. */
export function findPatternStarts(program: Program): Program {
  return rewritePatterns(program, (node, alternatives) => {
    const { first, isOptional } = new Translator(node.pattern).startOfAny(alternatives);
    return isOptional ? node : { ...node, first };
  });
}

/** Turns each `regex` that never needs to backtrack into nodes, which start faster than the host's engine. */
export function compilePatterns(program: Program): Program {
  return rewritePatterns(program, (node, alternatives) =>
    readMatch(new Translator(node.pattern).alternatives(alternatives, EMPTY_TEXT), SLICE),
  );
}

function rewritePatterns(
  program: Program,
  replace: (node: NodeOf<"regex">, alternatives: readonly AST.Alternative[]) => Node,
): Program {
  return rewrite(program, (node) => {
    if (node.kind !== "regex" || node.pattern.flags.includes("v")) return node;
    try {
      return replace(node, parseRegExpLiteral(node.pattern).pattern.alternatives);
    } catch (thrown) {
      // The host may know syntax that is newer than the parser of patterns.
      if (thrown instanceof Irregular || thrown instanceof RegExpSyntaxError) return node;
      throw thrown;
    }
  });
}

const followedBy = (a: Start, b: Start): Start =>
  a.isOptional ? { first: a.first | b.first, isOptional: b.isOptional } : a;

/** Whether the next character leaves at most one of them that could match. */
function areExclusive(starts: readonly Start[]): boolean {
  let taken = NONE;
  for (const { first, isOptional } of starts) {
    if (isOptional || first & taken) return false;
    taken |= first;
  }
  return true;
}

/**
 * Each method takes `rest`, the start of what follows its part. A pattern goes back to a choice when the rest fails,
 * and a node does not. So the two agree only if the rest cannot fail, or if no other alternative could match.
 */
class Translator {
  constructor(private readonly pattern: RegExp) {}

  alternatives(alternatives: readonly AST.Alternative[], rest: Start): Node {
    const starts = alternatives.map(({ elements }) => this.startOf(elements));
    if (starts.length > 1 && !rest.isOptional && !areExclusive(starts)) throw new Irregular();
    return choice(
      alternatives.map(({ elements }) => {
        const parts = elements.map((each, i) =>
          this.element(each, followedBy(this.startOf(elements.slice(i + 1)), rest)),
        );
        return { kind: "hide", operand: { kind: "attempt", operand: tuple(parts) } };
      }),
    );
  }

  private element(element: AST.Element, rest: Start, isRun = false): Node {
    if (element.type === "Quantifier") return this.repetition(element, rest);
    if (element.type === "CapturingGroup" || element.type === "Group")
      return this.alternatives(element.alternatives, rest);
    const set = this.setOf(element);
    const byUnit = !this.pattern.unicode;
    const takesHalves = byUnit && (set.test instanceof RegExp ? set.test.test("\ud800") : set.members & WIDE);
    // A match must not end inside a pair, as it could on one unit that no other follows.
    if (takesHalves && rest.isOptional && !isRun) throw new Irregular();
    return { kind: "set", set, byUnit };
  }

  private repetition({ element, min, max, greedy }: AST.Quantifier, rest: Start): Node {
    const turn = this.startOf([element]);
    const mayGiveBack = min < max && !rest.isOptional && turn.first & rest.first;
    if (!greedy || turn.isOptional || mayGiveBack) throw new Irregular();
    const after = { first: turn.first | rest.first, isOptional: rest.isOptional && min <= 1 };
    // The last turn is followed by the rest alone, which must suit it too.
    if (min > 1) this.element(element, rest);
    const item = this.element(element, max > 1 ? after : rest, max === Infinity && min <= 1);
    return min === 0 && max === 1 ? optional(item) : skipMany(item, { min, max });
  }

  startOfAny(alternatives: readonly AST.Alternative[]): Start {
    const starts = alternatives.map(({ elements }) => this.startOf(elements));
    return {
      first: starts.reduce((all, { first }) => all | first, NONE),
      isOptional: starts.some((each) => each.isOptional),
    };
  }

  private startOf(elements: readonly AST.Element[]): Start {
    return elements.map((each) => this.startOfOne(each)).reduce(followedBy, EMPTY_TEXT);
  }

  private startOfOne(element: AST.Element): Start {
    if (element.type === "Quantifier") {
      const { first, isOptional } = this.startOfOne(element.element);
      return { first, isOptional: isOptional || element.min === 0 };
    }
    if (element.type === "CapturingGroup" || (element.type === "Group" && !element.modifiers))
      return this.startOfAny(element.alternatives);
    if (element.type === "Assertion") return EMPTY_TEXT;
    const { members, unsettled } = this.setOf(element);
    return { first: members | unsettled, isOptional: false };
  }

  /** Each element is asked about once for every element before it. */
  private readonly setOf = memoised((element: AST.Element): CharSet =>
    toCharSet(new RegExp(this.spell(element), this.pattern.flags)),
  );

  /** A set in one standard spelling. As written, an escape such as `\1` or `\c` depends on what is around it. */
  private spell(element: AST.Element | AST.CharacterClassElement): string {
    switch (element.type) {
      case "Character":
        return this.spellCharacter(element.value);
      case "CharacterClassRange":
        return `${this.spell(element.min)}-${this.spell(element.max)}`;
      case "CharacterClass":
        return `[${element.negate ? "^" : ""}${element.elements.map((each) => this.spell(each)).join("")}]`;
      case "CharacterSet":
        return element.raw;
      default:
        throw new Irregular();
    }
  }

  private spellCharacter(code: number): string {
    const hex = code.toString(16);
    if (code <= 0xff) return `\\x${hex.padStart(2, "0")}`;
    if (this.pattern.unicode) return `\\u{${hex}}`;
    // Without the u flag, this is half of a pair, or may end a range that takes in the halves.
    if (code >= FIRST_SURROGATE) throw new Irregular();
    return `\\u${hex.padStart(4, "0")}`;
  }
}
