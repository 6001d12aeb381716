// Decides which routines a module has, and lowers each.
import type { Node, Rule } from "../../src/core/node.js";
import { isObservable } from "../analysis/activity.js";
import { nodesOf, type Program } from "../bindings/program.js";
import { CURSOR, LEVEL, literal, RUN, runField } from "../machine/expressions.js";
import type { Machine, Routine } from "../machine/instructions.js";
import { Builder } from "./builder.js";
import { lowerShell } from "./calls.js";
import { lower, type CallTarget, type Module, type Settings } from "./context.js";
import { findLevels } from "./levels.js";
import { lowerNode } from "./node.js";
import { findSharedRegisters } from "./registers.js";
import { expressionOf } from "./terms.js";

/** A routine that something calls, and that is waiting for its body. */
interface Job {
  readonly routine: Routine;
  readonly rule: Rule;
  /** The name of the rule, or else of the one that it is part of. */
  readonly name: string;
  readonly isQuiet: boolean;
  readonly isEntry?: boolean;
}

/** The routines for each rule: with its value, and without. */
type Variants = Record<"parse" | "skip", Map<Rule, Routine>>;

export function lowerProgram(program: Program, settings: Settings): Machine {
  const sharedRegisters = findSharedRegisters(nodesOf(program));
  const levelsOf = settings.isOn("climbing") ? findLevels(program, sharedRegisters) : new Map<Rule, Rule[]>();
  const jobs: Job[] = [];
  const newVariants = (): Variants => ({ parse: new Map(), skip: new Map() });
  const [usual, quiet] = [newVariants(), newVariants()];
  let current: Job | undefined;

  function addRoutine(rule: Rule, returnsValue: boolean, isQuiet: boolean, isEntry = false): Routine {
    const own = rule.nests ? (rule.body!.name ?? rule.name) : (rule.name ?? rule.body!.name);
    const name = own ?? current?.name ?? "root";
    const hint = camelCase([returnsValue ? "parse" : "skip", rule.nests && "nested", name, !own && "part"]);
    const parameters = levelsOf.has(rule) ? [RUN, CURSOR, LEVEL] : [RUN, CURSOR];
    const routine: Routine = { hint, name, parameters, returnsValue, body: [] };
    jobs.push({ routine, rule, name, isQuiet, isEntry });
    return routine;
  }

  function calleeFor(wanted: Rule, used: boolean, isQuiet: boolean): CallTarget {
    const variants = isQuiet ? quiet : usual;
    const levels = levelsOf.get(wanted);
    const rule = levels?.at(-1) ?? wanted;
    // A rule that must run its callbacks anyway gains little from a second routine that builds no value.
    const returnsValue = used || levels !== undefined || (variants.parse.has(rule) && isObservable(rule));
    const known = returnsValue ? variants.parse : variants.skip;
    if (!known.has(rule)) known.set(rule, addRoutine(rule, returnsValue, isQuiet));
    return { routine: known.get(rule)!, level: levels?.indexOf(wanted) };
  }

  const hasStrides = nodesOf(program).some((node) => node.kind === "loop" && node.stride !== undefined);
  const module: Module = {
    ...settings,
    sharedRegisters,
    hasStrides,
    calleeFor,
    lower: lowerNode,
  };

  function writeBody({ routine, rule, isQuiet, isEntry }: Job, out: Builder): void {
    const used = routine.returnsValue;
    if (rule.nests) return lowerShell(rule, calleeFor(bodyAsRule(rule), used, isQuiet), out);
    if (isEntry && sharedRegisters.size > 0) {
      const keys = [...sharedRegisters.values()].map(({ field }) => field);
      out.store(runField("registers"), { kind: "object", keys, operands: keys.map(() => literal(0)) });
    }
    const levels = levelsOf.get(rule)?.slice(0, -1) ?? [];
    const handlers = { onMiss: out.failure, onBreak: out.failure, since: undefined };
    out.succeed(
      expressionOf(
        lower(rule.body!, { module, out, used, isQuiet, registers: new Map(), levels, ...handlers }),
      ),
    );
  }

  function entryFor(name: string, root: Node): Routine {
    const needsNoSetup = root.kind === "rule" && !levelsOf.has(root) && sharedRegisters.size === 0;
    return needsNoSetup
      ? calleeFor(root, true, false).routine
      : addRoutine({ kind: "rule", body: root, name }, true, false, true);
  }

  const entries = new Map([...program].map(([name, root]) => [name, entryFor(name, root)]));
  // Lowering one routine adds jobs for those that it calls.
  for (current of jobs) {
    const [job, out] = [current, new Builder(current.routine.returnsValue)];
    job.routine.body = out.collect(() => writeBody(job, out));
  }
  return { routines: jobs.map(({ routine }) => routine), entries };
}

const bodyRules = new WeakMap<Node, Rule>();

function bodyAsRule({ body, name }: Rule): Rule {
  if (body!.kind === "rule") return body!;
  if (!bodyRules.has(body!)) bodyRules.set(body!, { kind: "rule", body: body!, name: body!.name ?? name });
  return bodyRules.get(body!)!;
}

function camelCase(words: readonly (string | false | undefined)[]): string {
  const [first, ...rest] = words
    .filter(Boolean)
    .join("_")
    .split(/[^\p{L}\p{N}$]+/u);
  return first + rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}
