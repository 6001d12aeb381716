// Writes out the parsers and terms that a flatMap callback hands to the interpreter.
import { effectsOf } from "../../../src/analysis/effects.js";
import { postorder } from "../../../src/analysis/graph.js";
import { flatChildrenOf, type Cell, type Node } from "../../../src/core/node.js";
import type { Term } from "../../../src/core/term.js";
import { prepareFragment } from "../../../src/rewrite/prepare.js";
import { BuildError, warningAt, type Diagnostic } from "../../diagnostics.js";
import type { LoadedGrammar } from "../../load/index.js";
import { expressionOf } from "../../lower/terms.js";
import type { Linker } from "../../print/linker.js";
import { Scope } from "../../print/names.js";
import { printValue } from "../../print/print-expression.js";
import type { Exposure } from "../escape/exposure.js";
import type { Origin } from "../values/copies.js";
import type { Recipe } from "../values/data.js";
import { isRegister, piecesOf, valuesIn } from "../values/syntax-data.js";
import type { Imports } from "./imports.js";

/** The nodes and terms that one module writes out as data. */
export class DynamicParts {
  /** The first thing for which the module needs the library at run time. */
  firstUse: Origin | undefined;
  private readonly pieces = new Set<unknown>();

  constructor(
    private readonly grammar: LoadedGrammar,
    private readonly exposure: Exposure,
    private readonly compiled: ReadonlyMap<Node, string>,
  ) {}

  /** Whether a value is a node, a term or a piece of one. */
  has(value: unknown): boolean {
    return this.pieces.has(value) || isRegister(value);
  }

  parserRecipe(written: Node, origin: Origin, imports: Imports): Recipe {
    const node = prepareFragment(written);
    for (const register of effectsOf(node).uses) this.checkRegister(register, origin);
    this.firstUse ??= origin;
    this.add(node);
    return { create: (code) => `${imports.add("chervil/dynamic", "reviveV1")}(${code(node)})` };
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

  /** A compiled register is a local variable, which the interpreter cannot reach. */
  checkRegister(register: Cell, origin: Origin): void {
    if (![...this.compiled.keys()].some((root) => piecesOf(root).includes(register))) return;
    const made = this.grammar.locate(register.site);
    const reason =
      "A parser made by a callback cannot use a register from outside it once compiled. Read the register first, " +
      "as in seq(register.get, p).flatMap(…), and put the result back afterwards; or use match() or conditional().";
    throw new BuildError(reason, origin.place(), made ? [made] : []);
  }

  /** A flatMap in an exported parser has a warning of its own, which says as much. */
  warnings(): Diagnostic[] {
    const { firstUse, grammar } = this;
    if (!firstUse || postorder(grammar.roots.values(), flatChildrenOf).some(({ kind }) => kind === "flatMap"))
      return [];
    const reason =
      `${firstUse.name} is or holds a parser or a combinator that is not compiled here, so the generated module ` +
      "imports the interpreter. To compile a parser that a callback runs, name it in the call, as in " +
      "rule.parse(text) or rules.word.parse(text); or choose with match().";
    return [warningAt(firstUse.place(), reason)];
  }

  private add(root: Node | Term): void {
    for (const piece of piecesOf(root)) this.pieces.add(piece);
    this.exposure.add("passed", valuesIn(root));
  }
}
