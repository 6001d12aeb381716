// What a parser does that somebody could notice, and so what the compiler may not skip.
import { nodeProperty } from "../../src/analysis/graph.js";
import { countsOn, laterTurn, outcomesOf } from "../../src/analysis/outcomes.js";
import { ALL, NONE, type CharMask } from "../../src/core/char-mask.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import { isPure, isPureToCall } from "../../src/core/term.js";

const staysOn = (node: Node): CharMask => outcomesOf(node).stays;

/**
 * If a node itself does something observable, the next characters on which it may do so before it has
 * consumed. That is: it runs an impure callback, logs an event, writes, traces, or may throw.
 */
function ownActivity(node: Node): CharMask | undefined {
  switch (node.kind) {
    case "pure":
      return isPure(node.value) ? undefined : ALL;
    case "sequence":
      return isPureToCall(node.combine) ? undefined : staysOn(node);
    case "loop": {
      const mayStick = laterTurn(node, outcomesOf).stays !== NONE;
      if (node.times || mayStick) return staysOn(node.initial);
      return isPureToCall(node.step) ? undefined : staysOn(node.initial) & staysOn(node.item);
    }
    case "branch":
      return node.flag ? undefined : staysOn(node.test);
    case "filter":
    case "put":
    case "flatMap":
      return staysOn(node.operand);
    case "recover":
      return NONE;
    case "quiet":
    case "report":
    case "memo":
    case "debug":
      return ALL;
    case "rule":
      return node.nests ? countsOn(node) : undefined;
    default:
      return undefined;
  }
}

/** Whether anything in a parser is observable. */
export const isObservable = nodeProperty<boolean>(
  false,
  (node, of) => ownActivity(node) !== undefined || childrenOf(node).some(of),
  Object.is,
);

/** Whether a parser holds a rule that counts towards `maxDepth`. */
export const recurses = nodeProperty<boolean>(
  false,
  (node, of) => (node.kind === "rule" && node.nests === true) || childrenOf(node).some(of),
  Object.is,
);

/** The next characters on which a parser may consume, even if it then gives that back, or do anything observable. */
const activeOn = nodeProperty<CharMask>(
  NONE,
  (node, of) => {
    if (node.kind === "notFollowedBy" && !isObservable(node)) return NONE;
    const { advances, breaks } = outcomesOf(node);
    return advances | breaks | (ownActivity(node) ?? NONE) | beforeConsuming(node, of);
  },
  Object.is,
);

/** The next characters on which a parser is worth trying. On any other it misses, and that is all. */
export const worthTryingOn = (node: Node): CharMask => activeOn(node) | staysOn(node);

/** The next characters on which a parser is worth running. On any other it succeeds, and that is all. */
export const worthRunningOn = (node: Node): CharMask => activeOn(node) | outcomesOf(node).misses;

/** The next characters on which a parser may write a register, or keep an error, while it has consumed nothing. */
export const writesInPlaceOn = nodeProperty<CharMask>(
  NONE,
  (node, of) => {
    if (node.kind === "lookAhead" || node.kind === "notFollowedBy") return NONE;
    const writes = node.kind === "put" || node.kind === "report" || node.kind === "flatMap";
    return (writes ? ownActivity(node)! : NONE) | beforeConsuming(node, of);
  },
  Object.is,
);

/** Gathers a property of the children that can start where the node does, on the characters that get that far. */
function beforeConsuming(node: Node, of: (child: Node) => CharMask): CharMask {
  const inOrder = (children: readonly Node[], goesOn = staysOn): CharMask =>
    children.reduceRight((later, child) => of(child) | (goesOn(child) & later), NONE);
  switch (node.kind) {
    case "choice":
      return inOrder(node.operands, (child) => outcomesOf(child).misses);
    case "branch":
      return of(node.test) | (staysOn(node.test) & (of(node.yes) | of(node.no)));
    case "loop": {
      const { initial, until, item, separator } = node;
      const turn = inOrder(separator ? [item, separator] : [item]);
      return of(initial) | (staysOn(initial) & (turn | (until ? of(until) : NONE)));
    }
    case "recover":
    case "resume":
      return of(node.operand);
    default:
      return inOrder(childrenOf(node));
  }
}
