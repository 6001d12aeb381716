import type { Node } from "../../src/core/node.js";
import { isPure, UNDEFINED, type Term } from "../../src/core/term.js";
import { lowerCall, lowerFlatMap } from "./calls.js";
import { lowerBranch, lowerChoice } from "./choice.js";
import { lower, miss, type Context } from "./context.js";
import { lowerAttempt, lowerLookAhead, lowerNotFollowedBy, lowerSequence } from "./control.js";
import { lowerLoop } from "./loop.js";
import { lowerLiteral, lowerPlace, lowerRegex, lowerSet } from "./primitives.js";
import { lowerGet, lowerPut, lowerScope } from "./registers.js";
import {
  lowerDebug,
  lowerFilter,
  lowerMemo,
  lowerQuiet,
  lowerRecover,
  lowerReport,
  lowerResume,
} from "./reporting.js";
import { settle } from "./values.js";

export function lowerNode(node: Node, context: Context): Term {
  switch (node.kind) {
    case "pure":
      return context.used || !isPure(node.value) ? settle(node.value, context) : UNDEFINED;
    case "fail":
      miss(context);
      return UNDEFINED;
    case "literal":
      return lowerLiteral(node, context);
    case "set":
      return lowerSet(node.set, context, node.byUnit);
    case "regex":
      return lowerRegex(node, context);
    case "place":
      return lowerPlace(node, context);
    case "sequence":
      return lowerSequence(node, context);
    case "choice":
      return lowerChoice(node, context);
    case "branch":
      return lowerBranch(node, context);
    case "loop":
      return lowerLoop(node, context);
    case "attempt":
      return lowerAttempt(node, context);
    case "lookAhead":
      return lowerLookAhead(node, context);
    case "notFollowedBy":
      return lowerNotFollowedBy(node, context);
    case "scope":
      return lowerScope(node, context);
    case "get":
      return lowerGet(node, context);
    case "put":
      return lowerPut(node, context);
    case "rule":
      return lowerCall(node, context);
    case "flatMap":
      return lowerFlatMap(node, context);
    case "filter":
      return lowerFilter(node, context);
    case "recover":
      return lowerRecover(node, context);
    case "resume":
      return lowerResume(node, context);
    case "quiet":
      return lowerQuiet(node, context);
    case "report":
      return lowerReport(node, context);
    case "memo":
      return lowerMemo(node, context);
    case "debug":
      return lowerDebug(node, context);
    // These only change notes, which are the business of the error table.
    case "hide":
      return node.operand.kind === "attempt"
        ? lowerAttempt(node.operand, context, true)
        : lower(node.operand, context);
    case "label":
    case "explain":
    case "context":
    case "opening":
      return lower(node.operand, context);
    default:
      throw new Error(`A ${node.kind} node must be expanded before it is lowered.`);
  }
}
