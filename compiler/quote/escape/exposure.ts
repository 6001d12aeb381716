import { postorder } from "../../../src/analysis/graph.js";
import { visibleContentsOf } from "../../load/heap.js";
import { showsIdentity, type Escape, type ValueSet } from "./escape.js";
import type { ExportIndex } from "./exports.js";
import { hasIdentity } from "./identity.js";

/** Some values, each with the name of an export to blame in a message. */
type Blame = Map<unknown, string>;

/**
 * What some code can do with the grammar's values: the sum of its escapes. A generated module has one, and so
 * has the rest of the program. A copy is safe unless the two overlap, which sharing.ts decides.
 */
export class Exposure {
  /** What it can get at, if only to read it. */
  readonly reached: Blame = new Map();
  /** The things with identity that it may change, hand on or test against. */
  readonly escaped: Blame = new Map();
  /** What it hands on or compares, as opposed to calling it or matching with it. */
  readonly identified: Blame = new Map();
  /** What it is unlikely to change, but lends to code that cannot be followed. */
  readonly lent: Blame = new Map();

  constructor(private readonly index: ExportIndex) {}

  /** Notes an escape. A generated module's own code has no export to blame. */
  add(how: Escape["how"], values: ValueSet, exportName = ""): void {
    const things = values.filter((each) => hasIdentity(each, this.index.recorder));
    // A search can only find what some other use has handed out.
    if (how !== "searched") this.mark(how === "lent" ? this.lent : this.escaped, things, exportName);
    if (showsIdentity(how)) this.mark(this.identified, values, exportName);
  }

  /** What can be done with a value can be done with all that is in it. */
  private mark(marked: Blame, values: ValueSet, exportName: string): void {
    const isNew = (value: unknown): boolean => !marked.has(value) && !this.index.isFromLibrary(value);
    const inside = (value: unknown): unknown[] => visibleContentsOf(value, this.index.recorder).filter(isNew);
    for (const value of postorder(values.filter(isNew), inside)) marked.set(value, exportName);
  }
}
