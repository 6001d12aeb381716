// What closures do with their variables. Each answer is worked out once.
import { parserNode, type Closure } from "../../load/recorder.js";
import { capturesOf, type Capture } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import { exitsOf, type Exit } from "./flow.js";
import { onlyReads } from "./reads.js";

export class Uses {
  readonly index: ExportIndex;
  readonly capturesOf = memoised((closure: Closure): Capture[] => capturesOf(closure, this.index));
  readonly onlyReads = memoised(({ node, value }: Capture): boolean =>
    onlyReads(node, value, this.index.grammar.recorder),
  );
  readonly exitsOf = memoised(({ node, value }: Capture): Exit[] =>
    parserNode(value) || this.index.isLibrarys(value) ? [] : exitsOf(node, value),
  );

  constructor(index: ExportIndex) {
    this.index = index;
  }

  /** The values that a capture hands on or compares. */
  shownBy(capture: Capture): unknown[] {
    return this.exitsOf(capture).flatMap(({ how, values }) => (how === "changed" ? [] : values));
  }
}

function memoised<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}
