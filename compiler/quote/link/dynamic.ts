// Writes out the parsers and terms that a flatMap callback hands to the interpreter.
import { effectsOf } from "../../../src/analysis/effects.js";
import { postorder } from "../../../src/analysis/graph.js";
import { partsOf, type Cell, type Node } from "../../../src/core/node.js";
import type { Term } from "../../../src/core/term.js";
import { prepareFragment } from "../../../src/rewrite/prepare.js";
import type { Diagnostic } from "../../diagnostics.js";
import type { Imports } from "./imports.js";
import { expressionOf } from "../../lower/terms.js";
import type { Linker } from "../../print/linker.js";
import { Scope } from "../../print/names.js";
import { printValue } from "../../print/print-expression.js";
import type { LoadedGrammar } from "../../load/index.js";
import type { Origin } from "../values/copies.js";
import { dataRecipe, plainProperties, type Recipe } from "../values/data.js";
import { needsInterpreter, registerInCallback } from "../messages.js";
import { fieldsOf, isRegister, piecesOf, valuesIn } from "../values/syntax-data.js";

/** The nodes and terms that one module writes out as data. */
export class DynamicParts {
  /** The grammar's own values in what has been written out. */
  readonly values: unknown[] = [];
  private firstUse: Origin | undefined;
  private readonly parts = new Set<unknown>();

  constructor(
    private readonly grammar: LoadedGrammar,
    private readonly imports: Imports,
    private readonly compiled: ReadonlyMap<Node, string>,
  ) {}

  import(name: "interpretV2" | "reviveV1"): string {
    return this.imports.add("chervil/dynamic", name, name);
  }

  /** Notes that the module needs the library at run time for what `origin` names. */
  noteUse(origin: Origin | undefined): void {
    this.firstUse ??= origin;
  }

  /** A flatMap in an exported parser has a warning of its own, which says as much. */
  warnings(): Diagnostic[] {
    if (!this.firstUse) return [];
    const nodes = postorder(this.grammar.roots.values(), partsOf);
    return nodes.some(({ kind }) => kind === "flatMap") ? [] : [needsInterpreter(this.firstUse)];
  }

  /** Whether a value is a node, a term or a piece of one. */
  has(value: unknown): boolean {
    return this.parts.has(value) || isRegister(value);
  }

  parserRecipe(written: Node, origin: Origin): Recipe {
    const node = prepareFragment(written);
    this.checkRegisters(effectsOf(node).uses, origin);
    this.noteUse(origin);
    this.add(node);
    return { create: (code) => `${this.import("reviveV1")}(${code(node)})` };
  }

  /** A `Defunc` can be called, and can be given to a combinator. */
  termRecipe(term: Term, linker: Linker): Recipe {
    this.add(term);
    const fn = printValue(expressionOf(term), new Scope(linker));
    return {
      create: () => `(...x0: any[]) => ((${fn}) as any)(...x0)`,
      fill: (self, code) => [`${self}[Symbol.for("chervil.term")] = ${code(term)};`],
    };
  }

  partRecipe(part: object): Recipe {
    return dataRecipe(part, this.grammar.recorder, plainProperties(fieldsOf(part)));
  }

  /** A compiled register is a local variable, which the interpreter cannot reach. */
  checkRegisters(cells: readonly Cell[], origin: Origin): void {
    if (cells.length === 0) return;
    const compiled = new Set([...this.compiled.keys()].flatMap((root) => piecesOf(root)));
    const cell = cells.find((each) => compiled.has(each));
    if (cell) throw registerInCallback(origin, this.grammar.locate(cell.site));
  }

  private add(root: Node | Term): void {
    for (const part of piecesOf(root)) this.parts.add(part);
    for (const value of valuesIn(root)) this.values.push(value);
  }
}
