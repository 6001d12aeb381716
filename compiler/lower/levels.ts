// Precedence climbing. Each level of operators starts by calling the next tighter one, so a plain operand would
// pass through a call for each. One routine holds them all instead, and a parameter says where it is to stop.
import { childrenOf, type Node, type Rule } from "../../src/core/node.js";
import { LARGEST_FUNCTION, sizeOf } from "../analysis/size.js";
import { tally } from "../tally.js";
import { isAnnotation, isInert } from "../analysis/values.js";
import { rulesOf, type Program } from "../bindings/program.js";
import type { Module } from "./context.js";

/** For each rule that shares a routine, all the rules of that routine, tightest first. */
export function findLevels(program: Program, shared: Module["sharedRegisters"]): Map<Rule, Rule[]> {
  const uses = tally([...program.values(), ...rulesOf(program).map(({ body }) => body!)].flatMap(callsIn));
  const levels = new Map<Rule, Rule[]>();
  /** The next tighter level: a rule that this one calls first and again later, and that nothing else calls. */
  const tighterLevel = (rule: Rule): Rule | undefined => {
    const first = rule.nests ? undefined : firstCall(rule.body!, shared);
    if (!first || first.nests) return undefined;
    const ownCalls = callsIn(rule.body!).filter((each) => each === first).length;
    return ownCalls > 1 && ownCalls === uses.get(first) ? first : undefined;
  };
  const visit = (rule: Rule): Rule[] => {
    if (levels.has(rule)) return levels.get(rule)!;
    const tighter = tighterLevel(rule);
    // Inlining can leave two rules with one body, and then both seem to own it.
    const below = tighter && visit(tighter).at(-1) === tighter ? visit(tighter) : [];
    const size = [...below, rule].reduce((sum, each) => sum + sizeOf(each.body!), 0);
    // The rules of a routine share one list, so the tighter ones get this level too.
    const all = size <= 2 * LARGEST_FUNCTION ? below : [];
    all.push(rule);
    levels.set(rule, all);
    return all;
  };
  for (const rule of rulesOf(program)) visit(rule);
  return new Map([...levels].filter(([, all]) => all.length > 1));
}

/** The rule that a node calls before it does anything else, if returning just after that would skip no duty. */
function firstCall(node: Node, shared: Module["sharedRegisters"]): Rule | undefined {
  if (node.kind === "rule") return node;
  const runsInOrder =
    isAnnotation(node) ||
    node.kind === "filter" ||
    (node.kind === "sequence" && !node.soft) ||
    (node.kind === "scope" && !shared.has(node.cell));
  const parts = node.kind === "loop" ? [node.initial] : runsInOrder ? childrenOf(node) : [];
  const first = parts.find((part) => !isInert(part));
  return first && firstCall(first, shared);
}

/** Each call in the code for a node. Inlining shares nodes, so one may be met more than once. */
const callsIn = (node: Node): Rule[] => (node.kind === "rule" ? [node] : childrenOf(node).flatMap(callsIn));
