// What the compiler says about a value that it cannot carry over.
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Node } from "../../src/core/node.js";
import type { Place } from "../../src/core/site.js";
import { BuildError, startOf, type Diagnostic } from "../diagnostics.js";
import type { LoadedGrammar } from "../load/index.js";
import { libraryPath } from "../load/library.js";
import type { Naming, Recorder } from "../load/recorder.js";
import { placeOf } from "../load/syntax.js";
import { SharedVariable } from "../load/variables.js";
import type { Origin } from "./values/copies.js";
import { valuesIn } from "./values/syntax-data.js";

/** In the user's own files: a value's source, the variable that holds it, or the innermost rule that does. */
export function placeOfValue(value: unknown, roots: Iterable<Node>, grammar: LoadedGrammar): Place {
  const { closures, topLevelNames, ruleNames } = grammar.recorder;
  const closure = closures.get(value as object);
  if (closure && !libraryPath(closure.file)) return placeOf(closure.literal.node);
  const placeOfNode = (node: Node): Place | undefined =>
    usersPlace(ruleNames.get(node)) ?? ("site" in node ? grammar.locate(node.site) : undefined);
  const holds = (node: Node): boolean => placeOfNode(node) !== undefined && valuesIn(node).includes(value);
  const named = usersPlace(topLevelNames.get(value));
  if (named) return named;
  const holder = postorder(roots, childrenOf).find(holds);
  return holder ? placeOfNode(holder)! : startOf(grammar.file);
}

const usersPlace = (naming: Naming | undefined): Place | undefined =>
  naming?.isUsers ? naming.place() : undefined;

/** For a value whose state cannot be written out. */
export function uncopyable({ name, place }: Origin, what: string): BuildError {
  return new BuildError(
    `Cannot copy ${name} into the generated module: it is or holds ${what}. Export it, so that it can be imported.`,
    place(),
  );
}

/** For a private thing that an export would tell from its copy. */
export function splitIdentity(
  value: unknown,
  origin: Origin,
  exported: string,
  recorder: Recorder,
): BuildError {
  const naming = recorder.topLevelNames.get(value);
  const name = naming?.name ?? origin.name;
  const isVariable = value instanceof SharedVariable;
  const declared = isVariable ? placeOf(value.binding.name) : usersPlace(naming);
  const fix = isVariable ? `Make ${name} a property of an exported object` : `Export ${name}`;
  return new BuildError(
    `${name} is private, so the generated module would get a copy, while the export ${exported} keeps using the ` +
      `original. ${fix}, so that both use the same one.`,
    origin.place(),
    declared ? [declared] : [],
  );
}

/** For private data that an export also uses, and that one side hands to code that cannot be followed. */
export function mayChange({ name, place }: Origin, exported: string): Diagnostic {
  const reason =
    `${name} is private, so the generated module gets a copy, while the export ${exported} keeps using the ` +
    `original. The two will differ if the code that it is handed to changes it. Export ${name}, so that both use the same one.`;
  return { severity: "warning", reason, place: place(), related: [] };
}

/** For a compiled register that an interpreted parser would use. */
export function registerInCallback({ place }: Origin, made: Place | undefined): BuildError {
  return new BuildError(
    "A parser made by a callback cannot use a register from outside it once compiled. Read the register first, " +
      "as in seq(register.get, p).flatMap(…), and put the result back afterwards; or use match() or conditional().",
    place(),
    made ? [made] : [],
  );
}

/** For a parser or a combinator that compiled code uses as a value. */
export function needsInterpreter({ name, place }: Origin): Diagnostic {
  const reason =
    `${name} is or holds a parser or a combinator that is not compiled here, so the generated module imports the ` +
    "interpreter. To compile a parser that a callback runs, name it in the call, as in rule.parse(text) or " +
    "rules.word.parse(text); or choose with match().";
  return { severity: "warning", reason, place: place(), related: [] };
}

/** For shared state that only loading the grammar sets up. */
export function changedWhileLoading(changed: string, place: Place): Diagnostic {
  const reason =
    `Loading this grammar changes ${changed}, which a callback uses, so the generated module imports the grammar ` +
    "too. To keep it standalone, finish that state in the module that owns it.";
  return { severity: "warning", reason, place, related: [] };
}
