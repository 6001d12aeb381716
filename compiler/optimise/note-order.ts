// An error is made of a set of notes, so taking some of them twice changes nothing, with one exception: an `opening`
// rewords the last note, if that has its message. As a rule only its own closer gives that message, as it fails.
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import { nodesOf, type Program } from "../bindings/program.js";

/** Whether anything but a closer gives the message of an `opening`, so that it matters which note comes last. */
export function doesOrderOfNotesMatter(program: Program): boolean {
  const reworded = new Set<unknown>(
    nodesOf(program).flatMap((node) => (node.kind === "opening" ? (node.message ?? []) : [])),
  );
  return postorder(program.values(), otherNoteTakers).some((node) => reworded.has(messageOf(node)));
}

function messageOf(node: Node): unknown {
  if (node.kind === "explain") return node.text;
  if (node.kind === "fail") return node.message;
  const text = node.kind === "filter" && node.message.kind === "lambda" ? node.message.body : undefined;
  return text?.kind === "value" ? text.value : undefined;
}

/** The parts of a node that take notes, less the closer of an `opening`: the `explain` with which it ends. */
function otherNoteTakers(node: Node): readonly Node[] {
  if (node.kind !== "opening") return node.kind === "quiet" ? [] : childrenOf(node);
  const parts = [node.operand];
  for (;;) {
    const last = parts.at(-1)!;
    if (last.kind === "explain" && last.text === node.message) return parts.with(-1, last.operand);
    const inner = last.kind === "sequence" || (last.kind === "rule" && !last.nests) ? childrenOf(last) : [];
    if (inner.length === 0) return parts;
    parts.splice(-1, 1, ...inner);
  }
}
