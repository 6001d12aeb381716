// Leaves out of a grammar every value, and so every callback, that no decision of the parser depends on.
import { holds } from "../analysis/effects.js";
import { KEEP, pick, replace, UNIT_NODE } from "../core/build.js";
import { mapChildren, type Cell, type Node } from "../core/node.js";
import { lambda, UNDEFINED, usesArgument } from "../core/term.js";
import { isMark } from "./log.js";
import { rewriteAs } from "./nodes.js";

const NO_FALLBACK = lambda(1, () => UNDEFINED);

/**
 * A grammar that matches and fails just as `root` does. Its value means nothing. A recursive rule whose value is
 * needed in only some places has two copies, unless `isCompact`: then it yields its value everywhere.
 */
export function onlyDecisions(root: Node, isCompact = false): Node {
  const valued = new Set<Node>();
  // The registers and spans that a decision reads. What is put in one is needed too, and may read another.
  const read = new Set<Cell>();
  // A parser from flatMap may read any register.
  const isRead = (cell: Cell): boolean => read.has(cell) || holds(root, "flatMap");

  const strip = (
    node: Node,
    isNeeded: boolean,
    rewritten: (child: Node, isNeeded: boolean) => Node,
  ): Node => {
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
        if (isMark(node))
          return { ...node, operands: node.operands.map((each, i) => rewritten(each, isNeeded || i < 2)) };
        const operands = node.operands.map((each, i) =>
          rewritten(each, isNeeded && usesArgument(node.combine, i)),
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
          initial: rewritten(node.initial, isNeeded),
          item: rewritten(node.item, isNeeded && usesArgument(node.step, 1)),
          step: isNeeded ? node.step : KEEP,
          separator: node.separator && rewritten(node.separator, false),
          until: node.until && rewritten(node.until, false),
        };
      case "branch":
        return {
          ...node,
          test: rewritten(node.test, true),
          yes: rewritten(node.yes, isNeeded),
          no: rewritten(node.no, isNeeded),
        };
      case "filter":
      case "flatMap":
        return { ...node, operand: rewritten(node.operand, true) };
      case "notFollowedBy":
        return { ...node, operand: rewritten(node.operand, false) };
      case "scope": {
        const body = rewritten(node.body, isNeeded);
        const initial = rewritten(node.initial, isRead(node.cell));
        if (isRead(node.cell)) return { ...node, initial, body };
        return initial === UNIT_NODE ? body : pick(1, initial, body);
      }
      case "put": {
        const operand = rewritten(node.operand, isRead(node.cell));
        if (isRead(node.cell)) return { ...node, operand };
        return isNeeded ? replace(operand, UNDEFINED) : operand;
      }
      case "span": {
        const operand = rewritten(node.operand, isNeeded);
        return isRead(node.cell) ? { ...node, operand } : operand;
      }
      case "recover": {
        const [operand, skip] = [rewritten(node.operand, isNeeded), rewritten(node.skip, false)];
        return { ...node, operand, skip, fallback: isNeeded ? node.fallback : NO_FALLBACK };
      }
      case "report":
        return isNeeded ? node : { ...node, fallback: NO_FALLBACK };
      case "debug":
        return rewritten(node.operand, isNeeded);
      default:
        return mapChildren(node, (child) => rewritten(child, isNeeded));
    }
  };

  for (;;) {
    const size = read.size + valued.size;
    const stripped = rewriteAs<boolean>(root, false, (node, isNeeded, rewritten) =>
      strip(node, isNeeded, (child, isChildNeeded) => {
        if (isCompact && isChildNeeded && child.kind === "rule" && child.nests) valued.add(child);
        return rewritten(child, isChildNeeded || valued.has(child));
      }),
    );
    if (read.size + valued.size === size) return stripped;
  }
}
