// What to call a value, and where to point at it in a message.
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { childrenOf, type Node } from "../../../src/core/node.js";
import type { Place } from "../../../src/core/site.js";
import { startOf } from "../../diagnostics.js";
import type { LoadedGrammar } from "../../load/index.js";
import { parserNode, type Recorder } from "../../load/recorder.js";
import { placeOf } from "../../load/syntax.js";
import { valuesIn } from "../values/syntax-data.js";

/** A name for a value: its own, its variable's, or one after the rule that it was written in. */
export function hintFor(value: unknown, recorder: Recorder): string {
  const name: unknown =
    recorder.topLevelNames.get(value)?.name ?? (typeof value === "function" && value.name);
  if (typeof name === "string" && name !== "" && name !== "default") return name.replace(/^bound /, "");
  if (typeof value !== "function") return parserNode(value) ? "parser" : "data";
  const isNamed = (node: ts.Node): node is ts.VariableDeclaration | ts.FunctionDeclaration =>
    ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node);
  const owner = ts.findAncestor(recorder.closureOf(value)?.literal.node.parent, isNamed)?.name;
  return owner && ts.isIdentifier(owner) ? `${owner.text}Callback` : "callback";
}

/** In the user's own files: a value's source, the variable that holds it, or the innermost rule that does. */
export function placeOfValue(value: unknown, roots: Iterable<Node>, grammar: LoadedGrammar): Place {
  const { recorder } = grammar;
  const closure = recorder.closureOf(value);
  if (closure?.isUsers) return placeOf(closure.literal.node);
  const naming = recorder.topLevelNames.get(value);
  if (naming?.isUsers) return naming.place();
  const placeOfNode = (node: Node): Place | undefined =>
    recorder.ruleNameOf(node)?.place() ?? ("site" in node ? grammar.locate(node.site) : undefined);
  const holder = postorder(roots, childrenOf).find(
    (node) => placeOfNode(node) && valuesIn(node).includes(value),
  );
  return holder ? placeOfNode(holder)! : startOf(grammar.file);
}
