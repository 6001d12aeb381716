// Every pass, in order, from a grammar's nodes to its code.
import { isReworded } from "../src/analysis/wording.js";
import type { Node } from "../src/core/node.js";
import { originOf } from "../src/rewrite/prepare.js";
import { findBindings } from "./bindings/find-bindings.js";
import { prepareProgram, type Program } from "./bindings/program.js";
import { showProgram } from "./bindings/show.js";
import { buildTable, type ErrorTable } from "./describe/build-table.js";
import { groupExports } from "./describe/group-exports.js";
import { lowerProgram } from "./lower/program.js";
import { dropCopies } from "./machine/drop-copies.js";
import { dropDeadCode } from "./machine/drop-dead-code.js";
import type { Body, Machine } from "./machine/instructions.js";
import { knowCharacters } from "./machine/know-characters.js";
import { readEarly } from "./machine/read-early.js";
import { selectTests } from "./machine/select-tests.js";
import { shareVariables } from "./machine/share-variables.js";
import { tidy } from "./machine/tidy.js";
import { buildObjects } from "./optimise/build-objects.js";
import { buildStrings } from "./optimise/build-strings.js";
import { compilePatterns, findPatternStarts } from "./optimise/compile-patterns.js";
import { expandSpans } from "./optimise/expand-spans.js";
import { factorChoices } from "./optimise/factor-choices.js";
import { findFlags } from "./optimise/find-flags.js";
import { inline, splitLargeRules } from "./optimise/inline.js";
import { applyLaws } from "./optimise/laws.js";
import { markStrides, USUAL_STRIDING, type Striding } from "./optimise/mark-strides.js";
import { OPAQUE, openCallbacks, type Callbacks } from "./optimise/open-callbacks.js";
import { reduceTerms } from "./optimise/reduce-terms.js";
import { shareNodes } from "./optimise/share-nodes.js";
import type { Optimisation } from "./optimise/switches.js";
import { tabulate } from "./optimise/tabulate.js";
import type { Linker } from "./print/linker.js";
import { printMachine, type PrintedMachine } from "./print/print-machine.js";
import { showMachine } from "./print/show-machine.js";

export interface GenerateOptions {
  /** The name that the grammar gave a node. */
  readonly names?: (node: Node) => string | undefined;
  readonly callbacks?: Callbacks;
  readonly without?: readonly Optimisation[];
  /** For tests, whose inputs are too short for the usual strides. */
  readonly striding?: Striding | undefined;
  /** Called after each pass, with the way to print its result. */
  readonly onPass?: (name: string, show: () => string) => void;
}

interface Pass<T> {
  /** Those that are not optimisations always run. */
  readonly name: Optimisation | "bindings" | "spans" | "terms" | "split" | "tests";
  readonly run: (input: T, options: GenerateOptions) => T;
}

/** These come before the error table is built, so they must keep every note. */
const GRAMMAR_PASSES: readonly Pass<Program>[] = [
  { name: "bindings", run: (program, { names }) => findBindings(program, (node) => names?.(originOf(node))) },
  { name: "patterns", run: findPatternStarts },
  // This comes before any node is copied, so that the copies share a callback that is made once.
  { name: "terms", run: reduceTerms },
  { name: "spans", run: (program) => findBindings(expandSpans(program)) },
  { name: "sharing", run: (program) => findBindings(shareNodes(program)) },
  {
    name: "factoring",
    run: (program, { callbacks = OPAQUE }) => findBindings(factorChoices(program, callbacks)),
  },
  { name: "split", run: splitLargeRules },
  { name: "tabulate", run: (program, { callbacks = OPAQUE }) => tabulate(program, callbacks) },
  { name: "flags", run: findFlags },
  { name: "strides", run: (program, { striding = USUAL_STRIDING }) => markStrides(program, striding) },
];

/** These are for the code alone. It takes no notes, so they need only keep its values, calls and events. */
const CODE_PASSES: readonly Pass<Program>[] = [
  { name: "patterns", run: compilePatterns },
  { name: "inline", run: (program) => inline(program) },
  { name: "laws", run: (program) => applyLaws(program) },
  { name: "callbacks", run: (program, { callbacks = OPAQUE }) => openCallbacks(program, callbacks) },
  { name: "laws", run: (program) => applyLaws(program) },
  { name: "strings", run: buildStrings },
  { name: "objects", run: buildObjects },
  // Those make copies that share parts, which may be worth binding.
  { name: "inline", run: (program, { callbacks }) => inline(findBindings(program), callbacks) },
];

const ROUTINE_PASSES: readonly Pass<Body>[] = [
  { name: "deadCode", run: dropDeadCode },
  { name: "earlyReads", run: readEarly },
  { name: "knownCharacters", run: knowCharacters },
  { name: "deadCode", run: dropDeadCode },
  // Tidying drops tests, which can leave more code dead.
  { name: "tidy", run: (body) => tidy(dropDeadCode(tidy(body))) },
  { name: "copies", run: dropCopies },
  { name: "variables", run: shareVariables },
  { name: "tests", run: selectTests },
];

export function buildMachine(
  roots: Program,
  options: GenerateOptions = {},
): { machine: Machine; tables: ErrorTable[] } {
  const isOn = (name: string): boolean => !options.without?.includes(name as Optimisation);

  const apply = (passes: readonly Pass<Program>[], first: Program): Program =>
    passes
      .filter((pass) => isOn(pass.name))
      .reduce((input, { name, run }) => {
        const program = run(input, options);
        options.onPass?.(name, () => showProgram(program));
        return program;
      }, first);
  const prepared = prepareProgram(roots);
  const grammar = apply(GRAMMAR_PASSES, prepared);
  const callbacks = (isOn("callbacks") && options.callbacks) || OPAQUE;
  const { striding = USUAL_STRIDING } = options;
  const machine = lowerProgram(apply(CODE_PASSES, grammar), { isOn, callbacks, striding });
  options.onPass?.("lower", () => showMachine(machine));
  for (const { name, run } of ROUTINE_PASSES.filter((pass) => isOn(pass.name))) {
    for (const routine of machine.routines) routine.body = run(routine.body, options);
    options.onPass?.(name, () => showMachine(machine));
  }
  return {
    machine,
    tables: groupExports(grammar).map((group) =>
      buildTable(group, (name) => isReworded(prepared.get(name)!)),
    ),
  };
}

export function generate(roots: Program, linker: Linker, options: GenerateOptions = {}): PrintedMachine {
  const { machine, tables } = buildMachine(roots, options);
  return printMachine(roots, machine, tables, linker);
}
