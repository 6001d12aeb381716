// Fits the text of a closure to a generated module: each variable that it takes from around it becomes code that
// gives the same value there.
import { types } from "node:util";
import type { ts } from "ts-morph";
import type { Node } from "../../../src/core/node.js";
import { BuildError } from "../../diagnostics.js";
import { globalPath } from "../../load/globals.js";
import { parserNode, type Closure } from "../../load/recorder.js";
import { isBoundWithin } from "../../load/scopes.js";
import { contains, findNodes, isCalled, placeOf, withoutWrappers } from "../../load/syntax.js";
import { memoised } from "../../memoised.js";
import { capturesOf, faultOf, isRunOnly, type Capture } from "../escape/captures.js";
import { showsIdentity } from "../escape/escape.js";
import type { ExportIndex } from "../escape/exports.js";
import type { Exposure } from "../escape/exposure.js";
import { mustImport } from "../escape/sharing.js";
import { replace, type Edit } from "../functions/edits.js";
import { soleExpression, type Fragment } from "../functions/fragment.js";
import { markEdits } from "../functions/marks.js";
import { isMemberKey, substitute } from "../functions/source.js";
import { isCustomTagged, templateAsCall } from "../functions/templates.js";
import type { IsHidden } from "../names.js";
import type { Copies, Origin } from "../values/copies.js";
import { primitiveText } from "../values/primitives.js";
import { isRegister } from "../values/syntax-data.js";
import type { Callees } from "./callees.js";
import type { DynamicParts } from "./dynamic.js";
import type { Imports } from "./imports.js";

/** The module that closures are moved to. The linker explains each member. */
export interface Destination {
  readonly index: ExportIndex;
  readonly imports: Imports;
  readonly copies: Copies;
  readonly callees: Callees;
  readonly dynamic: DynamicParts;
  readonly exposure: Exposure;
  declare(key: string, hint: string, definition: string, isHidden?: IsHidden): string;
  parser(node: Node, hint: string): string;
  importOf(value: unknown, origin?: Origin, isHidden?: IsHidden): string | undefined;
  helperOf(value: unknown): string | undefined;
}

/** Edits the closures of one module, and remembers what they took with them. */
export class ClosureEditor {
  /** The syntax of each function that has gone into the module, whole or in part. */
  readonly compiled = new Set<ts.Node>();
  /** The uses of variables whose values are written into the module. */
  readonly frozen: ts.Node[] = [];

  constructor(
    private readonly module: Destination,
    /** Whether the text is to carry the marks that a source map is made from. */
    private readonly isMarked: boolean,
  ) {}

  /** What must change in a closure's text, or a fragment's. */
  edits(closure: Closure, fragment: Fragment | undefined, origin: Origin): Edit[] {
    const { literal, isUsers } = closure;
    const fault = faultOf(closure, this.module.index);
    if (fault) throw isUsers ? fault : new BuildError(fault.diagnostic.reason, origin.place());
    this.compiled.add(literal.node);
    if (isUsers) this.module.imports.checkPatches(literal);
    const roots = fragment ? [fragment.body, ...fragment.parameters] : [literal.node];
    const isCarried = (node: ts.Node): boolean =>
      roots.some((root) => contains(root, node)) && !isMemberKey(node, literal);
    const captures = capturesOf(closure, this.module.index).filter(({ node }) => isCarried(node));
    const edits = captures.map((capture) => {
      const { node, name } = capture;
      const usersOrigin = isUsers ? { name, place: () => placeOf(node) } : origin;
      const code = this.reference(capture, literal.node, usersOrigin);
      return node === fragment?.body ? replace(node, code) : substitute(node, code);
    });
    for (const template of roots.flatMap((root) => findNodes(root, isCustomTagged)))
      if (isCarried(template)) edits.push(...this.templateEdits(template));
    if (!this.isMarked || !isUsers) return edits;
    const sole = fragment && soleExpression(fragment.body);
    const { id } = this.module.index.grammar.files.find(({ file }) => file === closure.file)!;
    return [...edits, ...markEdits(literal.node, (sole ? withoutWrappers(sole) : roots[0]!).end, id)];
  }

  private templateEdits(node: ts.TaggedTemplateExpression): Edit[] {
    const source = node.getSourceFile();
    const isHidden: IsHidden = (word) => isBoundWithin(word, node, source);
    const key = `${source.fileName}:${node.end}`;
    return templateAsCall(node, (code) => this.module.declare(key, "strings", `: any = ${code}`, isHidden));
  }

  /** Code for a captured variable, at the place in a function where it is used. */
  private reference(capture: Capture, within: ts.Node, origin: Origin): string {
    const { module } = this;
    const { node, name, value, imported, variable } = capture;
    const isHidden: IsHidden = (word) => isBoundWithin(word, node, within);
    if (imported) return module.imports.addValue(imported, value, name, isHidden);
    this.noteUse(capture, origin);
    if (variable) return module.copies.nameOf(variable, origin);

    const hint = name === "this" ? "self" : name;
    const alias = (code: string): string =>
      module.declare(`${hint} = ${code}`, hint, `: any = ${code}`, isHidden);
    const visible = (local: string): string => (isHidden(local) ? alias(local) : local);
    const constant = primitiveText(value) ?? globalPath(value);
    if (constant !== undefined) return alias(constant);
    if (isRunOnly(capture)) return `(${visible(module.parser(parserNode(value)!, hint))} as any)`;

    const isCall = isCalled(node) && typeof value === "function";
    const target = isCall ? module.callees.targetOf(value) : this.targetOfValue(capture);
    return (
      module.importOf(target, origin, isHidden) ??
      visible(module.helperOf(target) ?? module.copies.nameOf(target, origin, hint, isCall))
    );
  }

  /** Keeps what the checks at the end of linking need to know of a capture. */
  private noteUse({ node, value, escapes }: Capture, origin: Origin): void {
    const { index, dynamic, exposure } = this.module;
    if (!globalPath(value) && !index.find(value)) this.frozen.push(node);
    if (isRegister(value)) dynamic.checkRegister(value, origin);
    for (const { how, values } of escapes) exposure.add(how, values);
  }

  /** What to copy or import for a value that is not called. To match with a pattern, any like it will do. */
  private targetOfValue({ value, escapes }: Capture): unknown {
    const { index } = this.module;
    const isMatch = types.isRegExp(value) && !escapes.some(({ how }) => showsIdentity(how));
    return isMatch && index.find(value) && !mustImport(value, index) ? privatePattern(value) : value;
  }
}

/** A pattern like an exported one, which is copied where that would be imported. */
const privatePattern = memoised((pattern: RegExp) => new RegExp(pattern));
