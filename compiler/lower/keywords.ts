// A keyword is some text, in one case or in any, that no letter follows. It is matched whole or not at all, so
// it can be two tests with nothing to go back to.
import { ASCII, asciiCodes, maskOf, WIDE } from "../../src/core/char-mask.js";
import type { CharSet } from "../../src/core/char-set.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import { isPureToCall } from "../../src/core/term.js";
import { worthTryingOn } from "../analysis/activity.js";
import { isAnnotation, isInert } from "../analysis/values.js";
import { charTableOf, CURSOR, patternOf, runtimeCall, type Expression } from "../machine/expressions.js";
import { miss, type Context } from "./context.js";

/** Through shared rules, a small grammar can stand for a row of any length. */
const LONGEST_KEYWORD = 256;

interface Keyword {
  /** In small letters, if it `isCaseless`. */
  readonly text: string;
  readonly isCaseless: boolean;
  /** What must not follow. */
  readonly letters: CharSet | undefined;
}

/** Lowers the operand of a hidden `attempt`, whose value is unused, if it is a keyword. */
export function lowerAsKeyword(node: Node, context: Context): boolean {
  const { out, module } = context;
  const keyword = module.isOn("words") && !context.used ? asKeyword(rowOf(node)) : undefined;
  if (!keyword) return false;
  const { text, isCaseless, letters } = keyword;
  const fail = (): void => miss(context);
  out.whenNext(~worthTryingOn(node), fail);
  out.unless(
    runtimeCall(isCaseless ? "caselessWordAt" : "wordAt", CURSOR, text, ...lettersOf(letters)),
    fail,
  );
  out.advance(text.length);
  return true;
}

/** A set as the arguments of `wordAt`. */
function lettersOf(set: CharSet | undefined): Expression[] {
  if (!set) return [];
  const wide = set.test instanceof RegExp && set.unsettled ? [patternOf(set.test)] : [];
  return [charTableOf(set.members), ...wide];
}

/**
 * The nodes that a parser runs in a row, or none if they are too many for a keyword. Inside an `attempt`, another makes
 * no difference.
 */
function rowOf(parser: Node): Node[] {
  const row: Node[] = [];
  const todo = [parser];
  for (let node = todo.pop(); node; node = todo.pop()) {
    if (onlyRunsChildren(node)) todo.push(...childrenOf(node).toReversed());
    else if (!isInert(node)) row.push(node);
    if (row.length > LONGEST_KEYWORD) return [];
  }
  return row;
}

function onlyRunsChildren(node: Node): boolean {
  if (node.kind === "rule") return !node.nests;
  return node.kind === "sequence"
    ? isPureToCall(node.combine)
    : node.kind === "attempt" || isAnnotation(node);
}

function asKeyword(row: readonly Node[]): Keyword | undefined {
  const last = row.at(-1);
  const letters = last?.kind === "notFollowedBy" ? tableSetOf(last.operand) : undefined;
  const body = letters ? row.slice(0, -1) : row;
  const [first] = body;
  if (body.length === 1 && first!.kind === "literal" && first!.words.length === 1) {
    const text = first!.words[0]!;
    return letters && text.length > 1 ? { text, isCaseless: false, letters } : undefined;
  }
  const characters = body.map(caselessCharacterOf);
  const isKeyword = body.length > 1 && characters.every((char) => char !== undefined);
  return isKeyword ? { text: characters.join(""), isCaseless: true, letters } : undefined;
}

/** The set that a node reads, if a table and at most a pattern settle it. */
function tableSetOf(outer: Node): CharSet | undefined {
  const [only, second] = rowOf(outer);
  if (only?.kind !== "set" || second || only.byUnit) return undefined;
  const { unsettled, test, negated } = only.set;
  return !unsettled || (unsettled === WIDE && test instanceof RegExp && !negated) ? only.set : undefined;
}

/** The ASCII character, in its small form, that a node takes in either case. */
function caselessCharacterOf(node: Node): string | undefined {
  if (node.kind !== "set" || node.set.unsettled || !node.set.members || node.set.members & ~ASCII)
    return undefined;
  const small = String.fromCharCode(asciiCodes(node.set.members).at(-1)!).toLowerCase();
  const bothCases = maskOf(small.charCodeAt(0)) | maskOf(small.toUpperCase().charCodeAt(0));
  return node.set.members === bothCases ? small : undefined;
}
