// Carries the values and callbacks of a loaded grammar into one generated module.
import { types } from "node:util";
import { ts } from "ts-morph";
import { termBehind } from "../../../src/core/defunc.js";
import type { Node } from "../../../src/core/node.js";
import { BuildError, type Diagnostic } from "../../diagnostics.js";
import { Imports } from "./imports.js";
import { argumentText, type Argument, type Linker } from "../../machine/linker.js";
import { markEdits } from "../functions/marks.js";
import { wordsOf, type Names } from "../names.js";
import { Runtime } from "../runtime.js";
import { globalPath } from "../../load/globals.js";
import { libraryPath } from "../../load/library.js";
import type { Literal } from "../../load/literals.js";
import { parserNode, type Closure, type Recorder } from "../../load/recorder.js";
import { isBoundWithin } from "../../load/scopes.js";
import { isCalled, placeOf } from "../../load/syntax.js";
import { Callee, Callees } from "./callees.js";
import { faultOf, type Capture } from "../escape/captures.js";
import { Copies, type Declaration, type Origin } from "../values/copies.js";
import { dataRecipe, expression, Uncopyable, type Code, type Recipe } from "../values/data.js";
import { DynamicParts } from "./dynamic.js";
import type { Edit } from "../functions/edits.js";
import type { Exported, ExportIndex } from "../escape/exports.js";
import { constructorOf, functionRecipe } from "../functions/functions.js";
import { hintFor } from "./hints.js";
import { Importer } from "./importer.js";
import { flatten, inline, soleExpression } from "../inline.js";
import * as messages from "../messages.js";
import { accessText, primitiveText } from "../values/primitives.js";
import { isRunOnly, type Sharing } from "../escape/sharing.js";
import { functionText, isMemberKey, substitute, type Parameter } from "../functions/source.js";
import { isRegister, Verbatim } from "../values/syntax-data.js";

/** The declarations that a module's callbacks and values need. */
export interface Quoted {
  /** Functions, which can be declared anywhere before `ordered`. */
  readonly hoisted: readonly Declaration[];
  /** What needs the runtime, the twins and what comes before it. */
  readonly ordered: readonly Declaration[];
  readonly warnings: readonly Diagnostic[];
}

/** The linker for one module of a loaded grammar. */
export class GrammarLinker implements Linker {
  readonly imports: Imports;
  readonly helpers = new Set<string>();
  /** The name of each parser that is to be compiled: the roots, and those that callbacks run. */
  readonly twins = new Map<Node, string>();
  private readonly recorder: Recorder;
  private readonly index: ExportIndex;
  private readonly sharing: Sharing;
  private readonly names: Names;
  private readonly isMarked: boolean;
  private readonly importer: Importer;
  private readonly copies: Copies;
  private readonly callees: Callees;
  private readonly dynamic: DynamicParts;
  private readonly constants = new Map<string, Declaration>();
  private readonly quoted = new Set<Literal>();
  /** The values that some code may change, or show the identity of. */
  private readonly held = new Set<unknown>();
  /** The values that some code hands on or compares. */
  private readonly shown = new Set<unknown>();
  private readonly patterns = new Map<RegExp, RegExp>();

