// Spells out a loop's separator, end and least count, which leaves recovery one kind of loop to deal with.
import { choice, pick, sequence } from "../../core/build.js";
import type { Loop, Node, NodeOf } from "../../core/node.js";
import { rewriteUp } from "../copy.js";
import { notFollowedBy } from "../nodes.js";
import { consuming } from "./registers.js";
import { isOption, isStructure, mayProveEmpty } from "./shapes.js";

/** A loop that must take more turns than this keeps its least count. */
const MOST_SPELT_TURNS = 8;

/** The turn of a list that may end in a separator: it gives its separator back if no item follows. */
export const isTurnBeforeTrailer = (node: Node): boolean => "isBeforeTrailer" in node;

export function withPlainLoops(root: Node): Node {
  return rewriteUp(root, (node, original) => {
    if (!isStructure(original)) return node.kind === "loop" ? neverStuck(node, original as Loop) : node;
    if (node.kind === "sequence") return withTurnMarked(node, original as typeof node);
    return node.kind === "loop" && node.max > 0 && !node.times ? plain(node) : node;
  });
}

/** A repair can bring a loop in a token to a turn that matches no text. That ends the loop, where it would throw. */
const neverStuck = (loop: Loop, { item, separator, times }: Loop): Node =>
  mayProveEmpty(item) && !separator && !times ? { ...loop, item: consuming(loop.item) } : loop;

function plain(loop: Loop): Node {
  const { initial, item, step, separator, until, min, max } = loop;
  if (until) return pick(0, { ...loop, until: undefined, item: pick(1, notFollowedBy(until), item) }, until);
  if (!separator && (min === 0 || min > MOST_SPELT_TURNS)) return loop;
  const first = sequence(step, initial, item);
  const later = separator ? pick(1, separator, item) : item;
  const rest = {
    ...loop,
    initial: first,
    item: later,
    separator: undefined,
    min: Math.max(min - 1, 0),
    max: max - 1,
  };
  const some = max > 1 ? plain(rest) : first;
  // Only `sepBy` has a separator, and its `initial` reads nothing.
  return min > 0 ? some : choice([some, initial]);
}

/** Finds the shape that `sepBy` makes for a list that may end in a separator, and marks its turn. */
function withTurnMarked(node: NodeOf<"sequence">, original: NodeOf<"sequence">): Node {
  const [list, trailer, ...others] = original.operands;
  if (list?.kind !== "loop" || trailer?.kind !== "choice" || !isOption(trailer) || others.length > 0)
    return node;
  const { item } = list;
  const copy = node.operands[0]!;
  const isTurn = item.kind === "sequence" && item.soft && item.operands[0] === trailer.operands[0];
  if (!isTurn || copy.kind !== "loop") return node;
  const turn = { ...copy.item, isBeforeTrailer: true };
  return { ...node, operands: node.operands.with(0, { ...copy, item: turn }) };
}
