import { lift, offset } from "chervil";
import { definitionsOf } from "./grammar.js";

const definitions = definitionsOf((parser) =>
  parser.mapSpan((node, start, end) => ({ ...node, loc: { start, end } })),
);

/** A GraphQL document. The `loc` of each node has the offsets at which it starts and ends. */
export const document = lift(
  (start, definitions, end) => ({ kind: "Document", definitions, loc: { start, end } }),
  offset,
  definitions,
  offset,
);
