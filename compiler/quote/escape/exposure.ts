import { postorder } from "../../../src/analysis/graph.js";
import { contentsOf, isOpaque } from "../../load/heap.js";
import type { ExportIndex } from "./exports.js";
import { showsIdentity, type Escape } from "./flow.js";
import { hasIdentity } from "./identity.js";

/** What some code can do with the grammar's values. Each value comes with the name of an export that does it. */
export class Exposure {
  /** What it reaches, if only to read it. */
  readonly seen = new Map<unknown, string>();
  /** What it may change, or use the identity of. */
  readonly held = new Map<unknown, string>();
  /** What it hands on or compares, as opposed to calling it or matching with it. */
  readonly shown = new Map<unknown, string>();
  /** What it is unlikely to change, but lends to code that cannot be followed. */
  readonly lent = new Map<unknown, string>();

  constructor(private readonly index: ExportIndex) {}

  add({ how, values }: Omit<Escape, "node">, by = ""): void {
    const { recorder } = this.index.grammar;
    // A search can only find what some other use has handed out.
    const held = how === "searched" ? [] : values.filter((each) => hasIdentity(each, recorder));
    this.mark(how === "lent" ? this.lent : this.held, held, by);
    if (showsIdentity({ how })) this.mark(this.shown, values, by);
  }

  /** What can be done with a value can be done with all that is in it. */
  private mark(marks: Map<unknown, string>, values: readonly unknown[], by: string): void {
    const { recorder } = this.index.grammar;
    const isNew = (value: unknown): boolean => !marks.has(value) && !this.index.isLibrarys(value);
    const newContents = (value: unknown): unknown[] =>
      isOpaque(value, recorder) ? [] : contentsOf(value as object, recorder).filter(isNew);
    for (const value of postorder(values.filter(isNew), newContents)) marks.set(value, by);
  }
}
