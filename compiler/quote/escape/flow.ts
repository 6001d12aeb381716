// The escape analysis. From one mention of a value, it finds each place where that value or a part of it escapes.
//
//   const op = OPS[name];   // no escape: `op` may be any value in OPS, so go on to each mention of `op`
//   op.run(op.level);       // no escape: this only reads and calls
//   op.uses++;              // those values are "changed"
//   return op;              // and "returned"
//
// The grammar has already run, so what flows is its real values, and not their types.
import { types } from "node:util";
import { ts } from "ts-morph";
import { isObject } from "../../load/heap.js";
import type { Recorder } from "../../load/recorder.js";
import { bindingOf, functionNamedBy, globalNameOf, mentionsOf } from "../../load/scopes.js";
import * as syntax from "../../load/syntax.js";
import { isCustomTagged } from "../functions/templates.js";
import {
  Container,
  entry,
  FUNCTIONS,
  isCollection,
  METHODS,
  onlyApplies,
  spreadFields,
  unpack,
} from "./built-ins.js";
import { handsOn, type Escape, type ValueSet } from "./escape.js";
import { hasIdentity, isPlainCode, isPlainData } from "./identity.js";
import { Inspector } from "./inspector.js";
import {
  enterOnce,
  hasState,
  inheritsUnknown,
  membersAt,
  selfMentionsIn,
  syntaxOfMethod,
  thisMentionsIn,
  type Entered,
} from "./receivers.js";

/** What lets a value be followed across functions, where all the code that could get it is at hand. */
export interface CallGraph {
  /** The calls of a function, to which its result is followed. */
  callsOf(fn: ts.Node): readonly ts.Node[];
  /** The functions that may get an owner as `this` when its method is called, if all are known. */
  methodsAt(owner: unknown, key: string): readonly ts.Node[] | undefined;
}

/** Every escape of an expression that has this value. */
export function escapesOf(
  expression: ts.Node,
  value: unknown,
  recorder: Recorder,
  graph?: CallGraph,
): Escape[] {
  const flow = new Flow(recorder, { graph });
  flow.follow(expression, [value]);
  return flow.escapes;
}

interface FlowOptions {
  readonly graph?: CallGraph | undefined;
  /** Set inside a method. */
  readonly entered?: Entered;
}

/** Each method takes some syntax and the values that may arrive there, and follows them on or notes an escape. */
class Flow {
  readonly escapes: Escape[] = [];
  /** The variables and the functions' results that are being followed, so that recursion ends. */
  private readonly following = new Map<ts.Node, ValueSet>();
  /** The methods into which each receiver has been followed. */
  private readonly received: Entered = new Map();
  private readonly inside = new Inspector({
    onAccess: (node, owner) => this.escape("run", node, [owner]),
    onIterate: (node, owner) => this.callOnOther(node, owner, Symbol.iterator),
  });

  constructor(
    private readonly recorder: Recorder,
    private readonly options: FlowOptions = {},
  ) {}

