import { GrammarError } from "../core/grammar-error.js";
import { APPEND } from "../core/intrinsics.js";
import type { Loop, Node } from "../core/node.js";
import { array, lambda, type Term } from "../core/term.js";
import * as build from "../core/build.js";

/** How many items a separated list may have, and what a separator after the last one means. */
export interface SepByOptions extends build.Bounds {
  /** An `"error"` (the default), optional (`"allow"`), needed (`"require"`), or not part of the list (`"leave"`). */
  trailing?: "error" | "allow" | "require" | "leave";
}

export function list(item: Node, bounds?: build.Bounds): Loop {
  return build.fold(build.pure(array([])), item, APPEND, bounds);
}

export function separated(item: Node, separator: Node, options: SepByOptions): Node {
  const { min, max } = build.checkBounds(options);
  const { trailing = "error" } = options;
  if (!["error", "allow", "require", "leave"].includes(trailing)) {
    throw new GrammarError(`trailing must be "error", "allow", "require" or "leave", not "${trailing}".`);
  }
  if (trailing === "require") return list(build.pick(0, item, separator), { min, max });
  if (trailing === "error") return { ...list(item, { min, max }), separator };
  if (max === 0) return build.pure(array([]));

  // Each later item gives its separator back if it is not there.
  const first = build.sequence(
    lambda(1, (value) => array([value])),
    item,
  );
  const next = { ...build.pick(1, separator, item), soft: true };
  const items = build.fold(first, next, APPEND, { min: Math.max(min - 1, 0), max: max - 1 });
  const some = trailing === "allow" ? build.pick(0, items, build.optional(separator)) : items;
  return min > 0 ? some : build.optional(some, array([]));
}

/** The total lives in a register, so that the step runs inside the turn and a refusal points at its item. */
export function tryFold(initial: Node, item: Node, step: Term): Node {
  const cell = build.newCell();
  const total = build.get(cell);
  const turn = build.put(cell, build.unwrap(build.sequence(step, total, item)));
  return build.scope(cell, initial, build.pick(1, build.skipMany(turn), total));
}
