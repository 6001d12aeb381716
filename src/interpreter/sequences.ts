import { INDEX, INPUT } from "../core/build.js";
import { callbackOf, stageCall, type Callback, type Staged } from "../core/evaluate.js";
import type { Node, NodeOf } from "../core/node.js";
import { usesArgument } from "../core/term.js";
import { sameValues } from "../runtime/findings.js";
import { rewind } from "./control.js";
import { succeed } from "./primitives.js";
import type { Step, StepMaker } from "./state.js";
import { withoutValue } from "./unused.js";

type Sequence = NodeOf<"sequence">;

/** `inGeneral` defines a sequence. The other steps do the same for the commonest ones, with no list of values. */
export function sequence(node: Sequence, stepFor: StepMaker): Step {
  const { combine } = node;
  const picked = asPick(node);
  if (picked) return picking(picked.index, picked.operands.map(stepFor));
  const operands = node.operands.map((each, i) => (usesArgument(combine, i) ? each : withoutValue(each)));
  const read = readerOf(node);
  if (read) return reading(stepFor(operands[2]!), read);
  if (operands.length === 1 && combine.kind !== "lambda")
    return map(stepFor(operands[0]!), callbackOf(combine));
  return (node.soft ? softly : inGeneral)(stageCall(combine), operands.map(stepFor));
}

function inGeneral(combine: Staged, operands: readonly Step[]): Step {
  return (state, pos) => {
    const values = new Array<unknown>(operands.length);
    for (let i = 0; i < operands.length; i++) {
      pos = operands[i]!(state, pos);
      if (pos < 0) return pos;
      values[i] = state.value;
    }
    state.value = combine(values);
    return pos;
  };
}

/** The same, but an operand that misses takes the whole sequence back to its start. */
function softly(combine: Staged, operands: readonly Step[]): Step {
  return (state, start) => {
    const { registers } = state;
    const { errors } = state.run;
    const values = new Array<unknown>(operands.length);
    let pos = start;
    for (let i = 0; i < operands.length; i++) {
      const end = operands[i]!(state, pos);
      if (end === ~pos) rewind(state, registers, errors);
      if (end < 0) return end === ~pos ? ~start : end;
      values[i] = state.value;
      pos = end;
    }
    return succeed(state, combine(values), pos);
  };
}

/** A sequence that yields the value of the operand at `index`. */
interface Pick {
  readonly operands: readonly Node[];
  readonly index: number;
}

/** A chain such as `a.skip(b).skip(c)` is taken as one sequence, up to this depth. */
const DEEPEST = 3;

function asPick(node: Node, depth = 0): Pick | undefined {
  if (node.kind !== "sequence" || node.soft || depth > DEEPEST) return undefined;
  const { combine } = node;
  if (combine.kind !== "lambda" || combine.body.kind !== "variable") return undefined;
  const kept = combine.params.indexOf(combine.body);
  if (kept < 0 || kept >= node.operands.length) return undefined;
  const operands: Node[] = [];
  let index = 0;
  node.operands.forEach((written, i) => {
    const operand = i === kept ? written : withoutValue(written);
    const inner = asPick(operand, depth + 1) ?? { operands: [operand], index: 0 };
    if (i === kept) index = operands.length + inner.index;
    for (const each of inner.operands) operands.push(each);
  });
  return { operands, index };
}

function picking(index: number, operands: readonly Step[]): Step {
  return (state, pos) => {
    let value: unknown;
    for (let i = 0; i < operands.length && pos >= 0; i++) {
      pos = operands[i]!(state, pos);
      if (i === index) value = state.value;
    }
    state.value = value;
    return pos;
  };
}

/** The function that `readMatch` was given, if it made this sequence. */
function readerOf({ operands, combine, soft }: Sequence): Callback | undefined {
  if (soft || combine.kind !== "lambda" || combine.body.kind !== "call") return undefined;
  const { callee, args } = combine.body;
  const [input, start, , end] = combine.params;
  const isReadMatch =
    sameValues(operands, [INPUT, INDEX, operands[2], INDEX]) && sameValues(args, [input, start, end]);
  return isReadMatch && callee.kind === "value" ? callbackOf(callee) : undefined;
}

function reading(operand: Step, read: Callback): Step {
  return (state, pos) => {
    const end = operand(state, pos);
    return end < 0 ? end : succeed(state, read(state.run.input, pos, end), end);
  };
}

function map(operand: Step, f: Callback): Step {
  return (state, pos) => {
    const end = operand(state, pos);
    return end < 0 ? end : succeed(state, f(state.value), end);
  };
}
