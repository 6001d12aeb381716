// Registers, and the rest of what travels with the cursor.
import { effectsOf, mayRecover } from "../../src/analysis/effects.js";
import { postorder } from "../../src/analysis/graph.js";
import { tuple } from "../../src/core/build.js";
import { childrenOf, type Cell, type Node, type NodeOf } from "../../src/core/node.js";
import { UNDEFINED, type Term } from "../../src/core/term.js";
import { writesInPlaceOn } from "../analysis/activity.js";
import { local, member, runField, type Expression } from "../machine/expressions.js";
import { lower, lowerFirst, lowerFinally, type Context, type SharedRegister } from "./context.js";
import { expressionOf } from "./terms.js";

/** Gives a field to each register that some rule takes from outside. */
export function findSharedRegisters(nodes: readonly Node[]): Map<Cell, SharedRegister> {
  const shared = new Set(nodes.flatMap((node) => (node.kind === "rule" ? effectsOf(node).uses : [])));
  const scopeBodies = (among: readonly Node[], cell: Cell): Node[] =>
    among.flatMap((node) => (node.kind === "scope" && node.cell === cell ? [node.body] : []));
  const isReentrant = (cell: Cell): boolean =>
    scopeBodies(postorder(scopeBodies(nodes, cell), childrenOf), cell).length > 0;
  return new Map([...shared].map((cell, i) => [cell, { field: `r${i}`, isReentrant: isReentrant(cell) }]));
}

/** Where a register's value is kept. */
export function storageOf(cell: Cell, { registers, module }: Context): Expression {
  return (
    registers.get(cell)?.variable ?? member(runField("registers"), module.sharedRegisters.get(cell)!.field)
  );
}

export function lowerScope({ cell, initial, body }: NodeOf<"scope">, outer: Context): Term {
  const { out, module } = outer;
  const [value, context] = lowerFirst(initial, outer, true);
  const shared = module.sharedRegisters.get(cell);
  if (!shared) {
    const variable = out.define("value", expressionOf(value));
    const isWritten = effectsOf(body).writes.includes(cell);
    return lower(body, {
      ...context,
      registers: new Map(context.registers).set(cell, { variable, isWritten }),
    });
  }
  const place = storageOf(cell, context);
  const shadowed = out.define("value", place);
  out.store(place, expressionOf(value));
  return shared.isReentrant
    ? lowerFinally(body, context, () => out.store(place, shadowed))
    : lower(body, context);
}

export function lowerGet({ cell }: NodeOf<"get">, context: Context): Term {
  const own = context.registers.get(cell);
  // A value may be used long after it is read, so it takes a copy of a register that can change.
  return own && !own.isWritten ? own.variable : context.out.define("value", storageOf(cell, context));
}

export function lowerPut({ cell, operand }: NodeOf<"put">, context: Context): Term {
  const value = lower(operand, context, true);
  context.out.store(storageOf(cell, context), expressionOf(value));
  return UNDEFINED;
}

/** A saved copy of the registers and the errors that some parser may change. */
export interface Checkpoint {
  save(): void;
  restore(): void;
}

/** Saves whatever travels with the cursor and `node` may change. */
export function checkpoint(node: Node, context: Context): Checkpoint {
  const { out } = context;
  const registers = effectsOf(node).writes.map((cell) => storageOf(cell, context));
  const places = mayRecover(node) ? [...registers, runField("errors")] : registers;
  const copies = places.map((place) => ({ place, copy: local("value") }));
  const save = (): void => copies.forEach(({ place, copy }) => out.assign(copy, place));
  save();
  return { save, restore: () => copies.forEach(({ place, copy }) => out.store(place, copy)) };
}

/** The same, for going on after some nodes have missed. Most write nothing until they have consumed. */
export function missCheckpoint(nodes: readonly Node[], context: Context): Checkpoint {
  return checkpoint(tuple(nodes.filter(writesInPlaceOn)), context);
}