  constructor(sharing: Sharing, names: Names, isMarked = false) {
    this.isMarked = isMarked;
    this.sharing = sharing;
    this.index = sharing.index;
    this.recorder = this.index.grammar.recorder;
    this.names = names;
    this.imports = new Imports(names);
    this.importer = new Importer(this.index, this.imports);
    this.callees = new Callees(this.recorder);
    this.dynamic = new DynamicParts(this.index.grammar, this.imports, this.twins);
    this.copies = new Copies({
      direct: (value, origin) => this.direct(value, origin),
      recipe: (value, origin) => this.recipe(value, origin),
      claim: (value, hint) =>
        names.claim(hint ?? (this.dynamic.has(value) ? "node" : hintFor(value, this.recorder))),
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
    return this.dynamic.import("interpretV1");
  }

  constant(hint: string, code: string): string {
    return this.declare(code, hint, ` = ${code}`);
  }

  value(value: unknown): string {
    this.held.add(value);
    this.shown.add(value);
    return this.codeOf(value, this.originOf(value));
  }

  call(callee: unknown, args: readonly Argument[]): string {
    const origin = this.originOf(callee);
    const closure = this.closureToCopy(callee);
    const plan = closure && flatten(closure.literal, args);
    const inlined = plan && inline(closure.literal, plan, () => this.substitutions(closure, origin));
    if (inlined) return inlined;
    const opened = plan?.isFlattened ? plan : undefined;
    const name = this.called(callee, origin, origin.name, opened?.parameters);
    return `${name}(${(opened?.args ?? args).map(argumentText).join(", ")})`;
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
    this.sharing.checkCopies({
      copied: this.copies.origins().filter(([value]) => isPrivate(value)),
      held: [...this.held, ...this.dynamic.values],
      shown: [...this.shown, ...this.dynamic.values],
      imported: this.importer.values,
      quoted: this.quoted,
    });
    const { hoisted, ordered } = this.copies.declarations(
      (value) => value instanceof Callee || (isPrivate(value) && this.closureToCopy(value) !== undefined),
    );
    const warnings = [...this.importer.warnings, ...this.dynamic.warnings()];
    return { hoisted, ordered: [...ordered, ...this.constants.values()], warnings };
  }

  private declare(key: string, hint: string, definition: string): string {
    if (!this.constants.has(key)) {
      const name = this.claim(hint);
      this.constants.set(key, { name, text: `const ${name}${definition};` });
    }
    return this.constants.get(key)!.name;
  }

  private codeOf(value: unknown, origin: Origin, hint?: string): string {
    return this.direct(value, origin) ?? this.copies.nameOf(value, origin, hint);
  }

  /** Code for a value that needs no declaration of its own. */
  private direct(value: unknown, origin?: Origin): string | undefined {
    if (value instanceof Verbatim) return value.code;
    const text = primitiveText(value) ?? globalPath(value);
    if (text !== undefined) return text;
    const { name, specifier } = this.index.findInLibrary(value) ?? {};
    if (specifier) this.dynamic.noteUse(origin);
    if (name) return specifier ? `(${this.imports.add(specifier, name, name)} as any)` : this.helper(name);
    const exported = this.exportOf(value);
    return exported && !exported.step
      ? this.importer.import(exported, value, hintFor(value, this.recorder))
      : undefined;
  }

  private exportOf(value: unknown): Exported | undefined {
    return this.dynamic.has(value) ? undefined : this.index.find(value);
  }

  /** What to copy for a pattern that is only matched with, since importing it would gain nothing. */
  private patternToMatch(pattern: RegExp): RegExp {
    if (!this.exportOf(pattern)) return pattern;
    if (!this.patterns.has(pattern)) this.patterns.set(pattern, new RegExp(pattern));
    return this.patterns.get(pattern)!;
  }

  /** The closure of a function that is to be called, unless that function is to be imported. */
  private closureToCopy(fn: unknown): Closure | undefined {
    const closure = termBehind(fn) ? undefined : this.recorder.closures.get(fn as object);
    if (!closure || ts.isClassLike(closure.literal.node) || this.index.findInLibrary(fn)) return undefined;
    const home = this.index.find(fn)?.module.file;
    return !home || (home === this.index.grammar.file && this.sharing.canCopy(fn)) ? closure : undefined;
  }

  /** Code for a function that is only called. */
  private called(fn: unknown, origin: Origin, hint: string, parameters?: readonly Parameter[]): string {
    const copy = this.closureToCopy(fn)
      ? this.callees.find(fn as object, Boolean(this.index.find(fn)), parameters)
      : fn;
    return this.direct(copy, origin) ?? this.copies.nameToCall(copy, origin, hint);
  }

  /** New names for a closure's variables. `eagerly` gives those that a class needs as it is defined. */
  private substitutions(closure: Closure, origin: Origin, eagerly?: Code): Edit[] {
    const { literal, file } = closure;
    const captures = this.sharing.uses.capturesOf(closure);
    const isUsers = !libraryPath(file);
    const fault = faultOf(closure, captures, this.index);
    if (fault) throw isUsers ? fault : new BuildError(fault.diagnostic.reason, origin.place());
    this.quoted.add(literal);
    if (isUsers) this.importer.checkPatches(literal);
    const edits = captures.map((capture) => {
      const { node, name, value } = capture;
      if (eagerly && isMemberKey(node, literal)) return substitute(node, eagerly(value));
      return substitute(
        node,
        this.reference(capture, literal, isUsers ? { name, place: () => placeOf(node) } : origin),
      );
    });
    return this.isMarked && isUsers ? [...edits, ...this.marksOf(closure)] : edits;
  }

  private marksOf({ literal: { node }, file }: Closure): Edit[] {
    const { end } = (!ts.isClassLike(node) && soleExpression(node.body!)) || node;
    return markEdits(
      node,
      end,
      this.index.grammar.files.find((each) => each.file === file)!,
    );
  }

  /** Code for a captured variable, at the place where it is used. */
  private reference(capture: Capture, within: Literal, origin: Origin): string {
    const { node, name, value, imported } = capture;
    const isHidden = (word: string): boolean => isBoundWithin(word, node, within.node);
    if (imported) return this.importer.import(imported, value, name, isHidden);
    if (isRegister(value)) this.dynamic.checkRegisters([value], origin);
    const { uses } = this.sharing;
    if (!uses.onlyReads(capture)) this.held.add(value);
    for (const each of uses.shownBy(capture)) this.shown.add(each);
    const isMatched = types.isRegExp(value) && uses.shownBy(capture).length === 0;

    const hint = name === "this" ? "self" : name;
    let code: string;
    if (isRunOnly(capture)) code = `(${this.twin(parserNode(value)!, hint)} as any)`;
    else if (isCalled(node) && typeof value === "function") code = this.called(value, origin, hint);
    else code = this.codeOf(isMatched ? this.patternToMatch(value) : value, origin, hint);

    const alias = (): string => this.declare(`${hint} = ${code}`, hint, `: any = ${code}`);
    if (primitiveText(value) !== undefined || globalPath(value)) code = alias();
    while (isHidden(wordsOf(code)[0]!)) code = alias();
    return code;
  }

  private recipe(value: unknown, origin: Origin): Recipe {
    if (value instanceof Callee) {
      const { closure, parameters } = value;
      return { create: () => functionText(closure.literal, this.substitutions(closure, origin), parameters) };
    }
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

  private objectRecipe(value: object, origin: Origin): Recipe {
    const { recorder } = this;
    if (typeof value === "function") {
      return functionRecipe(value, recorder, (closure, code) => this.substitutions(closure, origin, code));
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
