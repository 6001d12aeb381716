import type { Node } from "../../src/core/node.js";
import { countUses, rewrite, type Program } from "./program.js";

/** Makes a rule of each node that is shared or named, which leaves the body of every rule a tree. */
export function findBindings(program: Program, nameOf?: (node: Node) => string | undefined): Program {
  const uses = countUses(program);
  const exported = new Map([...program].map(([name, root]) => [root, name]));
  const nameFor = (node: Node): string | undefined =>
    exported.get(node) ?? nameOf?.(node) ?? node.name ?? (node.kind === "trivia" ? "trivia" : undefined);
  let tables = 0;
  const bind = (copy: Node, original: Node): Node => {
    const node = copy.kind === "memo" ? { table: tables++, ...copy } : copy;
    const name = nameFor(original);
    if (node.kind === "rule") return { kind: "rule", body: node.body!, name };
    return uses.get(original)! > 1 || name !== undefined ? { kind: "rule", body: node, name } : node;
  };
  return rewrite(program, bind, nameFor);
}