  /** Looks at what the syntax around an expression does with it. */
  follow(expression: ts.Node, all: ValueSet): void {
    const values = this.thatMatter(all);
    const node = syntax.withWrappers(expression);
    const { parent } = node;
    if (values.length === 0 || syntax.isCalled(node) || isOnlyTested(node)) return;
    const access = syntax.accessOf(node);
    if (access) return this.followAccess(access.node, access.key, values);
    if (ts.isElementAccessExpression(parent)) return this.escape("compared", node, values);
    if (ts.isConditionalExpression(parent)) return this.follow(parent, values);
    if (ts.isBinaryExpression(parent)) return this.followOperand(parent, node, values);
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent))
      return this.bind(parent.name, values);
    if (ts.isForOfStatement(parent))
      return this.assign(parent.initializer, node, this.inside.items(node, values));
    if (ts.isNewExpression(parent) && parent.expression === node) return this.followNew(parent, values);
    if (ts.isCallOrNewExpression(parent)) return this.followArgument(parent, node, values);
    if (ts.isSpreadElement(parent)) return this.follow(parent, this.inside.items(node, values));
    if (ts.isSpreadAssignment(parent)) return this.followSpread(parent, values);
    if (ts.isArrayLiteralExpression(parent)) return this.followContainer(parent, values);
    if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent))
      return this.followField(parent, values);
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return this.followResult(node, values);
    this.escape("passed", node, values);
  }

  /** `{ key: value }`, where the value has these values. */
  private followField({ name, parent: object }: ts.ObjectLiteralElement, values: ValueSet): void {
    if (syntax.findNode(object, syntax.isThis)) return this.followContainer(object, values, "withMethods");
    const key = name && ts.isIdentifier(name) && name.text !== "__proto__" ? name.text : undefined;
    this.followContainer(object, values, "plain", key);
  }

  /** `{ ...owner }`. Each property keeps its key, but a getter of the new object could give it under another. */
  private followSpread({ expression, parent: object }: ts.SpreadAssignment, owners: ValueSet): void {
    const parts = this.inside.properties(expression, owners);
    if (object.properties.some(ts.isGetAccessor)) return this.followContainer(object, parts, "withMethods");
    const fields = owners.filter(isObject).flatMap(spreadFields);
    this.follow(
      object,
      fields.filter((field) => this.thatMatter(field.values).length > 0),
    );
  }

  /** `node` is what a function returns. */
  private followResult(node: ts.Node, values: ValueSet): void {
    this.escape("returned", node, values);
    const fn = ts.findAncestor(node.parent, ts.isFunctionLike)!;
    if (this.options.graph) this.followEach(fn, this.options.graph.callsOf(fn), values);
  }

  /** Follows an expression that makes an array or object of these values. */
  private followContainer(
    expression: ts.Node,
    values: ValueSet,
    kind?: Container["kind"],
    key?: string,
  ): void {
    this.follow(expression, [new Container(values, kind, key)]);
  }

  /** `owner.key`, or `owner[…]` if the key is not known. */
  private followAccess(node: ts.Node, key: string | undefined, owners: ValueSet): void {
    if (syntax.isWritten(node)) return this.escape("changed", node, owners);
    if (!syntax.isCalled(node)) return this.follow(node, this.inside.properties(node, owners, key));
    const call = syntax.withWrappers(node).parent;
    const isKnown = ts.isCallExpression(call) && METHODS.has(key);
    if (isKnown) this.callOnCollection(call, key!, owners.filter(isCollection));
    for (const owner of owners) if (!(isKnown && isCollection(owner))) this.callOnOther(node, owner, key);
  }

  /** `list.map(f)`, `table.get(key)` and the like. */
  private callOnCollection(call: ts.CallExpression, name: string, owners: ValueSet): void {
    const { changes, searches, visits, gives } = METHODS.get(name)!;
    const pairs = owners.flatMap((owner) =>
      types.isMap(owner) ? [...owner] : this.inside.items(call, [owner]).map((item) => [undefined, item]),
    );
    const items = pairs.map(([, item]) => item);
    const keys = pairs.map(([key, item]) => key ?? item);
    const [callback] = call.arguments;
    if (changes) this.escape("changed", call, owners);
    if (searches) this.escape("searched", call, keys);
    if (visits && callback) {
      this.pass(callback, 0, call, items);
      this.pass(callback, 1, call, visits === "pair" ? items : pairs.map(([key]) => key));
      this.lend(callback, visits === "pair" ? 3 : 2, owners);
    }
    const entries = items.map((item, i) => entry(keys[i], item));
    if (gives === "item") this.follow(call, items);
    else if (gives === "flattened") this.followContainer(call, this.inside.flattened(call, items));
    else if (gives) this.followContainer(call, { items, keys, entries }[gives]);
  }

  /** A callback gets the collection last, which only one with that many parameters is taken to use. */
  private lend(callback: ts.Expression, position: number, collections: ValueSet): void {
    const source = functionNamedBy(callback);
    const parameter = source && syntax.parametersOf(source)[position];
    if (!parameter) return;
    const start = this.escapes.length;
    this.bind(parameter.name, parameter.dotDotDotToken ? [new Container(collections)] : collections);
    for (const escape of this.escapes.splice(start))
      this.escapes.push(handsOn(escape.how) ? { ...escape, how: "lent" } : escape);
  }

  /** Any other method gets its owner as `this`. The owner escapes, unless the method's source shows otherwise. */
  private callOnOther(node: ts.Node, owner: unknown, key: string | symbol | undefined): void {
    const { recorder } = this;
    const known = typeof key === "string" && this.options.graph?.methodsAt(owner, key);
    if (known) return this.followReceiver(known, owner);
    if (owner instanceof Container && owner.kind === "withMethods" && key !== "hasOwnProperty")
      this.escape("changed", node, unpack(owner).filter(hasState));
    if (owner instanceof Container || !isObject(owner) || !hasIdentity(owner, recorder)) return;
    const own = this.inside.properties(node, [owner], key).filter((each) => typeof each === "function");
    const isUnknown = own.length === 0 && (key === undefined || inheritsUnknown(owner, key));
    const methods = own.flatMap((each) => syntaxOfMethod(each, recorder));
    if (isUnknown || this.escapesFrom([...membersAt(owner, key, recorder), ...methods], owner))
      this.escape(hasState(owner) ? "changed" : "run", node, [owner]);
  }

  /** Follows a value into some methods, as their `this`. */
  private followReceiver(methods: readonly ts.Node[], receiver: unknown): void {
    for (const mention of enterOnce(this.received, receiver, methods).flatMap(thisMentionsIn)) {
      // A method may make a new container on each turn, as `({ ...this }).next()` does.
      if (receiver instanceof Container) this.followEach(mention, [mention], [receiver]);
      else this.follow(mention, [receiver]);
    }
  }

  /** Whether anything escapes when these methods have this receiver. */
  private escapesFrom(methods: readonly ts.Node[], receiver: unknown): boolean {
    const entered: Entered = this.options.entered ?? new Map();
    const fresh = enterOnce(entered, receiver, methods);
    const inner = new Flow(this.recorder, { entered });
    for (const mention of fresh.flatMap(selfMentionsIn)) inner.follow(mention, [receiver]);
    return inner.escapes.length > 0;
  }

  /** `new Class()`. */
  private followNew(call: ts.NewExpression, classes: ValueSet): void {
    // In a static factory, this matters only if the instances do something with their class.
    if (this.options.entered) return this.escape("run", call, classes.filter(this.isUsedByInstances, this));
    this.escape("run", call, classes);
    // An instance leads back to its class, so to return one is to return the class.
    const instance = new Flow(this.recorder);
    instance.followContainer(call, classes, "withMethods");
    for (const escape of instance.escapes)
      if (escape.how === "returned" && !syntax.accessOf(escape.node)) this.escapes.push(escape);
  }

  private isUsedByInstances(constructor: unknown): boolean {
    const members = this.recorder.classOf(constructor)?.members.filter((each) => !syntax.isStatic(each));
    return !members || !isPlainData(constructor as object) || this.escapesFrom(members, constructor);
  }

  /** `node` is one side of `binary`. */
  private followOperand(binary: ts.BinaryExpression, node: ts.Node, values: ValueSet): void {
    const { left, right } = binary;
    const operator = ts.tokenToString(binary.operatorToken.kind)!;
    const isStored = syntax.storesOperand(binary);
    if (isStored && node === right) this.assign(left, node, values);
    if (isStored || ["&&", "||", "??", ","].includes(operator)) return this.follow(binary, values);
    const other = node === left ? right : left;
    const isNullTest = other.kind === ts.SyntaxKind.NullKeyword || globalNameOf(other) === "undefined";
    const isEquality = ["==", "===", "!=", "!=="].includes(operator) && !isNullTest;
    if (isEquality || (operator === "instanceof" && node === right)) this.escape("compared", node, values);
  }

  /** `node` is an argument of `call`. */
  private followArgument(call: ts.CallExpression | ts.NewExpression, node: ts.Node, values: ValueSet): void {
    const { expression: callee, arguments: args = [] } = call;
    const isCode = values.every((each) => isPlainCode(each, this.recorder));
    if (isCode && ts.isPropertyAccessExpression(callee) && onlyApplies(callee.name.text)) return;
    const position = args.findIndex((each) => each === node);
    const effect = FUNCTIONS.get(globalNameOf(callee));
    if (effect === "reads") return;
    if (!effect || position > 0) {
      if (args.some(ts.isSpreadElement)) return this.escape("passed", node, values);
      return this.pass(callee, position, node, values);
    }
    if (effect === "changes") return this.escape("changed", node, values);
    if (effect === "map")
      return this.escape("passed", node, this.inside.items(node, this.inside.items(node, values)));
    const parts = effect === "items" ? this.inside.items(node, values) : this.inside.properties(node, values);
    if (effect === "items" && args[1]) this.pass(args[1], 0, node, parts);
    this.followContainer(call, effect === "entries" ? parts.map((part) => entry("", part)) : parts);
  }

  /** Follows values into a parameter of a function, if its source is at hand and gives each argument one name. */
  private pass(fn: ts.Expression, position: number, node: ts.Node, values: ValueSet): void {
    const source = functionNamedBy(fn);
    if (!source || ts.hasRestParameter(source) || syntax.findWord("arguments", source))
      return this.escape("passed", node, values);
    const parameter = syntax.parametersOf(source)[position];
    if (parameter) this.bind(parameter.name, values);
  }

  /** Only a function's own variable can be followed. One of a module or a namespace may be read from anywhere. */
  private assign(target: ts.ForInitializer, node: ts.Node, values: ValueSet): void {
    if (ts.isVariableDeclarationList(target)) return this.bind(target.declarations[0]!.name, values);
    const binding = ts.isIdentifier(target) ? bindingOf(target) : undefined;
    if (binding && ts.findAncestor(binding.scope, ts.isFunctionLike))
      this.followVariable(binding.name, values);
    else this.escape("passed", node, values);
  }

  /** A name that is declared with these values, or a pattern that takes them apart. */
  private bind(name: ts.BindingName, values: ValueSet): void {
    if (ts.isIdentifier(name)) return this.followVariable(name, values);
    const isArray = ts.isArrayBindingPattern(name);
    name.elements.forEach((element, index) => {
      if (ts.isOmittedExpression(element)) return;
      const { dotDotDotToken: isRest, propertyName = element.name } = element;
      const key = isArray ? String(index) : ts.isIdentifier(propertyName) ? propertyName.text : undefined;
      const at = isRest ? undefined : key;
      const parts = isArray ? this.inside.items(name, values, at) : this.inside.properties(name, values, at);
      this.bind(element.name, isRest ? [new Container(parts, isArray ? "plain" : "withMethods")] : parts);
    });
  }

  private followVariable(name: ts.Identifier, values: ValueSet): void {
    this.followEach(name, mentionsOf(bindingOf(name)!), values);
  }

  /** Follows each use of a variable or a function. If that leads back to it with other values, those escape. */
  private followEach(source: ts.Node, uses: readonly ts.Node[], values: ValueSet): void {
    const earlier = this.following.get(source);
    const others = earlier && values.filter((each) => !earlier.includes(each));
    if (others) return this.escape("passed", source, others);
    this.following.set(source, values);
    for (const use of uses) this.follow(use, values);
    this.following.delete(source);
  }

  private escape(how: Escape["how"], node: ts.Node, all: ValueSet): void {
    // To hand on a container hands on what it holds, but to change or compare one does nothing to that.
    const reached = handsOn(how) ? all.flatMap(unpack) : all.filter((each) => !(each instanceof Container));
    const values = this.thatMatter(reached);
    if (values.length > 0) this.escapes.push({ how, node, values });
  }

  /** Those that could be told from a copy, or are containers. */
  private thatMatter(values: ValueSet): ValueSet {
    const { recorder } = this;
    return [...new Set(values)].filter((each) => hasIdentity(each, recorder) || isPlainCode(each, recorder));
  }
}

/** Whether only an expression's truth, type or text is used, if anything. */
function isOnlyTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  if (ts.isTemplateSpan(parent)) return !isCustomTagged(parent.parent.parent);
  const statements = [ts.isExpressionStatement, ts.isIfStatement, ts.isWhileStatement, ts.isForInStatement];
  return [...statements, ts.isPrefixUnaryExpression, ts.isTypeOfExpression].some((is) => is(parent));
}
