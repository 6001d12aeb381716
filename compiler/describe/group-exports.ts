import { nodesOf, type Program } from "../bindings/program.js";

/** Exports with fewer nodes than this in common each get a copy of them. */
const WORTH_SHARING = 30;

/**
 * Divides the exports into groups that each get an error table. A bundler keeps or drops a table whole, so exports
 * share one only if they have much in common.
 */
export function groupExports(program: Program): Program[] {
  const groups: Program[] = [];
  for (const entry of program) {
    const own = new Set(nodesOf(new Map([entry])));
    const at = groups.findIndex(
      (group) => nodesOf(group).filter((node) => own.has(node)).length >= WORTH_SHARING,
    );
    if (at < 0) groups.push(new Map([entry]));
    else groups[at] = new Map([...groups[at]!, entry]);
  }
  return groups;
}
