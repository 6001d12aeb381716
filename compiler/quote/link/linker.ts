// Carries the values and callbacks of a loaded grammar into one generated module. The printer asks for the code of
// each. That is a literal, a global, an import or a helper if it can be, and otherwise the name of a copy, which is
// only promised until `finish` makes it from its recipe.
import { termBehind } from "../../../src/core/defunc.js";
import type { Node } from "../../../src/core/node.js";
import { numbering } from "../../analysis/fingerprint.js";
import { BuildError, type Diagnostic } from "../../diagnostics.js";
import { globalPath, isGlobalMethod } from "../../load/globals.js";
import { parserNode } from "../../load/recorder.js";
import { isBoundWithin } from "../../load/scopes.js";
import { SharedVariable } from "../../load/variables.js";
import { argumentList, primary, type Linker, type Printed } from "../../print/linker.js";
import { warnOfFrozen } from "../../warnings/frozen-values.js";
import type { ExportIndex } from "../escape/exports.js";
import { Exposure } from "../escape/exposure.js";
import { checkCopies, mustImport } from "../escape/sharing.js";
import { fragmentText, inlineFragment, isInlinable } from "../functions/fragment.js";
import { closureRecipe, constructorOf, methodRecipe } from "../functions/functions.js";
import { functionText } from "../functions/source.js";
import type { IsHidden, Names } from "../names.js";
import { isHelper } from "../runtime.js";
import { Copies, type Origin } from "../values/copies.js";
import { dataRecipe, expression, Uncopyable, type Recipe } from "../values/data.js";
import { accessText, primitiveText } from "../values/primitives.js";
import { fieldsOf, Verbatim } from "../values/syntax-data.js";
import { Callee, Callees } from "./callees.js";
import { ClosureEditor, type Destination } from "./closure-editor.js";
import { DynamicParts } from "./dynamic.js";
import { Imports } from "./imports.js";
import { hintFor, placeOfValue } from "./origin.js";

/** What became of a callback: it is written in place, has a copy of its own, or is imported. */
export type Fate = "inlined" | "copied" | "imported";

/** The linker for one module of a loaded grammar. */
export class GrammarLinker implements Linker, Destination {
  readonly imports: Imports;
  readonly callees: Callees;
  readonly helpers = new Set<string>();
  /** The name of each parser that is to be compiled: the roots, and those that callbacks run. */
  readonly parsers = new Map<Node, string>();
  readonly dynamic: DynamicParts;
  /** What the module's own code does with values. */
  readonly exposure: Exposure;
  readonly copies = new Copies({
    direct: (value, origin) => this.direct(value, origin),
    recipe: (value, origin) => this.recipe(value, origin),
    claim: (value, hint) => this.nameCopy(value, hint),
  });
  private readonly editor: ClosureEditor;
  private readonly constants: string[] = [];
  private readonly numberOfCopy = numbering();

  constructor(
    readonly index: ExportIndex,
    private readonly names: Names,
    isMarked = false,
  ) {
    this.exposure = new Exposure(index);
    this.imports = new Imports(index, names);
    this.callees = new Callees(index);
    this.dynamic = new DynamicParts(index.grammar, this.exposure, this.parsers);
    this.editor = new ClosureEditor(this, isMarked);
  }

  claim(hint: string): string {
    return this.names.claim(hint);
  }

  helper(name: string): string {
    if (!this.helpers.has(name) && !isHelper(name)) throw new Error(`The runtime has no ${name}.`);
    this.helpers.add(name);
    return name;
  }

  interpreter(): string {
    return this.imports.add("chervil/dynamic", "interpretV2");
  }

  constant(hint: string, code: string, copy?: unknown): string {
    return this.declare(`${this.numberOfCopy(copy)} ${code}`, hint, ` = ${code}`);
  }

  value(value: unknown): string {
    this.exposure.add("passed", [value]);
    const origin = this.originOf(value);
    return this.direct(value, origin) ?? this.copies.nameOf(value, origin);
  }

  call(callee: unknown, args: readonly Printed[], areAtoms: boolean): Printed {
    const origin = this.originOf(callee instanceof Callee ? callee.fn : callee);
    const { fragment, closure } = callee instanceof Callee ? callee : {};
    if (closure && fragment && areAtoms && isInlinable(fragment, closure.literal))
      return inlineFragment(fragment, args, this.editor.edits(closure, fragment, origin));
    const target = this.callees.targetOf(callee);
    const name = this.direct(target, origin) ?? this.copies.nameOf(target, origin, origin.name, true);
    // A callback has no `this`, and a path such as `Promise.resolve` would give it one.
    return primary(`${isGlobalMethod(target) ? `(0, ${name})` : name}(${argumentList(args)})`);
  }

  /** The name of a parser's compiled form. */
  parser(node: Node, hint: string): string {
    if (!this.parsers.has(node)) this.parsers.set(node, this.claim(hint));
    return this.parsers.get(node)!;
  }

