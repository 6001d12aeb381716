import { effectsOf, holds } from "../../src/analysis/effects.js";
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Cell, type Node, type Rule } from "../../src/core/node.js";
import { UNDEFINED, type Term } from "../../src/core/term.js";
import type { Engine } from "../../src/runtime/execute.js";
import { nodesOf, type Program } from "../bindings/program.js";
import { Builder } from "./builder.js";
import { lower, writeRegister, type Context, type Machine, type Settings } from "./context.js";
import { callOf, code, runtime, type Body, type Routine } from "./instructions.js";
import { lowerBranch, lowerChoice } from "./lower-choice.js";
import * as control from "./lower-control.js";
import { lowerLoop } from "./lower-loop.js";
import * as primitives from "./lower-primitives.js";
import * as reporting from "./lower-reporting.js";
import { settle } from "./values.js";

/** The functions of a module, and for each export the parts of its `Engine`. */
export interface Lowered {
  readonly routines: readonly Routine[];
  readonly engines: ReadonlyMap<string, { [Part in keyof Engine]?: Routine | boolean }>;
}

/** Which copy of a rule is wanted. Each is made only if something calls it. */
interface Variant {
  readonly exact: boolean;
  readonly used: boolean;
}

/** The two passes mean the same, but each is lowered from a program that is tuned for it. */
export function lowerProgram(programs: { fast: Program; exact: Program }, settings: Settings): Lowered {
  const machine = new ModuleMachine([programs.fast, programs.exact], settings);
  const engines = new Map(
    [...programs.exact].map(([name, root]) => {
      const entry = (exact: boolean, used: boolean): Routine =>
        machine.routineFor(asRule(exact ? root : programs.fast.get(name)!, name), { exact, used });
      // A trace must be written once, and the interpreter always takes notes.
      const isOnePass = holds(root, "debug", "flatMap") || !settings.isOn("fastPass");
      const notes =
        isOnePass || holds(root, "recover") ? { exact: entry(true, true) } : { diagnose: entry(true, false) };
      return [name, { fast: !isOnePass && entry(false, true), ...notes, usesRegex: holds(root, "regex") }];
    }),
  );
  return { routines: machine.finish(), engines };
}

const asRule = (node: Node, name?: string): Rule =>
  node.kind === "rule" ? node : { kind: "rule", body: node, name: node.name ?? name };

class ModuleMachine implements Machine {
  readonly slots: Machine["slots"];
  readonly lower = lowerNode;
  private readonly ids = new Map<Node, number>();
  private readonly routines = new Map<string, { rule: Rule; variant: Variant; routine: Routine }>();

  constructor(
    programs: readonly Program[],
    readonly settings: Settings,
  ) {
    this.slots = assignSlots(programs.flatMap(nodesOf));
  }

  routineFor(rule: Rule, variant: Variant): Routine {
    const { exact, used } = variant;
    const key = [this.idOf(rule), exact, used].join();
    if (!this.routines.has(key)) {
      const routine = { hint: hintFor(rule, variant), returnsValue: used, isCold: exact, body: [] };
      this.routines.set(key, { rule, variant, routine });
    }
    return this.routines.get(key)!.routine;
  }

  /** Lowers every routine that has been asked for, and those that they ask for. The fast ones come first. */
  finish(): Routine[] {
    for (const { rule, variant, routine } of this.routines.values()) {
      routine.body = rule.nests
        ? lowerShell(this.routineFor(asRule(rule.body!, rule.name), variant))
        : lowerRule(this, rule, variant, routine);
    }
    const byPass = [...this.routines.values()].sort(
      (a, b) => Number(a.variant.exact) - Number(b.variant.exact),
    );
    return byPass.map(({ routine }) => routine);
  }

  idOf(node: Node): number {
    if (!this.ids.has(node)) this.ids.set(node, this.ids.size);
    return this.ids.get(node)!;
  }
}

