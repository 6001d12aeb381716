// A private thing is copied, and the original lives on in its module. This finds when both could be seen.
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { termBehind } from "../../../src/core/defunc.js";
import { globalPath, STANDARD_GLOBALS } from "../../load/globals.js";
import { contentsOf, entriesOf, isObject, isOpaque } from "../../load/heap.js";
import type { Literal } from "../../load/literals.js";
import { parserNode, type Closure, type Recorder } from "../../load/recorder.js";
import { contains, isCalled } from "../../load/syntax.js";
import { accessOf, assignmentOf, faultOf, type Capture } from "./captures.js";
import type { Origin } from "../values/copies.js";
import type { ExportIndex } from "./exports.js";
import { splitIdentity } from "../messages.js";
import { reach, type Reach } from "./reach.js";
import { hasIdentity, isPlainCode, onlyReads } from "./reads.js";
import { Uses } from "./uses.js";

/** What one generated module has taken from the grammar. */
export interface ModuleContents {
  readonly copied: readonly [unknown, Origin][];
  /** What its code may change, or show the identity of. */
  readonly held: readonly unknown[];
  /** What its code hands on or compares. */
  readonly shown: readonly unknown[];
  readonly imported: ReadonlyMap<unknown, string>;
  readonly quoted: ReadonlySet<Literal>;
}

/** Standard globals whose answers depend on when and where they are asked. */
const UNSTEADY = new Set(["globalThis", "Date", "Intl", "console", "Function"]);

/** Whether a capture is a parser that is only run, so that its twin will do. */
export function isRunOnly({ node, value }: Capture): boolean {
  const access = parserNode(value) && accessOf(node);
  return access ? /^parse(Prefix|OrThrow)?$/.test(access.key ?? "") && isCalled(access.node) : false;
}

/** Works out which of a grammar's values can be copied without anything telling. */
export class Sharing {
  readonly index: ExportIndex;
  readonly uses: Uses;
  private readonly recorder: Recorder;
  private everyExport: Reach | undefined;

  constructor(index: ExportIndex) {
    this.index = index;
    this.uses = new Uses(index);
    this.recorder = index.grammar.recorder;
  }

  /** Throws if a module would have a copy of something that the rest of the program can tell from it. */
  checkCopies({ copied, held, shown, imported, quoted }: ModuleContents): void {
    const { recorder } = this;
    const [heldHere, shownHere] = [this.withContents(held), this.withContents(shown)];
    /** The export that could tell a value from its copy. */
    const witness = (value: unknown, there: Reach): string | undefined => {
      if (isPlainCode(value, recorder)) return shownHere.has(value) ? there.shown.get(value) : undefined;
      if (!hasIdentity(value, recorder)) return undefined;
      return there.held.get(value) ?? (heldHere.has(value) ? there.seen.get(value) : undefined);
    };
    const firstSplit = (there: Reach): Error | undefined => {
      const splits = copied.filter(([value]) => witness(value, there) !== undefined);
      // To export a table mends the functions in it too.
      const [value, origin] = splits.find(([each]) => hasIdentity(each, recorder)) ?? splits[0] ?? [];
      return origin && splitIdentity(origin, recorder.topLevelNames.get(value), witness(value, there)!);
    };
    // The second look is the slower and more exact one.
    const split =
      (firstSplit(this.fromExports()) && firstSplit(this.fromExportsWithout(quoted))) ??
      firstSplit(reach([...imported], this.uses, { entersParsers: true }));
    if (split) throw split;
  }

  private withContents(values: readonly unknown[]): Set<unknown> {
    const isOpen = (value: unknown): value is object =>
      isObject(value) && !isOpaque(value, this.recorder) && !this.index.find(value);
    return new Set(postorder(values, (value) => (isOpen(value) ? contentsOf(value, this.recorder) : [])));
  }

  private exports(): [unknown, string][] {
    return this.index.modules
      .filter(({ file }) => !file.startsWith("node:"))
      .flatMap(({ exports }) => entriesOf(exports).map(([name, value]): [unknown, string] => [value, name]));
  }

  /** What the program can reach without the generated module. Parsers do not count: twins take their place. */
  private fromExports(): Reach {
    return (this.everyExport ??= reach(this.exports(), this.uses));
  }

  /** The same, but for the callbacks inside a helper that have gone into the twins. */
  private fromExportsWithout(quoted: ReadonlySet<Literal>): Reach {
    const callbacks = [...quoted].filter(({ node }) => ts.isCallExpression(node.parent));
    const isIgnored = ({ node }: Capture, owner: Closure): boolean =>
      callbacks.some(
        (each) =>
          each !== owner.literal && contains(owner.literal.node, each.node) && contains(each.node, node),
      );
    return reach(this.exports(), this.uses, { isIgnored });
  }

  /** Whether an export may change a value, or use its identity. */
  private isShared(value: unknown): boolean {
    return hasIdentity(value, this.recorder) && this.fromExports().held.has(value);
  }

  /** Whether a copy of an exported function would do all that the function does. */
  canCopy(fn: unknown): boolean {
    let isCopyable = true;
    postorder([fn], (value) => {
      if (!isObject(value) || globalPath(value) || parserNode(value) || termBehind(value)) return [];
      if (typeof value !== "function")
        return contentsOf(value, this.recorder).filter((part) => !this.index.find(part));
      const closure = this.recorder.closures.get(value);
      const captures = closure ? this.uses.capturesOf(closure) : [];
      isCopyable &&= closure !== undefined && !faultOf(closure, captures, this.index);
      const copied = captures.filter(
        (each) => !each.imported && !this.index.find(each.value) && !this.index.isLibrarys(each.value),
      );
      isCopyable &&= copied.every(
        (each) => this.uses.onlyReads(each) && !this.isShared(each.value) && !this.showsPrivateCode(each),
      );
      return copied.map((each) => each.value);
    });
    return isCopyable;
  }

  private showsPrivateCode(capture: Capture): boolean {
    return [...this.withContents(this.uses.shownBy(capture))].some(
      (each) => isPlainCode(each, this.recorder) && !this.index.find(each),
    );
  }

  /** Whether a function uses only primitives, data that nothing changes, standard globals and such functions. */
  isSelfContained(fn: unknown): boolean {
    let isContained = true;
    postorder([fn], (value) => {
      if (!isObject(value) || value instanceof RegExp) {
        isContained &&= !(value instanceof RegExp && (value.global || value.sticky));
        return [];
      }
      const path = globalPath(value);
      if (path) {
        isContained &&= isSteady(path.split(".")[0]!);
        return [];
      }
      isContained &&= !this.isShared(value) && !parserNode(value);
      if (typeof value !== "function") return contentsOf(value, this.recorder);
      const closure = this.recorder.closures.get(value);
      const captures = closure ? this.uses.capturesOf(closure) : [];
      isContained &&=
        closure !== undefined && !closure.literal.obstacle && !ts.isClassLike(closure.literal.node);
      isContained &&=
        closure!.literal.globals.every(({ text }) => isSteady(text)) &&
        captures.every((each) => this.isFixed(each));
      return isContained ? captures.map((each) => each.value) : [];
    });
    return isContained;
  }

  private isFixed(capture: Capture): boolean {
    const { use, node, value, imported } = capture;
    if (imported?.module.file.startsWith("node:") || assignmentOf(capture, this.index)) return false;
    const uses = node === use.node ? (use.binding?.captures ?? [node]) : [node];
    return uses.every((each) => onlyReads(each, value, this.recorder));
  }
}

const isSteady = (global: string): boolean => STANDARD_GLOBALS.has(global) && !UNSTEADY.has(global);
