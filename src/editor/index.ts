export { completions } from "./completions.js";
export type { Completion } from "./offers.js";
export { syntaxTree } from "./syntax-tree.js";
export { nodesAt, walk, type SyntaxNode } from "./tree.js";
