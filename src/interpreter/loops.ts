import type { CharSet } from "../core/char-set.js";
import { callbackOf, stageCall, type Callback } from "../core/evaluate.js";
import type { Loop } from "../core/node.js";
import { stuckLoop } from "../runtime/limits.js";
import { tryStep } from "./control.js";
import { codePointAt, failAt, membership, succeed } from "./primitives.js";
import { read, type Step } from "./state.js";

export function loop(node: Loop, initial: Step, [first, later]: [Step, Step], until: Step | undefined): Step {
  const fold = stepOf(node);
  return (state, start) => {
    let pos = initial(state, start);
    if (pos < 0) return pos;
    let total = state.value;
    const times = node.times && (read(state.bindings, node.times) as number);
    const min = times ?? node.min;
    const max = times ?? node.max;
    for (let count = 0; count < max; count++) {
      if (until) {
        const end = tryStep(until, state, pos);
        if (end !== ~pos) return succeed(state, total, end);
      }
      const item = count > 0 ? later : first;
      const isNeeded = until !== undefined || count < min;
      const end = isNeeded ? item(state, pos) : tryStep(item, state, pos);
      if (end === ~pos && !isNeeded) break;
      if (end < 0) return end;
      if (end === pos && item === later) throw stuckLoop(state.run, pos);
      if (fold) total = fold(total, state.value);
      pos = end;
    }
    return succeed(state, total, pos);
  };
}

/** What `loop` does when its item is a set, with no step for each character. */
export function runOfSet(node: Loop, initial: Step, set: CharSet): Step {
  const { min, max } = node;
  const [has, fold] = [membership(set), stepOf(node)];
  return (state, start) => {
    let pos = initial(state, start);
    if (pos < 0) return pos;
    let total = state.value;
    for (let count = 0; count < max; count++) {
      const code = codePointAt(state, pos);
      if (code < 0 || !has(code)) {
        const missed = failAt(state, pos, set.expected);
        return succeed(state, total, count < min ? missed : pos);
      }
      if (fold) total = fold(total, code);
      pos += code > 0xffff ? 2 : 1;
    }
    return succeed(state, total, pos);
  };
}

/** `undefined` if the loop only keeps its first value. */
function stepOf({ step }: Loop): Callback | undefined {
  if (step.kind !== "lambda") return callbackOf(step);
  const body = stageCall(step);
  return step.body === step.params[0] ? undefined : (total, value) => body([total, value]);
}
