// What `memo` does: first in both engines, then in compiled code, then in its error table.
import { logEvent, onEvent } from "./events.js";
import { addFindings, factsOf, sameValues, setNotesAside, takeFindings, type Findings } from "./findings.js";
import { farthestNotes } from "./notes.js";
import { addError } from "./recovery.js";
import type { ParseError } from "./result.js";
import { cursorOf, type Note, type Recovered, type Run } from "./run.js";
import { retreatFrom } from "./strides.js";
import { catchUp, failed, matched, openFrame, type Exit, type Part } from "./walker.js";

/** What a `memo` rule did at one offset, given the values of the registers that it uses. */
export interface Memo {
  readonly inputs: readonly unknown[];
  /** The same rule and offset with other inputs. */
  readonly other: Memo | undefined;
  readonly recoveriesBefore: number;
  readonly errorsBefore: Recovered | undefined;

  /** Whether the rule has ended, so that the fields below are set. */
  isKnown: boolean;
  end: number;
  value: unknown;
  outputs: readonly unknown[];
  /** Set if it recovered from any error, even one that it then took back. */
  errors: ParseError[] | undefined;

  /** These are for whatever takes the notes. */
  findings: Findings | undefined;
  surroundings: Surroundings | undefined;
}

/** All that an error takes from outside a rule. */
interface Surroundings {
  readonly notes: Note;
  readonly context: readonly string[];
  summary?: string;
}

/**
 * Finds a known result, and adds its errors again. Otherwise starts an entry, which the caller gives to
 * `remember`. `updateNotes` is called before any notes are looked at.
 */
export function recall(
  run: Run,
  rule: unknown,
  pos: number,
  inputs: readonly unknown[],
  updateNotes?: (run: Run, pos: number) => void,
): Memo {
  run.memos ??= new Map();
  let table = run.memos.get(rule) as Map<number, Memo> | undefined;
  if (!table) run.memos.set(rule, (table = new Map()));
  const other = table.get(pos);
  for (let memo = other; memo; memo = memo.other) {
    if (!memo.isKnown || !sameValues(memo.inputs, inputs)) continue;
    if (!memo.errors) return memo;
    updateNotes?.(run, pos);
    if (summarise(memo.surroundings!) !== summarise({ notes: run.notes, context: run.context })) continue;
    for (const error of memo.errors) addError(run, error);
    run.recoveries++;
    return memo;
  }
  const memo: Memo = {
    inputs,
    other,
    recoveriesBefore: run.recoveries,
    errorsBefore: run.errors,
    isKnown: false,
    end: 0,
    value: undefined,
    outputs: inputs,
    errors: undefined,
    findings: undefined,
    surroundings: undefined,
  };
  table.set(pos, memo);
  return memo;
}

export function remember(run: Run, memo: Memo, end: number, value: unknown, outputs: unknown[]): void {
  memo.isKnown = true;
  memo.end = end;
  memo.value = value;
  memo.outputs = outputs;
  // Its notes may be made again, even if they are dropped here.
  retreatFrom(run, cursorOf(end));
  if (run.recoveries === memo.recoveriesBefore) return;
  memo.errors = [];
  for (let each = run.errors; each && each !== memo.errorsBefore; each = each.earlier) {
    memo.errors.push(each.error);
  }
  memo.errors.reverse();
}

/** The notes of a new entry are taken between this and `endMemoNotes`. */
export function beginMemoNotes(run: Run, memo: Memo): void {
  memo.surroundings = { notes: setNotesAside(run), context: run.context };
}

export function endMemoNotes(run: Run, memo: Memo): void {
  memo.findings = takeFindings(run, memo.surroundings!.notes);
}

/** Equal for surroundings that would give the same errors. */
function summarise(surroundings: Surroundings): string {
  if (surroundings.summary) return surroundings.summary;
  const facts = farthestNotes(surroundings.notes).map(factsOf);
  return (surroundings.summary = JSON.stringify([surroundings.context, ...new Set(facts)]));
}

interface MemoEvent {
  readonly memo: Memo;
  readonly wasKnown: boolean;
}

const takeAllNotes = (run: Run, pos: number): void => catchUp(run, pos, 0);

/** `recall`, for compiled code. */
export function recallAndLog(run: Run, rule: number, pos: number, inputs: readonly unknown[]): Memo {
  const memo = recall(run, rule, pos, inputs, takeAllNotes);
  logEvent(run, { memo, wasKnown: memo.isKnown } satisfies MemoEvent);
  return memo;
}

export function walkMemo(inner: Part): Part {
  const body = inner(matched);
  const exit: Exit = ({ run }, { state: memo, next }, hasMatched) => {
    endMemoNotes(run, memo);
    return hasMatched ? next : failed;
  };
  return (next) =>
    onEvent<MemoEvent>((walker, { memo, wasKnown }) => {
      if (!wasKnown) {
        beginMemoNotes(walker.run, memo);
        return openFrame(walker, body, exit, next, memo);
      }
      // It has none if the walker passed over it, and then they do not matter.
      if (memo.findings) addFindings(walker.run, memo.findings);
      walker.pos = cursorOf(memo.end);
      return memo.end < 0 ? failed : next;
    });
}
