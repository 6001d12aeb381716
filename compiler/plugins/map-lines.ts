// A compiled module has the name of its grammar's file, so a stack frame with no mapping would show that name with
// a line of generated code. Every line is therefore given a place in the grammar.
import { ts } from "ts-morph";
import { nodesOf } from "../bindings/program.js";
import type { EmittedModule } from "../emit/module.js";
import type { LoadedGrammar } from "../load/index.js";
import { parse, placeOf } from "../load/syntax.js";
import type { MappedCode, Mapping } from "../emit/source-map.js";

/** The mappings of callbacks, and for other code that of the rule which it parses, or else of the first export. */
export function mapEveryLine(
  { code, mappings }: MappedCode,
  { routines }: EmittedModule,
  grammar: LoadedGrammar,
): Mapping[] {
  const namings = nodesOf(grammar.roots).flatMap((node) => grammar.recorder.ruleNameOf(node) ?? []);
  const exports = [...grammar.roots.keys()].map((name) => [name, grammar.placeOfExport(name)] as const);
  const rules = new Map([...namings.map((each) => [each.name, each.place()] as const), ...exports]);
  const first = exports.map(([, place]) => place).reduce((a, b) => (b.line < a.line ? b : a));

  const source = parse("compiled.js", code);
  const places = source.getLineStarts().map(() => first);
  for (const node of source.statements.filter(ts.isFunctionDeclaration)) {
    const rule = routines.find(({ name }) => name === node.name?.text)?.rule;
    const end = source.getLineAndCharacterOfPosition(node.end).line + 1;
    if (rule && rules.has(rule)) places.fill(rules.get(rule)!, placeOf(node).line - 1, end);
  }
  const starts = places.map((place, index): Mapping => ({ line: index + 1, column: 0, place }));
  return [...mappings.map((each) => ({ ...each, place: each.place ?? places[each.line - 1] })), ...starts];
}
