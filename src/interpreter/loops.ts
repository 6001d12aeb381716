import { pick, UNIT_NODE } from "../core/build.js";
import type { CharSet } from "../core/char-set.js";
import { callbackOf, stageCall, type Callback } from "../core/evaluate.js";
import type { Loop } from "../core/node.js";
import { stuckLoop } from "../runtime/limits.js";
import { read } from "./register-list.js";
import { tryStep } from "./control.js";
import { noting } from "./journal.js";
import { codePointAt, missAt, Members, succeed } from "./primitives.js";
import { Alternatives } from "./shortlist.js";
import type { Step, StepMaker } from "./state.js";

export function loop(node: Loop, stepFor: StepMaker): Step {
  const { item, separator, min: least, max: most, times: counter } = node;
  // Most loops start from no value, which needs no step.
  const initial = node.initial === UNIT_NODE ? undefined : stepFor(node.initial);
  if (item.kind === "set" && !separator && !node.until && !counter) return runOfSet(node, initial, item.set);
  const first = new Alternatives([item], stepFor);
  const later = separator ? new Alternatives([pick(1, separator, item)], stepFor) : first;
  const until = node.until && stepFor(node.until);
  const fold = foldOf(node);
  return (state, start) => {
    let pos = initial ? initial(state, start) : succeed(state, undefined, start);
    if (pos < 0) return pos;
    let total = state.value;
    const times = counter && (read(state.registers, counter) as number);
    const min = times ?? least;
    const max = times ?? most;
    for (let count = 0; count < max; count++) {
      if (until) {
        const end = tryStep(until, state, pos);
        if (end !== ~pos) return succeed(state, total, end);
      }
      const turn = count > 0 ? later : first;
      const item = turn.shortlistAt(state, pos)[0]!;
      const isNeeded = until !== undefined || count < min;
      const end = isNeeded ? item(state, pos) : tryStep(item, state, pos);
      if (end === ~pos && !isNeeded) break;
      if (end < 0) return end;
      if (end === pos && turn === later) throw stuckLoop(state.run, pos);
      if (fold) total = fold(total, state.value);
      pos = end;
    }
    return succeed(state, total, pos);
  };
}

/** What `loop` does when its item is a set, with no step for each character. */
function runOfSet(node: Loop, initial: Step | undefined, set: CharSet): Step {
  const { min, max } = node;
  const [members, fold] = [new Members(set), foldOf(node)];
  const note = noting(set.expected);
  return (state, start) => {
    let pos = initial ? initial(state, start) : succeed(state, undefined, start);
    if (pos < 0) return pos;
    let total = state.value;
    for (let count = 0; count < max; count++) {
      const code = codePointAt(state, pos);
      if (code < 0 || !members.has(code)) {
        const missed = missAt(state, pos, note);
        return succeed(state, total, count < min ? missed : pos);
      }
      if (fold) total = fold(total, code);
      pos += code > 0xffff ? 2 : 1;
    }
    return succeed(state, total, pos);
  };
}

/** What adds an item to the total, or `undefined` if the loop only keeps its first value. */
function foldOf({ step }: Loop): Callback | undefined {
  if (step.kind !== "lambda") return callbackOf(step);
  const body = stageCall(step);
  return step.body === step.params[0] ? undefined : (total, value) => body([total, value]);
}
