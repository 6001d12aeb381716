// Leaves out of a grammar every value, and so every callback, that no decision of the parser depends on.
import { holds } from "../analysis/effects.js";
import { KEEP, pick, replace, UNIT_NODE } from "../core/build.js";
import { mapChildren, type Cell, type Node } from "../core/node.js";
import { lambda, UNDEFINED, usesArgument } from "../core/term.js";
import { isMark } from "./log.js";
import { rewriteDown } from "./copy.js";
import { NO_FALLBACK } from "./nodes.js";

/**
 * A grammar that matches and fails just as `root` does. Its value means nothing. A recursive rule whose value is
 * needed in only some places has two copies, unless `isCompact`: then it yields its value everywhere.
 */
export function onlyDecisions(root: Node, { isCompact = false } = {}): Node {
  // The recursive rules that yield their value everywhere.
  const valued = new Set<Node>();
  // The registers and spans that a decision reads. What is put in one is needed too, and may read another.
  const read = new Set<Cell>();
  // A parser from flatMap may read any register.
  const isRead = (cell: Cell): boolean => read.has(cell) || holds(root, "flatMap");

  const strip = (node: Node, isNeeded: boolean, copyOf: (child: Node, isNeeded: boolean) => Node): Node => {
    switch (node.kind) {
      case "pure":
      case "place":
      case "triviaBefore":
        return isNeeded ? node : UNIT_NODE;
      case "get":
      case "edge":
        if (isNeeded) read.add(node.cell);
        return isNeeded ? node : UNIT_NODE;
      case "sequence": {
        // The log needs the cursor and the log that a mark reads before its operand.
        if (isMark(node))
          return { ...node, operands: node.operands.map((each, i) => copyOf(each, isNeeded || i < 2)) };
        const operands = node.operands.map((each, i) =>
          copyOf(each, isNeeded && usesArgument(node.combine, i)),
        );
        if (isNeeded) return { ...node, operands };
        const active = operands.filter((each) => each !== UNIT_NODE);
        if (active.length < 2) return active[0] ?? UNIT_NODE;
        return { ...node, operands: active, combine: lambda(active.length, () => UNDEFINED) };
      }
      case "loop":
        if (node.times) read.add(node.times);
        return {
          ...node,
          initial: copyOf(node.initial, isNeeded),
          item: copyOf(node.item, isNeeded && usesArgument(node.step, 1)),
          step: isNeeded ? node.step : KEEP,
          separator: node.separator && copyOf(node.separator, false),
          until: node.until && copyOf(node.until, false),
        };
      case "branch":
        return {
          ...node,
          test: copyOf(node.test, true),
          yes: copyOf(node.yes, isNeeded),
          no: copyOf(node.no, isNeeded),
        };
      case "filter":
      case "flatMap":
        return { ...node, operand: copyOf(node.operand, true) };
      case "notFollowedBy":
        return { ...node, operand: copyOf(node.operand, false) };
      case "scope": {
        const body = copyOf(node.body, isNeeded);
        const initial = copyOf(node.initial, isRead(node.cell));
        if (isRead(node.cell)) return { ...node, initial, body };
        return initial === UNIT_NODE ? body : pick(1, initial, body);
      }
      case "put": {
        const operand = copyOf(node.operand, isRead(node.cell));
        if (isRead(node.cell)) return { ...node, operand };
        return isNeeded ? replace(operand, UNDEFINED) : operand;
      }
      case "span": {
        const operand = copyOf(node.operand, isNeeded);
        return isRead(node.cell) ? { ...node, operand } : operand;
      }
      case "recover": {
        const [operand, skip] = [copyOf(node.operand, isNeeded), copyOf(node.skip, false)];
        return { ...node, operand, skip, fallback: isNeeded ? node.fallback : NO_FALLBACK };
      }
      case "report":
        return isNeeded ? node : { ...node, fallback: NO_FALLBACK };
      case "debug":
        return copyOf(node.operand, isNeeded);
      default:
        return mapChildren(node, (child) => copyOf(child, isNeeded));
    }
  };

  // Each copy may find more that is needed, so it is made again until one finds nothing.
  for (;;) {
    const size = read.size + valued.size;
    const stripped = rewriteDown<boolean>(root, false, (node, isNeeded, copyOf) =>
      strip(node, isNeeded, (child, isChildNeeded) => {
        if (isCompact && isChildNeeded && child.kind === "rule" && child.nests) valued.add(child);
        return copyOf(child, isChildNeeded || valued.has(child));
      }),
    );
    if (read.size + valued.size === size) return stripped;
  }
}
