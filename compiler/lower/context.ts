import { outcomesOf } from "../../src/analysis/outcomes.js";
import type { CharMask } from "../../src/core/char-mask.js";
import type { Cell, Node, Rule } from "../../src/core/node.js";
import type { Term } from "../../src/core/term.js";
import { binary, isAt, runField, type Local } from "../machine/expressions.js";
import type { Label, Routine } from "../machine/instructions.js";
import type { Striding } from "../optimise/mark-strides.js";
import type { Callbacks } from "../optimise/open-callbacks.js";
import type { Switches } from "../optimise/switches.js";
import type { Builder } from "./builder.js";

export interface Settings {
  readonly isOn: Switches;
  readonly callbacks: Callbacks;
  readonly striding: Striding;
}

/** How to call a rule. `level` is for a routine that holds several. */
export interface CallTarget {
  readonly routine: Routine;
  readonly level?: number | undefined;
}

/** A register that some routine takes from outside, and which is therefore a field of `run.registers`. */
export interface SharedRegister {
  readonly field: string;
  /** Whether one of its scopes can be entered inside another. */
  readonly isReentrant: boolean;
}

/** What the routines of one module share while they are lowered. */
export interface Module extends Settings {
  /** Emits a node's code, which falls through on success, and returns a term for its value. */
  lower(node: Node, context: Context): Term;
  calleeFor(rule: Rule, used: boolean, isQuiet: boolean): CallTarget;
  readonly sharedRegisters: ReadonlyMap<Cell, SharedRegister>;
  /** Whether any loop logs strides. */
  readonly hasStrides: boolean;
}

/** Where a node stands. Handlers are labels here, so none exists at run time. */
export interface Context {
  readonly module: Module;
  readonly out: Builder;
  /** Whether anything needs the value. */
  readonly used: boolean;
  /** Whether it is inside a `quiet` parser, whose events the error table does not follow. */
  readonly isQuiet: boolean;
  /** The registers that are variables of this routine. */
  readonly registers: ReadonlyMap<Cell, { readonly variable: Local; readonly isWritten: boolean }>;
  /** The tighter levels of operators that are still to be written into this routine, tightest first. */
  readonly levels: Rule[];
  /** Where to go on failing without consuming. */
  readonly onMiss: Label;
  /** Where to go on failing after consuming. */
  readonly onBreak: Label;
  /**
   * Where the parser that `onMiss` handles began, if something in it before this node may have consumed. A miss of this
   * node is then a miss of that parser only if the cursor is still there.
   */
  readonly since: Local | undefined;
}

export function lower(node: Node, context: Context, used = context.used): Term {
  return context.module.lower(node, { ...context, used: used || !context.module.isOn("unusedValues") });
}

/** Fails without having consumed since the node began. */
export function miss({ out, onMiss, onBreak, since }: Context): void {
  if (!since || onMiss === onBreak) return out.jump(onMiss);
  out.when(
    isAt(since),
    () => out.jump(onMiss),
    () => out.jump(onBreak),
  );
}

export function withHandlers(context: Context, onMiss: Label, onBreak = context.onBreak): Context {
  return { ...context, onMiss, onBreak, since: undefined };
}

/** The context once the cursor may have moved on from `start`. */
export function maybeMoved(context: Context, start: Local): Context {
  return { ...context, since: context.since ?? start };
}

/**
 * The context after something that began at `start`, given the characters on which that leaves the cursor there and
 * those on which it moves it. Once the cursor has surely moved, a miss is a break.
 */
function afterward(context: Context, start: Local, staysOn: CharMask, movesOn: CharMask): Context {
  if (!movesOn) return context;
  return staysOn ? maybeMoved(context, start) : withHandlers(context, context.onBreak);
}

/** Lowers a node, and gives its value and the context for what follows it. */
export function lowerFirst(node: Node, context: Context, used: boolean): [Term, Context] {
  const start = context.out.mark();
  const { stays, advances } = outcomesOf(node);
  return [lower(node, context, used), afterward(context, start, stays, advances)];
}

/** Passes on a failure of `node`, which began at `start`. */
export function failAs(node: Node, context: Context, start: Local): void {
  const { misses, breaks } = outcomesOf(node);
  miss(afterward(context, start, misses, breaks));
}

/** Writes `body`. A jump to the label that it is given runs `handler`, which may fall through. */
export function handle<T>({ out }: Context, body: (failed: Label) => T, handler: () => void): T {
  let result!: T;
  out.block("done", (done) => {
    out.block("failed", (failed) => {
      result = body(failed);
      out.jump(done);
    });
    handler();
  });
  return result;
}

/** Lowers a node, then runs `finish` whichever way it ends. */
export function lowerFinally(node: Node, context: Context, finish: (hasFailed: boolean) => void): Term {
  const start = context.out.mark();
  return handle(
    context,
    (failed) => {
      const value = lower(node, withHandlers(context, failed, failed));
      finish(false);
      return value;
    },
    () => {
      finish(true);
      failAs(node, context, start);
    },
  );
}

/** Counts a decision that the error table must be told of: see src/runtime/events.ts. */
export function countEvent({ out, isQuiet }: Context): void {
  if (isQuiet) return;
  const events = runField("events");
  out.store(events, binary(events, "+", 1));
}
