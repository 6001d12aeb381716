// The escape analysis. It follows a value from one mention of it, through accesses, local variables and the
// functions of its file, to each place where more is done than to read it, call it or match with it.
import { types } from "node:util";
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { isObject, ownProperties } from "../../load/heap.js";
import type { Recorder } from "../../load/recorder.js";
import { bindingOf, functionNamedBy, globalNameOf, mentionsOf } from "../../load/scopes.js";
import {
  accessOf,
  findNode,
  isCalled,
  isWritten,
  mentionOf,
  storesOperand,
  withWrappers,
} from "../../load/syntax.js";
import { parametersOf } from "../functions/source.js";
import { FUNCTIONS, METHODS, onlyApplies, type Method } from "./built-ins.js";
import { entry, Holder, isCollection, unwrap } from "./holder.js";
import { hasIdentity, isPlainCode, isPlainData } from "./identity.js";
import {
  hasState,
  inheritsUnknown,
  isOfInstances,
  isThis,
  mayBeNamed,
  membersOf,
  selfMentionsIn,
  sourcesOf,
} from "./receivers.js";

/** A place where some values escape. */
export interface Escape {
  /**
   * `run` is by their own constructor, getter or method. `searched` is among the keys of a collection. `passed` is
   * anywhere that cannot be followed. `lent` is the same for the collection that `map` and its like give a callback.
   */
  readonly how: "changed" | "run" | "searched" | "compared" | "returned" | "passed" | "lent";
  readonly node: ts.Node;
  readonly values: readonly unknown[];
}

/** Whether an escape lets code tell which function or pattern it has. */
export const showsIdentity = ({ how }: Pick<Escape, "how">): boolean =>
  !["changed", "run", "lent"].includes(how);

/** Every escape of an expression that has this value. */
export function escapesOf(expression: ts.Node, value: unknown, recorder: Recorder): Escape[] {
  const flow = new Flow(recorder);
  flow.follow(expression, [value]);
  return flow.escapes;
}

const { SyntaxKind: Kind } = ts;
const GIVE_AN_OPERAND = [
  Kind.AmpersandAmpersandToken,
  Kind.BarBarToken,
  Kind.QuestionQuestionToken,
  Kind.CommaToken,
];
const EQUALITIES = [
  Kind.EqualsEqualsToken,
  Kind.EqualsEqualsEqualsToken,
  Kind.ExclamationEqualsToken,
  Kind.ExclamationEqualsEqualsToken,
];

/** Each method takes some syntax, and the values that may arrive there. */
class Flow {
  readonly escapes: Escape[] = [];
  /** The variables that are being followed, so that recursion ends. */
  private readonly open = new Map<ts.Identifier, readonly unknown[]>();

  constructor(
    private readonly recorder: Recorder,
    /** Inside a method: the methods that have been entered for each receiver. */
    private readonly entered?: Map<unknown, Set<ts.Node>>,
  ) {}

