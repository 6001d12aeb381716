import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Cell, type Node } from "../../src/core/node.js";
import { resultOf } from "../analysis/values.js";
import { nodesOf, rewrite, type Program } from "../bindings/program.js";

/**
 * A flag is a register that each export sets to one constant, and that nothing writes. A branch on it need not be
 * logged, since the error table can be told its value, and so it does not keep a parser from being skipped.
 */
export function findFlags(program: Program): Program {
  const isFlag = (cell: Cell): boolean =>
    [...program.values()].every((root) => flagValue(cell, root) !== undefined);
  const tested = nodesOf(program).flatMap((node) => testedCell(node) ?? []);
  const flags = new Set([...new Set(tested)].filter(isFlag));
  return rewrite(program, (node) => {
    const cell = testedCell(node);
    return node.kind === "branch" && cell && flags.has(cell) ? { ...node, flag: cell } : node;
  });
}

/** The register whose value is all that a branch tests. */
function testedCell(node: Node): Cell | undefined {
  const test = node.kind === "branch" ? withoutRules(node.test) : undefined;
  return test?.kind === "get" ? test.cell : undefined;
}

const withoutRules = (node: Node): Node =>
  node.kind === "rule" && !node.nests ? withoutRules(node.body!) : node;

/** The value that a register has throughout an export, if it has just one, and that is `true` or `false`. */
export function flagValue(cell: Cell, root: Node): boolean | undefined {
  const values = postorder([root], childrenOf).flatMap((node) => {
    if (node.kind === "put" && node.cell === cell) return [undefined];
    if (node.kind !== "scope" || node.cell !== cell) return [];
    const initial = resultOf(node.initial);
    return [initial?.kind === "value" && typeof initial.value === "boolean" ? initial.value : undefined];
  });
  return values.length === 0 ? false : values.every((value) => value === values[0]) ? values[0] : undefined;
}
