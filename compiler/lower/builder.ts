import { ALL, type CharMask } from "../../src/core/char-mask.js";
import {
  asExpression,
  bitwiseNot,
  CURSOR,
  local,
  negate,
  runtimeCall,
  type Expression,
  type Local,
  type Operand,
  type Role,
} from "../machine/expressions.js";
import { leaves, moves, READ, type Body, type Instruction, type Label } from "../machine/instructions.js";

type Write = () => void;

/** Writes the instructions of one routine in order, with callbacks for the nested ones. */
export class Builder {
  /** This label stands for no block: a jump to it returns a failure. */
  readonly failure: Label = { kind: "target", hint: "failure" };
  private current: Instruction[] = [];
  /** A variable that is known to equal the cursor. */
  private cursor: Local | undefined;

  constructor(readonly returnsValue: boolean) {}

  /** The instructions that `write` emits. */
  collect(write: Write, cursor?: Local): Body {
    const outer = this.current;
    const inner = (this.current = []);
    this.cursor = cursor;
    write();
    this.current = outer;
    this.cursor = undefined;
    return inner;
  }

  emit(instruction: Instruction): void {
    this.current.push(instruction);
    if (moves(instruction)) this.cursor = undefined;
  }

  /** Leaves room for instructions that will be known later, and returns the way to add them. */
  later(): (instruction: Instruction) => void {
    const body: Instruction[] = [];
    this.emit({ op: "block", label: { kind: "target", hint: "later" }, body });
    return (instruction) => body.push(instruction);
  }

  assign(target: Local, value: Operand): void {
    this.emit({ op: "assign", target, value: asExpression(value) });
  }

  /** A new variable that holds `value`. */
  define(role: Role, value: Operand): Local {
    const target = local(role);
    this.assign(target, value);
    return target;
  }

  store(place: Expression, value: Expression): void {
    if (place.kind === "variable") this.assign(place, value);
    else this.emit({ op: "store", place, value });
  }

  evaluate(value: Expression): void {
    this.emit({ op: "evaluate", value });
  }

  /** The cursor as it is now. Most are never needed, and are dropped later. */
  mark(): Local {
    return (this.cursor ??= this.define("start", CURSOR));
  }

  /** Tells `mark` that the cursor is back at `start`. */
  knowCursorIs(start: Local): void {
    this.cursor = start;
  }

  assumeNext(mask: CharMask): void {
    this.emit({ op: "assume", mask: mask & ALL });
  }

  advance(by: Operand): void {
    this.emit({ op: "advance", value: asExpression(by) });
  }

  moveTo(index: Expression): void {
    this.assign(CURSOR, index);
  }

  return(value: Expression): void {
    this.emit({ op: "return", value });
  }

  /** Returns from the routine, which has matched. */
  succeed(value: Expression): void {
    this.emit(this.returnsValue ? { op: "succeed", value } : { op: "return", value: CURSOR });
  }

  jump(label: Label): void {
    if (label !== this.failure) this.emit({ op: "jump", label });
    else this.return(this.returnsValue ? runtimeCall("failAt", CURSOR) : bitwiseNot(CURSOR));
  }

  block(hint: string, write: (after: Label) => void): void {
    const label: Label = { kind: "target", hint };
    this.emit({ op: "block", label, body: this.collect(() => write(label), this.cursor) });
  }

  loop(write: (after: Label) => void): void {
    const label: Label = { kind: "target", hint: "loop" };
    this.emit({ op: "loop", label, body: this.collect(() => write(label)) });
  }

  when(test: Expression, yes: Write, no?: Write): void {
    const { cursor } = this;
    const arms = { yes: this.collect(yes, cursor), no: no ? this.collect(no, cursor) : [] };
    this.emit({ op: "if", value: test, ...arms });
    if (!no && leaves(arms.yes)) this.cursor = cursor;
  }

  unless(test: Expression, yes: Write): void {
    this.when(negate(test), yes);
  }

  /** Branches on the next character. */
  whenNext(mask: CharMask, yes: Write, no?: Write): void {
    if ((mask & ALL) === ALL) return yes();
    if (!(mask & ALL)) return no?.();
    this.emit(READ);
    this.when({ kind: "charTest", mask: mask & ALL, known: ALL }, yes, no);
  }
}