  follow(expression: ts.Node, all: readonly unknown[]): void {
    const values = this.thatMatter(all);
    const node = withWrappers(expression);
    const { parent } = node;
    if (values.length === 0 || isCalled(node) || isTested(node)) return;
    const access = accessOf(node);
    if (access) return this.access(access.node, access.key, values);
    if (ts.isElementAccessExpression(parent)) return this.escape("compared", node, values);
    if (ts.isConditionalExpression(parent)) return this.follow(parent, values);
    if (ts.isBinaryExpression(parent)) return this.operand(parent, node, values);
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent))
      return this.bind(parent.name, values);
    if (ts.isForOfStatement(parent)) return this.assign(parent.initializer, node, this.itemsOf(node, values));
    if (ts.isNewExpression(parent) && parent.expression === node) return this.construct(parent, values);
    if (ts.isCallOrNewExpression(parent)) return this.argument(parent, node, values);
    if (ts.isSpreadElement(parent)) return this.follow(parent, this.itemsOf(node, values));
    if (ts.isSpreadAssignment(parent))
      return this.hold(parent.parent, this.propertiesOf(node, values), "receiver");
    if (ts.isArrayLiteralExpression(parent)) return this.hold(parent, values);
    if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent))
      return this.hold(parent.parent, values, findNode(parent.parent, isThis) ? "receiver" : "plain");
    this.escape(
      ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? "returned" : "passed",
      node,
      values,
    );
  }

  /** Follows a new array or object that holds these values. */
  private hold(expression: ts.Node, values: readonly unknown[], kind?: Holder["kind"]): void {
    this.follow(expression, [new Holder(values, kind)]);
  }

  private access(node: ts.Node, key: string | undefined, owners: readonly unknown[]): void {
    if (isWritten(node)) return this.escape("changed", node, owners);
    if (!isCalled(node)) return this.follow(node, this.propertiesOf(node, owners, key));
    const call = withWrappers(node).parent;
    const method = METHODS.get(key);
    const isBuiltIn = method !== undefined && ts.isCallExpression(call);
    if (isBuiltIn) this.builtInMethod(call, method, owners.filter(isCollection));
    for (const owner of owners.filter((each) => !(isBuiltIn && isCollection(each))))
      this.method(node, owner, key);
  }

  /** Any other method gets its owner as `this`. */
  private method(node: ts.Node, owner: unknown, key: string | symbol | undefined): void {
    if (owner instanceof Holder) {
      if (owner.kind === "receiver" && key !== "hasOwnProperty")
        this.escape("changed", node, unwrap(owner).filter(hasState));
      return;
    }
    if (!isObject(owner) || !hasIdentity(owner, this.recorder)) return;
    const { recorder } = this;
    const own = this.propertiesOf(node, [owner], key).filter((each) => typeof each === "function");
    const members = membersOf(owner, recorder)?.filter((each) => mayBeNamed(each, key)) ?? [];
    const isKnown = own.length > 0 || (key !== undefined && !inheritsUnknown(owner, key));
    const sources = [...members, ...own.flatMap((each) => sourcesOf(each, recorder))];
    if (!isKnown || this.escapesFrom(sources, owner))
      this.escape(hasState(owner) ? "changed" : "run", node, [owner]);
  }

  /** Whether anything escapes when these methods have this receiver. */
  private escapesFrom(methods: readonly ts.Node[], receiver: unknown): boolean {
    const entered = this.entered ?? new Map<unknown, Set<ts.Node>>();
    const known = entered.get(receiver) ?? new Set();
    entered.set(receiver, new Set([...known, ...methods]));
    const inner = new Flow(this.recorder, entered);
    for (const mention of methods.filter((each) => !known.has(each)).flatMap(selfMentionsIn))
      inner.follow(mention, [receiver]);
    return inner.escapes.length > 0;
  }

  private builtInMethod(call: ts.CallExpression, method: Method, owners: readonly unknown[]): void {
    const entries = owners.flatMap((owner) =>
      types.isMap(owner) ? [...owner] : this.itemsOf(call, [owner]).map((item) => [undefined, item]),
    );
    const items = entries.map(([, item]) => item);
    const keys = entries.map(([key, item]) => key ?? item);
    const [callback] = call.arguments;
    if (method.changes) this.escape("changed", call, owners);
    if (method.searches) this.escape("searched", call, keys);
    if (method.visits && callback) {
      const isPair = method.visits === "pair";
      this.pass(callback, 0, call, items);
      this.pass(callback, 1, call, isPair ? items : entries.map(([key]) => key));
      this.lend(callback, isPair ? 3 : 2, owners);
    }
    if (method.gives === "item") this.follow(call, items);
    if (method.gives === "items") this.hold(call, items);
    if (method.gives === "leaves") this.hold(call, this.leavesOf(call, items));
    if (method.gives === "keys") this.hold(call, keys);
    if (method.gives === "entries")
      this.hold(
        call,
        items.map((item, i) => entry(keys[i], item)),
      );
  }

  /** A callback gets the collection last, which only one with that many parameters is taken to use. */
  private lend(callback: ts.Expression, position: number, collections: readonly unknown[]): void {
    const parameter = functionNamedBy(callback)?.parameters[position];
    if (!parameter) return;
    const start = this.escapes.length;
    this.bind(parameter.name, parameter.dotDotDotToken ? [new Holder(collections)] : collections);
    for (const escape of this.escapes.splice(start))
      this.escapes.push(["passed", "returned"].includes(escape.how) ? { ...escape, how: "lent" } : escape);
  }

  /** What `flat` makes of some items. With a depth, it may stop at any level. */
  private leavesOf(call: ts.CallExpression, items: readonly unknown[]): unknown[] {
    const inside = (item: unknown): unknown[] => {
      // A holder may or may not be an array.
      if (item instanceof Holder) return [item, ...item.values];
      return Array.isArray(item) ? this.itemsOf(call, [item]) : [item];
    };
    return call.arguments.length === 0 ? items.flatMap(inside) : postorder(items, inside);
  }

  private operand(binary: ts.BinaryExpression, node: ts.Node, values: readonly unknown[]): void {
    const { left, right, operatorToken } = binary;
    const other = node === left ? right : left;
    const isStored = storesOperand(binary);
    if (isStored && node === right) this.assign(left, node, values);
    if (isStored || GIVE_AN_OPERAND.includes(operatorToken.kind)) return this.follow(binary, values);
    const isNothing = other.kind === Kind.NullKeyword || globalNameOf(other) === "undefined";
    const isClass = operatorToken.kind === Kind.InstanceOfKeyword && node === right;
    if (isClass || (EQUALITIES.includes(operatorToken.kind) && !isNothing))
      this.escape("compared", node, values);
  }

  /** A variable of a module or a namespace may be exported, and so read from anywhere. */
  private assign(target: ts.ForInitializer, node: ts.Node, values: readonly unknown[]): void {
    if (ts.isVariableDeclarationList(target)) return this.bind(target.declarations[0]!.name, values);
    const binding = ts.isIdentifier(target) ? bindingOf(target) : undefined;
    if (binding && ts.findAncestor(binding.scope, ts.isFunctionLike)) this.bind(binding.name, values);
    else this.escape("passed", node, values);
  }

  /** An instance leads back to its class, so to return one is to return the class. */
  private construct(call: ts.NewExpression, classes: readonly unknown[]): void {
    if (this.entered) {
      // A static factory matters only if its instances do something with their class.
      const isUsed = (each: unknown): boolean => {
        const members = membersOf(each, this.recorder);
        return (
          !members || !isPlainData(each as object) || this.escapesFrom(members.filter(isOfInstances), each)
        );
      };
      return this.escape("run", call, classes.filter(isUsed));
    }
    this.escape("run", call, classes);
    const instance = new Flow(this.recorder);
    instance.hold(call, classes, "receiver");
    this.escapes.push(...instance.escapes.filter(({ how, node }) => how === "returned" && !accessOf(node)));
  }

  private argument(
    call: ts.CallExpression | ts.NewExpression,
    node: ts.Node,
    values: readonly unknown[],
  ): void {
    const { expression: callee, arguments: args = [] } = call;
    const isCode = values.every((each) => isPlainCode(each, this.recorder));
    if (isCode && ts.isPropertyAccessExpression(callee) && onlyApplies(callee.name.text)) return;
    const position = args.findIndex((each) => each === node);
    const effect = FUNCTIONS.get(globalNameOf(callee));
    if (effect === "reads") return;
    switch (position === 0 && effect) {
      case "changes":
        return this.escape("changed", node, values);
      case "items":
        if (args[1]) this.pass(args[1], 0, node, this.itemsOf(node, values));
        return this.hold(call, this.itemsOf(node, values));
      case "values":
        return this.hold(call, this.propertiesOf(node, values));
      case "entries":
        return this.hold(
          call,
          this.propertiesOf(node, values).map((part) => entry("", part)),
        );
      case "map":
        return this.escape("passed", node, this.itemsOf(node, this.itemsOf(node, values)));
    }
    if (args.some(ts.isSpreadElement)) this.escape("passed", node, values);
    else this.pass(callee, position, node, values);
  }

  /** Follows values into a parameter of a function, if its source is at hand. */
  private pass(fn: ts.Expression, position: number, node: ts.Node, values: readonly unknown[]): void {
    const source = functionNamedBy(fn);
    if (!source || !takesByName(source)) return this.escape("passed", node, values);
    const parameter = parametersOf(source)[position];
    if (parameter) this.bind(parameter.name, values);
  }

  private bind(name: ts.BindingName, values: readonly unknown[]): void {
    if (ts.isIdentifier(name)) return this.variable(name, values);
    name.elements.forEach((element, index) => {
      if (ts.isOmittedExpression(element)) return;
      const property = element.propertyName ?? element.name;
      const key = ts.isIdentifier(property) ? property.text : undefined;
      const isRest = element.dotDotDotToken !== undefined;
      const parts = ts.isArrayBindingPattern(name)
        ? this.itemsOf(name, values, isRest ? undefined : String(index))
        : this.propertiesOf(name, values, isRest ? undefined : key);
      this.bind(
        element.name,
        isRest ? [new Holder(parts, ts.isArrayBindingPattern(name) ? "plain" : "receiver")] : parts,
      );
    });
  }

  private variable(name: ts.Identifier, values: readonly unknown[]): void {
    const known = this.open.get(name);
    if (known)
      return this.escape(
        "passed",
        name,
        values.filter((each) => !known.includes(each)),
      );
    this.open.set(name, values);
    for (const mention of mentionsOf(bindingOf(name)!)) this.follow(mention, values);
    this.open.delete(name);
  }

  /** What some values have under a key, or under any key. To look may run their own code. */
  private propertiesOf(node: ts.Node, owners: readonly unknown[], key?: string | symbol): unknown[] {
    return owners.filter(isObject).flatMap((owner) => {
      if (owner instanceof Holder) {
        if (key === "length") return [];
        return owner.kind === "entry" && key ? [owner.values[Number(key)]] : owner.values;
      }
      if (!isPlainData(owner)) this.escape("run", node, [owner]);
      if (key === "buffer" && ArrayBuffer.isView(owner)) return [owner.buffer];
      return ownProperties(owner).flatMap(([name, { value }]) => ((key ?? name) === name ? [value] : []));
    });
  }

  /** What a loop over some values gives, or what it gives at one index. */
  private itemsOf(node: ts.Node, owners: readonly unknown[], index?: string): unknown[] {
    return owners.flatMap((owner) => {
      if (types.isMap(owner)) return [...owner].map(([key, value]) => entry(key, value));
      if (isObject(owner) && ownProperties(owner).some(([key]) => key === Symbol.iterator))
        this.method(node, owner, Symbol.iterator);
      return types.isSet(owner) ? [...owner] : this.propertiesOf(node, [owner], index);
    });
  }

  private escape(how: Escape["how"], node: ts.Node, all: readonly unknown[]): void {
    // To change or compare a holder does nothing to what it holds.
    const opens = how === "returned" || how === "passed";
    const values = this.thatMatter(
      opens ? all.flatMap(unwrap) : all.filter((each) => !(each instanceof Holder)),
    );
    if (values.length > 0) this.escapes.push({ how, node, values });
  }

  private thatMatter(values: readonly unknown[]): unknown[] {
    const { recorder } = this;
    return [...new Set(values)].filter((each) => hasIdentity(each, recorder) || isPlainCode(each, recorder));
  }
}

/** Whether only an expression's truth, type or text is used, if anything. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  if (ts.isTemplateSpan(parent)) {
    const { parent: outer } = parent.parent;
    return !ts.isTaggedTemplateExpression(outer) || globalNameOf(outer.tag) === "String.raw";
  }
  return [
    ts.isExpressionStatement,
    ts.isIfStatement,
    ts.isWhileStatement,
    ts.isForInStatement,
    ts.isPrefixUnaryExpression,
    ts.isTypeOfExpression,
  ].some((is) => is(parent));
}

/** Whether a function can get at each argument only through one parameter. */
function takesByName(fn: ts.SignatureDeclaration): boolean {
  return !mentionOf("arguments", fn) && !ts.hasRestParameter(fn);
}