/** Gives a slot to each register that some rule takes from outside. */
function assignSlots(nodes: readonly Node[]): Machine["slots"] {
  const shared = new Set(nodes.flatMap((node) => (node.kind === "rule" ? effectsOf(node).uses : [])));
  const scopeBodies = (among: readonly Node[], cell: Cell): Node[] =>
    among.flatMap((node) => (node.kind === "scope" && node.cell === cell ? [node.body] : []));
  const nests = (cell: Cell): boolean =>
    scopeBodies(postorder(scopeBodies(nodes, cell), childrenOf), cell).length > 0;
  return new Map([...shared].map((cell, index) => [cell, { index, nests: nests(cell) }]));
}

function hintFor(rule: Rule, { exact, used }: Variant): string {
  const name = (rule.nests ? `nested_${rule.body!.name ?? rule.name ?? ""}` : (rule.name ?? "rule")).replace(
    /[^\p{ID_Continue}$]/gu,
    "_",
  );
  const verb = exact ? (used ? "parseExact" : "diagnose") : used ? "parse" : "skip";
  return verb + name.replace(/(?:^|_)(.)/gu, (_, first: string) => first.toUpperCase());
}

function lowerRule(machine: Machine, rule: Rule, { exact, used }: Variant, routine: Routine): Body {
  const { isCold } = routine;
  const out = new Builder();
  return out.collect(() => {
    const fail = { hint: "fail", fails: routine };
    const handlers = { onMiss: fail, onBreak: fail, since: undefined };
    const value = lower(rule.body!, { machine, out, exact, isCold, used, registers: new Map(), ...handlers });
    if (used) out.effect(code`run.end = pos`);
    out.exit(code`return ${used ? value : "pos"}`);
  });
}

/** A rule that counts towards `maxDepth` is a thin shell, which V8 inlines, around a call of its body. */
function lowerShell(inner: Routine): Body {
  const out = new Builder();
  return out.collect(() => {
    const outer = out.result("saved", runtime("enter", "pos"));
    const result = out.result("v", callOf(inner));
    out.effect(runtime("leave", outer));
    out.exit(code`return ${result}`);
  });
}

function lowerNode(node: Node, context: Context): Term {
  switch (node.kind) {
    case "pure":
      return context.used ? settle(node.value, context) : UNDEFINED;
    case "fail":
      primitives.missExpecting(context, [], node.message);
      return UNDEFINED;
    case "literal":
      return primitives.lowerLiteral(node, context);
    case "set":
      return primitives.lowerSet(node.set, context, node.byUnit);
    case "regex":
      return primitives.lowerRegex(node, context);
    case "place":
      return primitives.lowerPlace(node, context);
    case "sequence":
      return control.lowerSequence(node, context);
    case "choice":
      return lowerChoice(node, context);
    case "branch":
      return lowerBranch(node, context);
    case "loop":
      return lowerLoop(node, context);
    case "attempt":
      return control.lowerAttempt(node, context);
    case "lookAhead":
      return control.lowerLookAhead(node, context);
    case "notFollowedBy":
      return control.lowerNotFollowedBy(node, context);
    case "scope":
      return control.lowerScope(node, context);
    case "get":
      return control.lowerGet(node, context);
    case "put":
      writeRegister(node.cell, context, code`${lower(node.operand, context, true)}`);
      return UNDEFINED;
    case "rule":
      return control.lowerCall(node, context);
    case "flatMap":
      return control.lowerFlatMap(node, context);
    case "filter":
      return reporting.lowerFilter(node, context);
    case "recover":
      return reporting.lowerRecover(node, context);
    case "memo":
      return reporting.lowerMemo(node, context);
    case "debug":
      return reporting.lowerDebug(node, context);
    case "label":
      return context.exact ? reporting.lowerLabel(node, context) : lower(node.operand, context);
    case "hide":
      return context.exact ? reporting.lowerHide(node, context) : lower(node.operand, context);
    case "explain":
      return context.exact ? reporting.lowerExplain(node, context) : lower(node.operand, context);
    case "context":
      return context.exact ? reporting.lowerContext(node, context) : lower(node.operand, context);
    default:
      throw new Error(`A ${node.kind} node must be expanded before it is lowered.`);
  }
}
