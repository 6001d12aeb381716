// Most alternatives miss at their first character, and take the same notes whenever they meet it. So they are run
// only once for each such character, and one step stands in for all those in a row.
import type { Node } from "../core/node.js";
import { notesSince } from "../runtime/notes.js";
import { NOTHING } from "../runtime/run.js";
import { sureMisses } from "./foresight.js";
import { EMPTY_JOURNAL, notesOf, type Change, type Journal } from "./journal.js";
import { missAt } from "./primitives.js";
import type { State, Step, StepMaker } from "./state.js";

/** Parsers that are tried in order at one place, until one does not miss. */
export class Alternatives {
  /** By the ASCII code of the next character. */
  private readonly shortlists = new Array<readonly Step[] | undefined>(128);
  private readonly steps: readonly Step[];

  constructor(
    private readonly nodes: readonly Node[],
    stepFor: StepMaker,
  ) {
    this.steps = nodes.map((node) => stepFor(node));
  }

  /** Steps to try at `pos`, which do just what the whole list would. */
  shortlistAt(state: State, pos: number): readonly Step[] {
    const { input } = state.run;
    // A parser from flatMap is often run only once, and even reading a register in it may throw.
    if (pos >= input.length || state.isDynamic) return this.steps;
    const code = input.charCodeAt(pos);
    return code < 128 ? (this.shortlists[code] ??= this.shortlistFor(code)) : this.steps;
  }

  private shortlistFor(code: number): Step[] {
    const shortlist: Step[] = [];
    const misses = sureMisses(this.nodes, code);
    for (let from = 0, to = 1; from < misses.length; from = to++) {
      while (misses[from] && misses[to]) to++;
      shortlist.push(misses[from] ? asOneMiss(this.steps.slice(from, to)) : this.steps[from]!);
    }
    return shortlist;
  }
}

/** Misses as these steps do, one after another, on the one character that it is used for. */
function asOneMiss(steps: readonly Step[]): Step {
  let hasRun = false;
  let change: Change | undefined;
  return (state, pos) => {
    if (!hasRun) {
      change = runApart(steps, state, pos);
      hasRun = true;
    }
    return missAt(state, pos, change);
  };
}

/** Runs steps with a journal of their own. Returns the change that they make, if any. */
function runApart(steps: readonly Step[], state: State, pos: number): Change | undefined {
  const { run, journal } = state;
  const { context } = run;
  state.journal = EMPTY_JOURNAL;
  run.context = NOTHING;
  for (const step of steps) step(state, pos);
  const own = state.journal;
  state.journal = journal;
  run.context = context;
  return own === EMPTY_JOURNAL ? undefined : repeating(own);
}

/** The change that takes a journal's notes again, at another offset and inside another context. */
function repeating(journal: Journal): Change {
  return (run, offset) => {
    for (const { expected, message, context: inner, label, covered } of notesSince(notesOf(journal))) {
      const { notes } = run;
      const [context, next] = [run.context.concat(inner!), notes.offset === offset ? notes : undefined];
      run.notes = { offset, expected, message, context, next, outer: notes.outer, label, covered };
    }
  };
}
