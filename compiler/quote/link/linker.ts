// Carries the values and callbacks of a loaded grammar into one generated module.
import { types } from "node:util";
import type { ts } from "ts-morph";
import { termBehind } from "../../../src/core/defunc.js";
import type { Node } from "../../../src/core/node.js";
import { BuildError, type Diagnostic } from "../../diagnostics.js";
import { globalPath, isGlobalMethod } from "../../load/globals.js";
import { libraryPath } from "../../load/library.js";
import type { Literal } from "../../load/literals.js";
import { parserNode, type Closure, type Recorder } from "../../load/recorder.js";
import { isBoundWithin } from "../../load/scopes.js";
import { contains, isCalled, placeOf, withoutWrappers } from "../../load/syntax.js";
import { SharedVariable } from "../../load/variables.js";
import { argumentList, primary, type Linker, type Printed } from "../../print/linker.js";
import { warnOfFrozen } from "../../warnings/frozen-values.js";
import { capturesOf, faultOf, isRunOnly, type Capture } from "../escape/captures.js";
import type { Exported, ExportIndex } from "../escape/exports.js";
import { Exposure } from "../escape/exposure.js";
import { showsIdentity } from "../escape/flow.js";
import { checkCopies, isImported } from "../escape/sharing.js";
import { replace, type Edit } from "../functions/edits.js";
import {
  fragmentText,
  inlineFragment,
  isInlinable,
  soleExpression,
  type Fragment,
} from "../functions/fragment.js";
import { constructorOf, functionRecipe } from "../functions/functions.js";
import { markEdits } from "../functions/marks.js";
import { functionText, isMemberKey, substitute } from "../functions/source.js";
import * as messages from "../messages.js";
import type { IsHidden, Names } from "../names.js";
import { Runtime } from "../runtime.js";
import { Copies, type Origin } from "../values/copies.js";
import { dataRecipe, expression, Uncopyable, type Code, type Recipe } from "../values/data.js";
import { accessText, primitiveText } from "../values/primitives.js";
import { isRegister, Verbatim } from "../values/syntax-data.js";
import { Callee, Callees } from "./callees.js";
import { DynamicParts } from "./dynamic.js";
import { hintFor } from "./hints.js";
import { Importer } from "./importer.js";
import { Imports } from "./imports.js";

/** The declarations that a module's callbacks and values need. */
export interface Quoted {
  /** Functions, which can be declared anywhere before `ordered`. */
  readonly hoisted: readonly string[];
  /** What needs the runtime, the twins and what comes before it. */
  readonly ordered: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** What became of a callback: it is written in place, has a copy of its own, or is imported. */
export type Fate = "inlined" | "copied" | "imported";

/** The linker for one module of a loaded grammar. */
export class GrammarLinker implements Linker {
  readonly imports: Imports;
  readonly callees: Callees;
  readonly helpers = new Set<string>();
  /** The name of each parser that is to be compiled: the roots, and those that callbacks run. */
  readonly twins = new Map<Node, string>();
  private readonly recorder: Recorder;
  private readonly importer: Importer;
  private readonly copies: Copies;
  private readonly dynamic: DynamicParts;
  /** The names of the constants that have each definition. */
  private readonly constants = new Map<string, string[]>();
  private readonly declarations: string[] = [];
  private readonly quoted = new Set<ts.Node>();
  /** The uses of variables whose values are written into the module. */
  private readonly kept: ts.Node[] = [];
  /** What the module's own code does with values. */
  private readonly exposure: Exposure;
  private readonly patterns = new Map<RegExp, RegExp>();

  constructor(
    private readonly index: ExportIndex,
    private readonly names: Names,
    private readonly isMarked = false,
  ) {
    this.recorder = index.grammar.recorder;
    this.exposure = new Exposure(index);
    this.imports = new Imports(names);
    this.importer = new Importer(index, this.imports);
    this.callees = new Callees(index);
    this.dynamic = new DynamicParts(index.grammar, this.imports, this.twins);
    this.copies = new Copies({
      direct: (value, origin) => this.direct(value, origin),
      recipe: (value, origin) => this.recipe(value, origin),
      claim: (value, hint) => this.nameCopy(value, hint),
    });
  }

  claim(hint: string): string {
    return this.names.claim(hint);
  }

  helper(name: string): string {
    if (!Runtime.get().has(name)) throw new Error(`The runtime declares nothing named ${name}.`);
    this.helpers.add(name);
    return name;
  }

  interpreter(): string {
    return this.dynamic.import("interpretV2");
  }

  constant(hint: string, code: string, copy = 0): string {
    return this.declare(`${copy} ${code}`, hint, ` = ${code}`);
  }

  value(value: unknown): string {
    this.exposure.add({ how: "passed", values: [value] });
    const origin = this.originOf(value);
    return this.direct(value, origin) ?? this.copies.nameOf(value, origin);
  }

