import { Parser } from "../../src/combinators/parser.js";
import type { Node } from "../../src/core/node.js";
import { originOf, prepareGrammar } from "../../src/rewrite/prepare.js";
import { rewrite, rulesOf } from "../bindings/program.js";
import type { LoadedGrammar } from "../load/index.js";

/** An exported parser, with `debug` on each rule that the grammar names. */
export function traced(grammar: LoadedGrammar, exported: string): Parser<unknown> {
  const root = prepareGrammar(grammar.roots.get(exported)!);
  const program = new Map([[exported, root]]);
  const nameOf = (node: Node): string | undefined =>
    node === root ? exported : grammar.recorder.ruleNameOf(originOf(node))?.name;
  // A rewrite leaves recursive rules as they are, so their bodies stand in for them.
  const recursive = rulesOf(program).filter((rule) => rule.nests && nameOf(rule) !== undefined);
  const bodyNames = new Map(recursive.map((rule) => [rule.body, nameOf(rule)]));
  const withDebug = rewrite(program, (operand, original) => {
    const text = nameOf(original) ?? bodyNames.get(original);
    return text === undefined ? operand : { kind: "debug", text, operand };
  });
  return new Parser(withDebug.get(exported)!);
}
