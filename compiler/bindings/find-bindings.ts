import type { Node } from "../../src/core/node.js";
import { countUses, rewrite, type Program } from "./program.js";

/** Makes a rule of each node that is shared or named, which leaves the body of every rule a tree. */
export function findBindings(program: Program, nameOf?: (node: Node) => string | undefined): Program {
  const uses = countUses(program);
  const exported = new Map([...program].map(([name, root]) => [root, name]));
  let tables = 0;
  return rewrite(program, (copy, original) => {
    const node = copy.kind === "memo" ? { table: tables++, ...copy } : copy;
    const name = exported.get(original) ?? nameOf?.(original) ?? original.name;
    if (node.kind === "rule") return { kind: "rule", body: node.body!, name };
    return uses.get(original)! > 1 || name !== undefined ? { kind: "rule", body: node, name } : node;
  });
}
