// The nodes for the extent of a parser's text, without the trivia at either end.
import { sequence } from "./build.js";
import type { Cell, Node, NodeOf } from "./node.js";
import type { Term } from "./term.js";

/** Whether the edges of a span are offsets or `Position`s. */
export type Unit = NodeOf<"edge">["unit"];

/** The start and the end of what a span has read so far. */
export type Edges = readonly [start: NodeOf<"edge">, end: NodeOf<"edge">];

/** Runs the parser that `body` makes. It may read its edges any number of times, but not inside another span. */
export function span(unit: Unit, body: (edges: Edges) => Node): Node {
  const cell: Cell = { kind: "cell" };
  const edge = (side: "start" | "end"): NodeOf<"edge"> => ({ kind: "edge", cell, side, unit });
  return { kind: "span", cell, operand: body([edge("start"), edge("end")]) };
}

/** Yields `f(value, start, end)`. */
export const mapSpan = (operand: Node, unit: Unit, f: Term): Node =>
  span(unit, (edges) => sequence(f, operand, ...edges));
