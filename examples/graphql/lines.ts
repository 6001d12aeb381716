import { lift, position } from "chervil";
import { definitionsOf } from "./grammar.js";

const definitions = definitionsOf((parser) =>
  parser.mapPositions((node, start, end) => ({ ...node, loc: { start, end } })),
);

/** A GraphQL document. The `loc` of each node has the offset, line and column at which it starts and ends. */
export const document = lift(
  (start, definitions, end) => ({ kind: "Document", definitions, loc: { start, end } }),
  position,
  definitions,
  position,
);