  call(callee: unknown, args: readonly Printed[], areAtoms: boolean): Printed {
    const origin = this.originOf(callee instanceof Callee ? callee.fn : callee);
    if (callee instanceof Callee && callee.fragment && areAtoms) {
      const { fn, fragment } = callee;
      const closure = this.callees.closureOf(fn)!;
      if (isInlinable(fragment, closure.literal))
        return inlineFragment(fragment, args, this.substitutions(closure, origin, { fragment }));
    }
    const target = this.callees.targetOf(callee);
    const name = this.direct(target, origin) ?? this.copies.nameToCall(target, origin, origin.name);
    // A callback has no `this`, and a path such as `Promise.resolve` would give it one.
    return primary(`${isGlobalMethod(target) ? `(0, ${name})` : name}(${argumentList(args)})`);
  }

  twin(node: Node, hint: string): string {
    if (!this.twins.has(node)) this.twins.set(node, this.claim(hint));
    return this.twins.get(node)!;
  }

  /** Quotes all that has been asked for, and all that it leads to. */
  finish(): Quoted {
    this.copies.discover();
    const isPrivate = (value: unknown): boolean =>
      !(value instanceof Callee) && !this.dynamic.has(value) && !this.index.find(value);
    this.exposure.add({ how: "passed", values: this.dynamic.values });
    const copied = this.copies.origins().filter(([value]) => isPrivate(value));
    const doubts = checkCopies(
      { copied, exposure: this.exposure, imported: this.importer.values, quoted: this.quoted },
      this.index,
    );
    const { hoisted, ordered } = this.copies.declarations(
      (value) => value instanceof Callee || (isPrivate(value) && this.callees.closureOf(value) !== undefined),
    );
    const frozen = warnOfFrozen(this.index.grammar, this.kept, this.twins.keys());
    const warnings = [...doubts, ...this.importer.warnings, ...this.dynamic.warnings(), ...frozen];
    return { hoisted, ordered: [...ordered, ...this.declarations], warnings };
  }

  /** What became of a function of the grammar, once all is quoted. */
  fateOf(fn: object): Fate {
    const sourceOf = (value: unknown): unknown =>
      this.recorder.closures.get((value instanceof Callee ? value.fn : value) as object)?.literal ?? value;
    const isCopied = this.copies.origins().some(([value]) => sourceOf(value) === sourceOf(fn));
    if (this.importer.values.has(fn) || (isCopied && this.exportOf(fn)?.step && this.callees.isImported(fn)))
      return "imported";
    // What comes from Node is imported too.
    return isCopied ? "copied" : this.recorder.closures.has(fn) ? "inlined" : "imported";
  }

  /** A top-level constant, shared by all that ask with the same `key` and can see its name. */
  private declare(key: string, hint: string, definition: string, isHidden?: IsHidden): string {
    const names = this.constants.get(key) ?? [];
    const known = names.find((name) => !isHidden?.(name));
    if (known) return known;
    const name = this.names.claim(hint, isHidden);
    this.constants.set(key, [...names, name]);
    this.declarations.push(`const ${name}${definition};`);
    return name;
  }

  private nameCopy(value: unknown, hint: string | undefined): string {
    if (!(value instanceof SharedVariable))
      return this.names.claim(hint ?? (this.dynamic.has(value) ? "node" : hintFor(value, this.recorder)));
    // No constant can stand in for a variable, so its name must be visible at every use.
    const { name, captures, scope } = value.binding;
    return this.names.claim(
      name.text,
      (word) => word !== name.text && captures.some((use) => isBoundWithin(word, use, scope)),
    );
  }

  /** Code for a value that needs no declaration of its own. */
  private direct(value: unknown, origin?: Origin): string | undefined {
    return primitiveText(value) ?? globalPath(value) ?? this.importOf(value, origin) ?? this.helperOf(value);
  }

  private importOf(value: unknown, origin?: Origin, isHidden?: IsHidden): string | undefined {
    const { name, specifier } = this.index.findInLibrary(value) ?? {};
    if (specifier) {
      this.dynamic.noteUse(origin);
      return `(${this.imports.add(specifier, name!, name!, isHidden)} as any)`;
    }
    const exported = this.exportOf(value);
    return exported && !exported.step
      ? this.importer.import(exported, value, hintFor(value, this.recorder), isHidden)
      : undefined;
  }

  private helperOf(value: unknown): string | undefined {
    const name = this.index.findInLibrary(value)?.name;
    return name && this.helper(name);
  }

  private exportOf(value: unknown): Exported | undefined {
    return this.dynamic.has(value) ? undefined : this.index.find(value);
  }

  /** What to copy or import for a pattern that is only matched with. */
  private patternToMatch(pattern: RegExp): RegExp {
    if (!this.exportOf(pattern) || isImported(pattern, this.index)) return pattern;
    if (!this.patterns.has(pattern)) this.patterns.set(pattern, new RegExp(pattern));
    return this.patterns.get(pattern)!;
  }

