// Builds the error table: the grammar without its values, as calls of the `walk…` helpers of src/runtime.
import { postorder } from "../../src/analysis/graph.js";
import type { CharMask } from "../../src/core/char-mask.js";
import type { CharSet } from "../../src/core/char-set.js";
import { childrenOf, type Loop, type Node, type NodeOf, type Rule } from "../../src/core/node.js";
import { call, lambda } from "../../src/core/term.js";
import { sameValues } from "../../src/runtime/findings.js";
import { quoteText } from "../../src/runtime/message.js";
import type { Program } from "../bindings/program.js";
import { expressionOf } from "../lower/terms.js";
import {
  arrayOf,
  helper,
  literal,
  patternOf,
  pureCallOf,
  type Expression,
  type Local,
} from "../machine/expressions.js";
import { flagValue } from "../optimise/find-flags.js";
import { Parts, type Definitions } from "./parts.js";

export interface ErrorTable extends Definitions {
  /** The names of the exports that it describes, in the order of its `roots`. */
  readonly exports: readonly string[];
  /** The table is a function of the grammar's flags, and each export has its own values for them. */
  readonly flags: readonly Local[];
  readonly flagValues: readonly (readonly boolean[])[];
}

const describedChildren = (node: Node): readonly Node[] => (node.kind === "quiet" ? [] : childrenOf(node));

/** `isReworded` says of an export whether its messages are reworded. */
export function buildTable(program: Program, isReworded: (name: string) => boolean): ErrorTable {
  const parts = new Parts();
  const recursive = postorder(program.values(), describedChildren).filter(
    (node): node is Rule => node.kind === "rule" && node.nests === true,
  );
  const known = new Map<Node, Expression>(recursive.map((rule) => [rule, parts.declare()]));
  const of = (node: Node): Expression => known.get(node) ?? describe(node, of, parts);
  const starts = [...program.values(), ...recursive.map((rule) => rule.body!)];
  for (const node of postorder(starts, describedChildren, new Set<Node>(recursive)))
    known.set(node, of(node));
  for (const rule of recursive) parts.define(of(rule), of(rule.body!));
  const [exports, roots] = [[...program.keys()], [...program.values()]];
  const whole = (root: Node, i: number): Expression =>
    isReworded(exports[i]!) ? parts.make("walkReworded", of(root)) : of(root);
  const flagValues = roots.map((root) => [...parts.flags.keys()].map((cell) => flagValue(cell, root)!));
  return { ...parts.finish(roots.map(whole)), exports, flags: [...parts.flags.values()], flagValues };
}

type Describe = (node: Node) => Expression;

function describe(node: Node, of: Describe, parts: Parts): Expression {
  switch (node.kind) {
    case "pure":
    case "place":
    case "get":
      return parts.sequence([]);
    case "put":
    case "debug":
      return of(node.operand);
    case "scope":
      return parts.sequence(childrenOf(node).map(of));
    case "sequence":
      return node.soft
        ? parts.make("walkSoft", ...node.operands.map(of))
        : parts.sequence(node.operands.map(of));
    case "rule":
      return parts.name(of(node.body!), node.name);
    case "fail":
      return parts.make("walkFail", node.message);
    case "literal":
      return describeLiteral(node, parts);
    case "set":
      return describeSet(node.set, 1, 1, parts);
    case "regex":
      return parts.make("walkPattern", patternOf(node.pattern), arrayOf(node.expected));
    case "choice":
      return describeChoice(node, of, parts);
    case "loop":
      return parts.sequence([of(node.initial), describeTurns(node, of, parts)]);
    case "branch":
      if (node.flag) return parts.onFlag(node.flag, of(node.yes), of(node.no));
      return parts.sequence([of(node.test), parts.make("walkBranch", of(node.yes), of(node.no))]);
    case "attempt":
      return parts.make("walkAttempt", of(node.operand));
    case "lookAhead":
      return parts.make("walkLookAhead", of(node.operand));
    case "notFollowedBy":
      return describeNegation(node, of, parts);
    case "label":
      return describeLabel(node, of, parts);
    case "explain":
      return parts.make("walkExplain", node.text, of(node.operand));
    case "context":
      return parts.make("walkContext", node.text, of(node.operand));
    case "opening":
      return parts.make("walkOpening", of(node.operand), node.text, node.message);
    case "hide":
      return parts.make("walkHide", of(node.operand));
    case "filter":
      return parts.make("walkFilter", of(node.operand));
    case "recover":
      return parts.make("walkRecover", of(node.operand), of(node.skip));
    case "quiet":
      return parts.make("walkQuiet");
    case "report":
      return parts.make("walkReport");
    case "memo":
      return parts.make("walkMemo", of(node.operand));
    case "flatMap":
      return parts.sequence([of(node.operand), parts.make("walkInterpreted")]);
    default:
      throw new Error(`A ${node.kind} node must be expanded before it is described.`);
  }
}

