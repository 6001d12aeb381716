import { StructureKind, type FunctionDeclarationStructure } from "ts-morph";
import type { Node } from "../src/core/node.js";
import { originOf } from "../src/rewrite/prepare.js";
import { findBindings } from "./bindings/find-bindings.js";
import { prepareProgram, type Program } from "./bindings/program.js";
import { showProgram } from "./bindings/show.js";
import type { Linker } from "./machine/linker.js";
import { printRoutine } from "./print/print-routine.js";
import { dropCopies } from "./machine/drop-copies.js";
import { dropDeadCode } from "./machine/drop-dead-code.js";
import { routineName, type Body, type Routine } from "./machine/instructions.js";
import { knowCharacters } from "./machine/know-characters.js";
import { lowerProgram, type Lowered } from "./machine/lower.js";
import { mergeRoutines } from "./print/merge-routines.js";
import { readEarly } from "./machine/read-early.js";
import { showMachine } from "./print/show-machine.js";
import { tidy } from "./machine/tidy.js";
import { buildObjects } from "./optimise/build-objects.js";
import { buildStrings } from "./optimise/build-strings.js";
import { OPAQUE, openCallbacks, type Callbacks } from "./optimise/open-callbacks.js";
import { compilePatterns } from "./optimise/compile-patterns.js";
import { expandSpans } from "./optimise/expand-spans.js";
import { inline, splitLargeRules } from "./optimise/inline.js";
import { applyLaws } from "./optimise/laws.js";
import { reduceTerms } from "./optimise/reduce-terms.js";
import type { Optimisation } from "./optimise/switches.js";
import { tabulate } from "./optimise/tabulate.js";

export interface GenerateOptions {
  /** The name that the grammar gave a node. */
  readonly names?: (node: Node) => string | undefined;
  readonly callbacks?: Callbacks;
  readonly without?: readonly Optimisation[];
  /** Called after each pass, with the way to print its result. */
  readonly onPass?: (name: string, show: () => string) => void;
}

interface Pass<T> {
  readonly name: Optimisation | "bindings" | "spans" | "terms" | "split";
  readonly run: (input: T, options: GenerateOptions) => T;
}

const GRAMMAR_PASSES: readonly Pass<Program>[] = [
  { name: "bindings", run: (program, { names }) => findBindings(program, (node) => names?.(originOf(node))) },
  { name: "spans", run: expandSpans },
  { name: "terms", run: reduceTerms },
  { name: "split", run: splitLargeRules },
  { name: "tabulate", run: (program, { callbacks = OPAQUE }) => tabulate(program, callbacks) },
  { name: "inline", run: inline },
  { name: "laws", run: (program) => applyLaws(program) },
  { name: "callbacks", run: (program, { callbacks = OPAQUE }) => openCallbacks(program, callbacks) },
];

/** These trade size for speed, so the exact pass goes without them. */
const FAST_PASSES: readonly Pass<Program>[] = [
  { name: "patterns", run: compilePatterns },
  { name: "laws", run: (program) => applyLaws(program) },
  { name: "strings", run: buildStrings },
  { name: "objects", run: buildObjects },
  // Those make copies that share parts, which may be worth binding.
  { name: "inline", run: (program) => inline(findBindings(program, () => undefined)) },
];

const MACHINE_PASSES: readonly Pass<Body>[] = [
  { name: "earlyReads", run: readEarly },
  { name: "knownCharacters", run: knowCharacters },
  { name: "deadCode", run: dropDeadCode },
  // Tidying drops tests, which can leave more code dead.
  { name: "tidy", run: (body) => tidy(dropDeadCode(tidy(body))) },
  { name: "copies", run: dropCopies },
];

/** Runs every pass, from a grammar's nodes to its machine. */
export function buildMachine(roots: Program, options: GenerateOptions = {}): Lowered {
  const isOn = (name: string): boolean => !options.without?.includes(name as Optimisation);

  const apply = (passes: readonly Pass<Program>[], first: Program): Program =>
    passes
      .filter((pass) => isOn(pass.name))
      .reduce((input, { name, run }) => {
        const program = run(input, options);
        options.onPass?.(name, () => showProgram(program));
        return program;
      }, first);
  const exact = apply(GRAMMAR_PASSES, prepareProgram(roots));
  const lowered = lowerProgram(
    { fast: apply(FAST_PASSES, exact), exact },
    { isOn, callbacks: (isOn("callbacks") && options.callbacks) || OPAQUE },
  );
  options.onPass?.("lower", () => showMachine(lowered));
  for (const { name, run } of MACHINE_PASSES.filter((pass) => isOn(pass.name))) {
    for (const routine of lowered.routines) routine.body = run(routine.body, options);
    options.onPass?.(name, () => showMachine(lowered));
  }
  return isOn("merge") ? { ...lowered, routines: mergeRoutines(lowered.routines) } : lowered;
}

/** The machine's functions, and for each root an expression for its `Engine`. */
export function generate(
  roots: Program,
  linker: Linker,
  options: GenerateOptions = {},
): { functions: FunctionDeclarationStructure[]; engines: Map<string, string> } {
  const { routines, engines } = buildMachine(roots, options);
  const nameOf = (routine: Routine): string => routineName(routine, linker);
  const functions = routines.map((routine): FunctionDeclarationStructure => ({
    kind: StructureKind.Function,
    name: nameOf(routine),
    parameters: [
      { name: "run", type: linker.helper("Run") },
      { name: "pos", type: "number" },
    ],
    returnType: routine.returnsValue ? "any" : "number",
    statements: printRoutine(routine, linker),
  }));
  const expressions = [...engines].map(([name, engine]): [string, string] => {
    const fields = Object.entries(engine).filter(([, part]) => part !== false);
    return [
      name,
      `{ ${fields.map(([key, part]) => `${key}: ${typeof part === "boolean" ? part : nameOf(part)}`).join(", ")} }`,
    ];
  });
  return { functions, engines: new Map(expressions) };
}