  /** New names for the variables of a closure, or of a `fragment`. `eagerly` gives those that a class needs as it is defined. */
  private substitutions(
    closure: Closure,
    origin: Origin,
    { fragment, eagerly }: { fragment?: Fragment | undefined; eagerly?: Code },
  ): Edit[] {
    const { literal, file } = closure;
    const captures = capturesOf(closure, this.index);
    const isUsers = !libraryPath(file);
    const fault = faultOf(closure, this.index);
    if (fault) throw isUsers ? fault : new BuildError(fault.diagnostic.reason, origin.place());
    this.quoted.add(literal.node);
    if (isUsers) this.importer.checkPatches(literal);
    const roots = fragment ? [fragment.body, ...fragment.parameters] : [literal.node];
    const carried = captures.filter(({ node }) => roots.some((root) => contains(root, node)));
    const edits = carried.map((capture) => {
      const { node, name, value } = capture;
      if (eagerly && isMemberKey(node, literal)) return substitute(node, eagerly(value));
      const code = this.reference(capture, literal, isUsers ? { name, place: () => placeOf(node) } : origin);
      return node === fragment?.body ? replace(node, code) : substitute(node, code);
    });
    return this.isMarked && isUsers ? [...edits, ...this.marksOf(closure, fragment)] : edits;
  }

  private marksOf({ literal: { node }, file }: Closure, fragment: Fragment | undefined): Edit[] {
    const sole = fragment && soleExpression(fragment.body);
    const source = this.index.grammar.files.find((each) => each.file === file)!;
    return markEdits(node, (sole ? withoutWrappers(sole) : (fragment?.body ?? node)).end, source);
  }

  /** Code for a captured variable, at the place where it is used. */
  private reference(capture: Capture, within: Literal, origin: Origin): string {
    const { node, name, value, imported, variable, escapes } = capture;
    const isHidden: IsHidden = (word) => isBoundWithin(word, node, within.node);
    if (imported) return this.importer.import(imported, value, name, isHidden);
    if (!globalPath(value) && !this.exportOf(value)) this.kept.push(node);
    if (isRegister(value)) this.dynamic.checkRegisters([value], origin);
    for (const escape of escapes) this.exposure.add(escape);
    if (variable) return this.copies.nameOf(variable, origin);

    const hint = name === "this" ? "self" : name;
    const alias = (code: string): string =>
      this.declare(`${hint} = ${code}`, hint, `: any = ${code}`, isHidden);
    const visible = (local: string): string => (isHidden(local) ? alias(local) : local);
    const constant = primitiveText(value) ?? globalPath(value);
    if (constant !== undefined) return alias(constant);
    if (isRunOnly(capture)) return `(${visible(this.twin(parserNode(value)!, hint))} as any)`;

    const isCallee = isCalled(node) && typeof value === "function";
    const isMatched = types.isRegExp(value) && !escapes.some(showsIdentity);
    const copy = isCallee ? this.callees.targetOf(value) : isMatched ? this.patternToMatch(value) : value;
    const nameOf = (): string =>
      isCallee ? this.copies.nameToCall(copy, origin, hint) : this.copies.nameOf(copy, origin, hint);
    return this.importOf(copy, origin, isHidden) ?? visible(this.helperOf(copy) ?? nameOf());
  }

  private recipe(value: unknown, origin: Origin): Recipe {
    if (value instanceof Verbatim) return { create: () => value.code };
    if (value instanceof SharedVariable) return { keyword: "let", create: (code) => code(value.value) };
    if (value instanceof Callee) return { create: () => this.calleeText(value, origin) };
    const exported = this.exportOf(value);
    if (exported?.step) {
      const { owner, key, isEntry } = exported.step;
      this.importer.checkState(exported, value);
      return { create: (code) => code(owner) + (isEntry ? `.get(${code(key)})` : accessText(key, code)) };
    }
    if (typeof value === "symbol") return expression((code) => `Symbol(${code(value.description)})`);
    const [node, term] = [parserNode(value), termBehind(value)];
    if (node) return this.dynamic.parserRecipe(node, origin);
    if (term) return this.dynamic.termRecipe(term, this);
    try {
      return this.objectRecipe(value as object, origin);
    } catch (thrown) {
      throw thrown instanceof Uncopyable ? messages.uncopyable(origin, thrown.message) : thrown;
    }
  }

  private calleeText({ fn, fragment }: Callee, origin: Origin): string {
    const closure = this.callees.closureOf(fn)!;
    const edits = this.substitutions(closure, origin, { fragment });
    return fragment ? fragmentText(fragment, closure.literal, edits) : functionText(closure.literal, edits);
  }

  private objectRecipe(value: object, origin: Origin): Recipe {
    const { recorder } = this;
    if (typeof value === "function") {
      return functionRecipe(value, recorder, (closure, eagerly) =>
        this.substitutions(closure, origin, { eagerly }),
      );
    }
    if (this.dynamic.has(value)) return this.dynamic.partRecipe(value);
    const constructor = constructorOf(value, recorder);
    return constructor ? { create: (code) => `${code(constructor)}.prototype` } : dataRecipe(value, recorder);
  }

  private originOf(value: unknown): Origin {
    return {
      name: hintFor(value, this.recorder),
      place: () => messages.placeOfValue(value, this.twins.keys(), this.index.grammar),
    };
  }
}
