import { outcomesOf } from "../../src/analysis/outcomes.js";
import { choice, pure, skipMany, readMatch } from "../../src/core/build.js";
import { NONE } from "../../src/core/char-mask.js";
import type { Node } from "../../src/core/node.js";
import { constant } from "../../src/core/term.js";
import { isObservable, worthTryingOn } from "../analysis/activity.js";
import { isAnnotation, resultOf } from "../analysis/values.js";
import type { Program } from "../bindings/program.js";
import { ADD_PART, APPEND, CHARACTER, isCallOf, JOIN, JOIN_PARTS, SLICE } from "./builtins.js";
import { fuse, throughResults } from "./fuse.js";

/** Makes `list.map((parts) => parts.join(""))` build the string as it parses, a run of characters at a time. */
export function buildStrings(program: Program): Program {
  return fuse(program, { isConversion: (callee) => callee === JOIN, direct: joining, finish: JOIN_PARTS });
}

/** A parser of a list, as a parser of its items' text. */
const joining = throughResults((node) => {
  if (node.kind !== "loop" || node.step !== APPEND) return undefined;
  const { initial, item, separator, until, times, min, max } = node;
  const startsEmpty = initial.kind === "pure" && initial.value.kind === "array" && !initial.value.items[0];
  if (!startsEmpty) return undefined;
  if (isCharacter(item) && !separator && !until) return readMatch(node, SLICE);
  const nothing = pure(constant(""));
  const isUncounted = !separator && !until && !times && min <= 1 && max === Infinity;
  if (!isUncounted || item.kind !== "choice") return { ...node, initial: nothing, step: ADD_PART };
  const parts = inRuns(item.operands);
  // Most strings are one plain run, which is then the total as it stands.
  const head = min === 0 && isRun(parts[0]!) ? choice([parts[0]!, nothing]) : nothing;
  // Its turns are no longer those of the error table, so it can log no strides.
  return {
    ...node,
    initial: head,
    item: { kind: "rule", body: choice(parts) },
    step: ADD_PART,
    stride: undefined,
  };
});

/** Whether a parser yields some text that it takes, and can be tried twice without anything telling. */
const isRun = (node: Node): boolean =>
  isCallOf(SLICE, resultOf(node)) && !isObservable(node) && outcomesOf(node).stays === NONE;

/** Whether a parser yields the one character that it takes. */
function isCharacter(node: Node): boolean {
  if (isAnnotation(node)) return isCharacter(node.operand);
  return node.kind === "sequence" && node.combine === CHARACTER;
}

/** An alternative for one character may as well take all that follow, if no earlier one would get any. */
function inRuns(alternatives: readonly Node[]): Node[] {
  let taken = NONE;
  return alternatives.map((each) => {
    const starts = worthTryingOn(each);
    const isFree = (starts & taken) === NONE;
    taken |= starts;
    return isFree && isCharacter(each) ? readMatch(skipMany(each, { min: 1 }), SLICE) : each;
  });
}
