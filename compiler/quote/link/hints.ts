import { ts } from "ts-morph";
import { parserNode, type Recorder } from "../../load/recorder.js";

/** A name for a value: its own, its variable's, or one after the rule that it was written in. */
export function hintFor(value: unknown, recorder: Recorder): string {
  const name: unknown =
    recorder.topLevelNames.get(value)?.name ?? (typeof value === "function" && value.name);
  if (typeof name === "string" && name !== "" && name !== "default") return name.replace(/^bound /, "");
  if (typeof value !== "function") return parserNode(value) ? "parser" : "data";
  const isNamed = (node: ts.Node): node is ts.VariableDeclaration | ts.FunctionDeclaration =>
    ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node);
  const owner = ts.findAncestor(recorder.closures.get(value)?.literal.node.parent, isNamed)?.name;
  return owner && ts.isIdentifier(owner) ? `${owner.text}Callback` : "callback";
}