  /**
   * Quotes all that has been asked for, and all that it leads to. `hoisted` declares functions, and can stand
   * anywhere. `ordered` needs those, the runtime and the compiled parsers before it.
   */
  finish(): { hoisted: string[]; ordered: string[]; warnings: Diagnostic[] } {
    const { index, imports, dynamic } = this;
    const { compiled, frozen } = this.editor;
    const isPrivate = (value: unknown): boolean => !dynamic.has(value) && !index.find(value);
    this.copies.discover();
    const copies = this.copies.all().filter(({ value }) => isPrivate(value));
    const doubts = checkCopies({ copies, here: this.exposure, imported: imports.values, compiled }, index);
    const { hoisted, ordered } = this.copies.declarations(
      (value) => value instanceof Callee || (isPrivate(value) && this.callees.closureOf(value) !== undefined),
    );
    const ofFrozen = warnOfFrozen(index.grammar, frozen, this.parsers.keys());
    const warnings = [...doubts, ...imports.warnings, ...dynamic.warnings(), ...ofFrozen];
    return { hoisted, ordered: [...ordered, ...this.constants], warnings };
  }

  /** What became of a function of the grammar, once all is quoted. */
  fateOf(fn: object): Fate {
    const { index } = this;
    const sourceOf = (value: unknown): unknown =>
      (value instanceof Callee ? value.closure : index.recorder.closureOf(value))?.literal ?? value;
    const isCopied = this.copies.all().some(({ value }) => sourceOf(value) === sourceOf(fn));
    if (this.imports.values.has(fn) || (isCopied && mustImport(fn, index))) return "imported";
    // What comes from Node is imported too.
    return isCopied ? "copied" : index.recorder.closureOf(fn) ? "inlined" : "imported";
  }

  /** A top-level constant, shared by all that ask with the same `key` and can see its name. */
  declare(key: string, hint: string, definition: string, isHidden?: IsHidden): string {
    const add = (name: string): unknown => this.constants.push(`const ${name}${definition};`);
    return this.names.share(key, hint, add, isHidden);
  }

  private nameCopy(value: unknown, hint: string | undefined): string {
    if (!(value instanceof SharedVariable))
      return this.claim(hint ?? (this.dynamic.has(value) ? "node" : hintFor(value, this.index.recorder)));
    // No constant can stand in for a variable, so its name must be visible at every use.
    const { name, captures, scope } = value.binding;
    const isHidden: IsHidden = (word) => captures.some((use) => isBoundWithin(word, use, scope));
    return this.names.claim(name.text, (word) => word !== name.text && isHidden(word));
  }

  /** Code for a value that needs no declaration of its own. */
  private direct(value: unknown, origin?: Origin): string | undefined {
    return primitiveText(value) ?? globalPath(value) ?? this.importOf(value, origin) ?? this.helperOf(value);
  }

  /** Code for a value that is a combinator, or an export of the user's. */
  importOf(value: unknown, origin?: Origin, isHidden?: IsHidden): string | undefined {
    const { name, specifier } = this.index.findInLibrary(value) ?? {};
    if (specifier) {
      this.dynamic.firstUse ??= origin;
      return `(${this.imports.add(specifier, name!, name, isHidden)} as any)`;
    }
    const exported = this.index.find(value);
    if (!exported || exported.step || this.dynamic.has(value)) return undefined;
    return this.imports.addValue(exported, value, hintFor(value, this.index.recorder), isHidden);
  }

  /** The name of a value that the runtime declares. */
  helperOf(value: unknown): string | undefined {
    const name = this.index.findInLibrary(value)?.name;
    return name && this.helper(name);
  }

  /** How to make the copy of a value. */
  private recipe(value: unknown, origin: Origin): Recipe {
    if (value instanceof Verbatim) return { create: () => value.code };
    if (value instanceof SharedVariable) return { keyword: "let", create: (code) => code(value.value) };
    if (value instanceof Callee) return { create: () => this.calleeText(value, origin) };
    if (this.dynamic.has(value))
      return dataRecipe(value as object, this.index.recorder, fieldsOf(value as object));
    const exported = this.index.find(value);
    if (exported?.step) {
      const { owner, key, isEntry } = exported.step;
      this.imports.checkState(exported, value);
      return { create: (code) => code(owner) + (isEntry ? `.get(${code(key)})` : accessText(key, code)) };
    }
    if (typeof value === "symbol") return expression((code) => `Symbol(${code(value.description)})`);
    const [node, term] = [parserNode(value), termBehind(value)];
    if (node) return this.dynamic.parserRecipe(node, origin, this.imports);
    if (term) return this.dynamic.termRecipe(term, this);
    try {
      return this.objectRecipe(value as object, origin);
    } catch (thrown) {
      if (!(thrown instanceof Uncopyable)) throw thrown;
      const reason = `Cannot copy ${origin.name} into the generated module: it is or holds ${thrown.message}. Export it, so that it can be imported.`;
      throw new BuildError(reason, origin.place());
    }
  }

  private calleeText({ fragment, closure }: Callee, origin: Origin): string {
    const edits = this.editor.edits(closure, fragment, origin);
    return fragment ? fragmentText(fragment, closure.literal, edits) : functionText(closure.literal, edits);
  }

  private objectRecipe(value: object, origin: Origin): Recipe {
    const { recorder } = this.index;
    const closure = recorder.closureOf(value);
    if (closure) return closureRecipe(value, recorder, () => this.editor.edits(closure, undefined, origin));
    if (typeof value === "function") return methodRecipe(value, recorder);
    const constructor = constructorOf(value, recorder);
    return constructor ? { create: (code) => `${code(constructor)}.prototype` } : dataRecipe(value, recorder);
  }

  private originOf(value: unknown): Origin {
    const place: Origin["place"] = () => placeOfValue(value, this.parsers.keys(), this.index.grammar);
    return { name: hintFor(value, this.index.recorder), place };
  }
}
