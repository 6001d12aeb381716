import { postorder } from "../../src/analysis/graph.js";
import type { Cell } from "../../src/core/node.js";
import { fingerprinter } from "../analysis/fingerprint.js";
import { tally } from "../tally.js";
import {
  conditional,
  helper,
  literal,
  local,
  operandsOf,
  pureCallOf,
  type Expression,
  type Local,
  type Operand,
} from "../machine/expressions.js";

/** Definitions, each after those that it needs at once, and the part for each export. */
export interface Definitions {
  readonly definitions: readonly (readonly [Local, Expression])[];
  readonly roots: readonly Expression[];
}

/** The items of a sequence are linked anew for each use, so a longer one is made a rule, which is linked once. */
const LONGEST_SEQUENCE = 24;
/** A deeper expression is given a name, so that it can be read and so that no tool runs out of stack on it. */
const DEEPEST_EXPRESSION = 4;

/** Makes the parts of an error table. Equal parts are one object. */
export class Parts {
  readonly flags = new Map<Cell, Local>();
  private readonly known = new Map<string, Expression>();
  private readonly made = new Set<unknown>();
  private readonly fingerprint = fingerprinter((part) => this.made.has(part) && part);
  private readonly names = new Map<Expression, string>();
  private readonly lengths = new Map<Expression, number>();
  /** For each part that is a rule, its body. */
  private readonly rules = new Map<Expression, Expression | undefined>();

  /** A call of a helper. An `undefined` at the end is left out. */
  make(name: string, ...args: (Operand | undefined)[]): Expression {
    const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
    return this.intern(pureCallOf(helper(name), ...given.map((arg) => arg ?? literal(undefined))));
  }

  onFlag(cell: Cell, yes: Expression, no: Expression): Expression {
    if (!this.flags.has(cell)) this.flags.set(cell, local("parameter"));
    const part = conditional(this.flags.get(cell)!, yes, no);
    this.made.add(part);
    this.lengths.set(part, 1 + this.lengthOf(yes) + this.lengthOf(no));
    return part;
  }

  sequence(parts: readonly Expression[]): Expression {
    const items = parts.filter((part) => this.lengthOf(part) > 0);
    if (items.length === 1) return items[0]!;
    const sequence = this.make("walkSequence", ...items);
    const length = items.reduce((sum, part) => sum + this.lengthOf(part), 0);
    this.lengths.set(sequence, length);
    return length > LONGEST_SEQUENCE ? this.define(this.declare(), sequence) : sequence;
  }

  /** A rule whose body will be given to `define`. */
  declare(): Expression {
    const rule = pureCallOf(helper("walkRule"));
    this.made.add(rule);
    this.rules.set(rule, undefined);
    return rule;
  }

  define(rule: Expression, body: Expression): Expression {
    this.rules.set(rule, body);
    return rule;
  }

  name(part: Expression, name: string | undefined): Expression {
    if (name !== undefined && !this.names.has(part)) this.names.set(part, name);
    return part;
  }

  finish(roots: readonly Expression[]): Definitions {
    const variables = this.chooseVariables(roots);
    const refer = (part: Expression): Expression => variables.get(part) ?? this.spell(part, refer);
    return {
      definitions: [...variables].map(([part, variable]) => [variable, this.spell(part, refer)]),
      roots: roots.map(refer),
    };
  }

  /** Gives a variable to each part that is shared, named or deep, in an order in which they can be defined. */
  private chooseVariables(roots: readonly Expression[]): Map<Expression, Local> {
    const withBodies = (part: Expression): readonly Expression[] =>
      this.rules.has(part) ? [this.rules.get(part)!] : operandsOf(part);
    const all = postorder(roots, withBodies);
    const uses = tally([...roots, ...all.flatMap(withBodies)]);
    const bodies = new Set(this.rules.values());
    const variables = new Map<Expression, Local>();
    const depths = new Map<Expression, number>();
    // A rule only needs its body later, so that order has no cycles.
    const ordered = postorder(all, operandsOf).filter((part) => this.made.has(part));
    for (const part of ordered) {
      const depth = 1 + Math.max(0, ...operandsOf(part).map((each) => depths.get(each) ?? 0));
      const isWorthIt =
        uses.get(part)! > 1 || this.names.has(part) || bodies.has(part) || depth > DEEPEST_EXPRESSION;
      if (isWorthIt) variables.set(part, local("part", this.names.get(part) ?? "part"));
      else depths.set(part, depth);
    }
    return variables;
  }

  /** A part as it is printed, where `refer` gives the variable or the spelling of each part inside it. */
  private spell(part: Expression, refer: (inner: Expression) => Expression): Expression {
    if (this.rules.has(part)) {
      const body = refer(this.rules.get(part)!);
      return pureCallOf(helper("walkRule"), { kind: "function", parameters: [], operands: [body] });
    }
    if (this.isSequence(part)) {
      const itemsOf = (sequence: Expression): Expression[] => operandsOf(sequence).slice(1);
      const items = itemsOf(part)
        .map(refer)
        .flatMap((item) => (this.isSequence(item) ? itemsOf(item) : [item]));
      return pureCallOf(helper("walkSequence"), ...items);
    }
    return "operands" in part ? { ...part, operands: part.operands.map(refer) } : part;
  }

  private isSequence(part: Expression): boolean {
    const [callee] = operandsOf(part);
    return part.kind === "call" && callee?.kind === "helper" && callee.helper === "walkSequence";
  }

  private lengthOf(part: Expression): number {
    return this.lengths.get(part) ?? 1;
  }

  private intern(part: Expression): Expression {
    const key = this.fingerprint(part);
    if (!this.known.has(key)) this.known.set(key, part);
    this.made.add(this.known.get(key));
    return this.known.get(key)!;
  }
}
