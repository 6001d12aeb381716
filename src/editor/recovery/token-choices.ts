// Makes one token of a choice between tokens, such as the operators of one level. Recovery then needs one copy of
// its code for all of them, and one trial to insert any.
import { choice, pick, UNIT_NODE } from "../../core/build.js";
import type { Node, NodeOf } from "../../core/node.js";
import { isPureToCall, usesArgument } from "../../core/term.js";
import { rewriteUp } from "../copy.js";
import { isStructure, mayBeEmpty, mayBreak } from "./shapes.js";

/** `choice(a.skip(space), b.skip(space))` becomes `choice(a, b).skip(space)`. */
export const withTokenChoicesMerged = (root: Node): Node =>
  rewriteUp(root, (node, original) => {
    if (original.kind !== "choice" || !isStructure(original) || !original.operands.every(isLexeme))
      return node;
    const lexemes = (node as typeof original).operands as NodeOf<"sequence">[];
    const space = lexemes[0]!.operands[1]!;
    if (lexemes.some(({ operands }) => operands[1] !== space)) return node;
    const tokens = lexemes.map((lexeme) => ({ ...lexeme, operands: lexeme.operands.with(1, UNIT_NODE) }));
    return pick(0, choice(tokens), space);
  });

/** Whether a parser is a token that matches wholly or not at all, and then something whose value is dropped. */
function isLexeme(node: Node): boolean {
  if (node.kind !== "sequence" || node.soft || node.operands.length !== 2) return false;
  const token = node.operands[0]!;
  const isPlainToken = !isStructure(token) && !mayBeEmpty(token) && !mayBreak(token);
  return isPlainToken && isPureToCall(node.combine) && !usesArgument(node.combine, 1);
}