function describeLiteral({ words, expected }: NodeOf<"literal">, parts: Parts): Expression {
  const longestFirst = words.toSorted((a, b) => b.length - a.length);
  // The order of what is expected counts too, since a `memo` that has recovered compares notes.
  const isUsual = sameValues(longestFirst.map(quoteText), expected);
  const unusual = isUsual ? undefined : arrayOf(expected);
  if (words.length === 1) return parts.make("walkText", words[0]!, unusual);
  return parts.make("walkWords", arrayOf(longestFirst), unusual);
}

/** A keyword or an operator has a shorter form, since a language has many. */
function describeLabel({ text, operand }: NodeOf<"label">, of: Describe, parts: Parts): Expression {
  const token = operand.kind === "hide" && operand.operand.kind === "attempt" && operand.operand.operand;
  const [word, end, more] = token && token.kind === "sequence" && !token.soft ? token.operands : [];
  const [only, second] = word?.kind === "literal" ? word.words : [];
  if (only !== undefined && second === undefined && quoteText(only) === text && end && !more)
    return parts.make("walkToken", only, of(end));
  return parts.make("walkLabel", text, of(operand));
}

function describeSet(set: CharSet, min: number, max: number, parts: Parts): Expression {
  const { members, unsettled, test, negated, expected } = set;
  const charClass = (mask: CharMask): Expression => ({ kind: "charClass", mask });
  const asker = (): Expression =>
    test instanceof RegExp ? patternOf(test) : expressionOf(lambda(1, (char) => call(test!, char)));
  const ask = unsettled
    ? pureCallOf(helper("askAbout"), charClass(unsettled), asker(), literal(negated))
    : undefined;
  const bounds = min === 1 && max === 1 && !ask ? [] : [min, max, ask];
  return parts.make(
    "walkSet",
    charClass(members),
    expected.length > 0 || bounds.length > 0 ? arrayOf(expected) : undefined,
    ...bounds,
  );
}

/** The notes of its operand are dropped, so a set need not say what it expects. */
function describeNegation(
  { operand, expected }: NodeOf<"notFollowedBy">,
  of: Describe,
  parts: Parts,
): Expression {
  const set = setBehind(operand);
  const inner = set ? describeSet({ ...set, expected: [] }, 1, 1, parts) : of(operand);
  return parts.make("walkNotFollowedBy", inner, expected && arrayOf(expected));
}

function describeChoice({ operands }: NodeOf<"choice">, of: Describe, parts: Parts): Expression {
  const [first, second, third] = operands.map(of);
  const isOptional = second === parts.sequence([]) && !third;
  return isOptional ? parts.make("walkLoop", 0, 1, first!) : parts.make("walkChoice", ...operands.map(of));
}

function describeTurns(loop: Loop, of: Describe, parts: Parts): Expression {
  const { item, separator, until, times, min, max, stride } = loop;
  const skip = stride === undefined ? undefined : pureCallOf(helper("skipStrides"), stride);
  if (until) return parts.make("walkUntil", of(item), of(until), skip);
  if (times) return parts.make("walkCounted", of(item));
  const set = separator ? undefined : setBehind(item);
  if (set) return describeSet(set, min, max, parts);
  return parts.make("walkLoop", min, max, of(item), separator && of(separator), skip);
}

/** The set that a node reads one member of, if that is all it does to the notes. */
function setBehind(node: Node): CharSet | undefined {
  if (node.kind === "set") return node.set;
  const isWrapper =
    node.kind === "rule" ? !node.nests : node.kind === "sequence" && node.operands.length === 1;
  return isWrapper ? setBehind(childrenOf(node)[0]!) : undefined;
}
