// Precedence climbing. Each level of operators starts by calling the next tighter one, so a plain operand would
// pass through a call for each. One routine holds them all instead, and a parameter says where it is to stop.
import { childrenOf, type Node, type Rule } from "../../src/core/node.js";
import { LARGEST_FUNCTION, sizeOf } from "../analysis/size.js";
import { isAnnotation, isInert } from "../analysis/values.js";
import { rulesOf, type Program } from "../bindings/program.js";
import { tally } from "../machine/instructions.js";
import type { Module } from "./context.js";

/** For each rule that shares a routine, all the rules of that routine, tightest first. */
export function findLevels(program: Program, shared: Module["sharedRegisters"]): Map<Rule, Rule[]> {
  const uses = tally([...program.values(), ...rulesOf(program).map(({ body }) => body!)].flatMap(callsIn));
  const levels = new Map<Rule, Rule[]>();
  const visit = (rule: Rule): Rule[] => {
    if (levels.has(rule)) return levels.get(rule)!;
    const tighter = rule.nests ? undefined : firstCall(rule.body!, shared);
    const isOwn =
      tighter &&
      !tighter.nests &&
      uses.get(tighter)! > 1 &&
      uses.get(tighter) === callsIn(rule.body!).filter((each) => each === tighter).length;
    // Inlining can leave two rules with one body, and then both seem to own it.
    const below = isOwn && visit(tighter).at(-1) === tighter ? visit(tighter) : [];
    const size = [...below, rule].reduce((sum, each) => sum + sizeOf(each.body!), 0);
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
