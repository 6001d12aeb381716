// Follows a value from one mention of it, through accesses, local variables and helpers, to where it ends up.
import { types } from "node:util";
import { ts } from "ts-morph";
import { isObject, ownProperties } from "../../load/heap.js";
import { bindingOf } from "../../load/scopes.js";
import { isCalled, isReference, isWritten, walk, withWrappers } from "../../load/syntax.js";
import { accessOf } from "./captures.js";

/** A place where more is done with some values than to call them, match with them or look into them. */
export interface Exit {
  /** `passed` is anywhere that cannot be followed. */
  readonly how: "changed" | "compared" | "returned" | "passed";
  readonly node: ts.Node;
  readonly values: readonly unknown[];
}

/** Every exit of an expression that has this value. */
export function exitsOf(expression: ts.Node, value: unknown): Exit[] {
  return new Flow().follow(expression, [value]);
}

/** The last name in what a call calls. */
export function calleeName({ expression }: ts.CallExpression | ts.NewExpression): string {
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text;
  return ts.isIdentifier(expression) ? expression.text : "";
}

/** Built-in methods that call a function with each item. */
const VISITS = /^(every|filter|find\w*|flatMap|forEach|map|reduce\w*|some|sort|toSorted)$/;
/** Others that only call a function, or match with a pattern. */
const APPLIES = /^(from|match|matchAll|replace|replaceAll|search|split|RegExp)$/;
const CHANGES = /^(add|clear|copyWithin|delete|fill|pop|push|reverse|set|shift|sort|splice|unshift)$/;
const SEARCHES = /^(get|has|includes|indexOf|lastIndexOf)$/;
const GIVES_ITEM = /^(at|find|findLast|get|pop|shift)$/;
const GIVES_ITEMS = /^(concat|filter|flat|reverse|slice|sort|splice|toReversed|toSorted|values)$/;

/** An array or object that the code makes, and that may have these values under any key. */
class Holder {
  readonly values: readonly unknown[];

  constructor(values: readonly unknown[]) {
    this.values = values;
  }
}

class Flow {
  /** The variables that are being followed, so that recursion ends. */
  private readonly open = new Map<ts.Identifier, readonly unknown[]>();

  follow(expression: ts.Node, all: readonly unknown[]): Exit[] {
    const values = [...new Set(all)].filter((each) => isObject(each) || typeof each === "symbol");
    const node = withWrappers(expression);
    const { parent } = node;
    if (values.length === 0 || isCalled(node) || isTested(node)) return [];
    const access = accessOf(node);
    if (access) return this.access(access.node, access.key, values);
    if (ts.isElementAccessExpression(parent)) return exit("compared", node, values);
    if (ts.isConditionalExpression(parent)) return this.follow(parent, values);
    if (ts.isBinaryExpression(parent)) return this.operand(parent, node, values);
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent))
      return this.bind(parent.name, values);
    if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      return this.bind(parent.initializer.declarations[0]!.name, values.flatMap(itemsOf));
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return this.argument(parent, node, values);
    if (ts.isSpreadElement(parent)) return this.follow(parent, values.flatMap(itemsOf));
    if (ts.isSpreadAssignment(parent)) return this.follow(parent.parent, [new Holder(partsAt(values))]);
    if (ts.isArrayLiteralExpression(parent)) return this.follow(parent, [new Holder(values)]);
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      return this.follow(parent.parent, [new Holder(values)]);
    return exit(
      ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? "returned" : "passed",
      node,
      values,
    );
  }

  private access(node: ts.Node, key: string | undefined, owners: readonly unknown[]): Exit[] {
    if (isWritten(node)) return exit("changed", node, owners);
    if (!isCalled(node)) return this.follow(node, partsAt(owners, key));
    const call = withWrappers(node).parent;
    if (key === undefined || !ts.isCallExpression(call) || !owners.every(isCollection))
      return exit("changed", node, owners.filter(hasState));

    const items = owners.flatMap((each) => (types.isMap(each) ? [...each.values()] : itemsOf(each)));
    const keys = owners.flatMap((each) => (types.isMap(each) ? [...each.keys()] : itemsOf(each)));
    const exits = [
      ...(CHANGES.test(key) ? exit("changed", node, owners) : []),
      ...(SEARCHES.test(key) ? exit("compared", node, keys) : []),
      ...(VISITS.test(key) ? this.visit(call, key, items, keys) : []),
    ];
    if (GIVES_ITEM.test(key)) return [...exits, ...this.follow(call, items)];
    if (GIVES_ITEMS.test(key)) return [...exits, ...this.follow(call, [new Holder(items)])];
    if (key === "keys") return this.follow(call, [new Holder(keys)]);
    if (key === "entries") return this.follow(call, [new Holder(items.map((item, i) => [keys[i], item]))]);
    return exits;
  }

  private visit(call: ts.CallExpression, method: string, items: unknown[], keys: unknown[]): Exit[] {
    const [callback] = call.arguments;
    if (!callback) return [];
    if (/^reduce|sort/i.test(method)) return [0, 1].flatMap((i) => this.pass(callback, i, call, items));
    const ownKeys = keys.filter((key, i) => key !== items[i]);
    return [...this.pass(callback, 0, call, items), ...this.pass(callback, 1, call, ownKeys)];
  }

  private operand(binary: ts.BinaryExpression, node: ts.Node, values: readonly unknown[]): Exit[] {
    const operator = binary.operatorToken.getText();
    const other = binary.left === node ? binary.right : binary.left;
    if (/^(&&|\|\||\?\?|,)$/.test(operator)) return this.follow(binary, values);
    if (/^(&&|\|\||\?\?)?=$/.test(operator)) {
      const { left } = binary;
      const variable = ts.isIdentifier(left) ? bindingOf(left) : undefined;
      if (!variable || ts.isSourceFile(variable.scope)) return exit("passed", node, values);
      return left === node ? [] : [...this.bind(variable.name, values), ...this.follow(binary, values)];
    }
    if (operator === "instanceof") return other === binary.left ? exit("compared", node, values) : [];
    const isComparison = /^[!=]==?$/.test(operator) && !/^(undefined|null)$/.test(other.getText());
    return isComparison ? exit("compared", node, values) : [];
  }

  private argument(
    call: ts.CallExpression | ts.NewExpression,
    node: ts.Node,
    values: readonly unknown[],
  ): Exit[] {
    // An instance leads back to its class.
    if (call.expression === node)
      return this.follow(call, [new Holder(values)]).filter(
        ({ how, node }) => how === "returned" && !accessOf(node),
      );
    const [callee, name] = [call.expression.getText(), calleeName(call)];
    const isBuiltIn = ts.isPropertyAccessExpression(call.expression) || callee === "RegExp";
    if (isBuiltIn && (VISITS.test(name) || APPLIES.test(name)) && values.every(isCode)) return [];
    if (/^(Object\.(keys|hasOwn)|Array\.isArray|JSON\.stringify|String|Boolean)$/.test(callee)) return [];
    if (callee === "Object.values") return this.follow(call, [new Holder(partsAt(values))]);
    if (callee === "Object.entries")
      return this.follow(call, [new Holder(partsAt(values).map((part) => ["", part]))]);
    if (/^(Array\.from|Set)$/.test(callee) && call.arguments!.length === 1)
      return this.follow(call, [new Holder(values.flatMap(itemsOf))]);
    const position = call.arguments!.indexOf(node as ts.Expression);
    if (/^(Object|Reflect)\.(assign|define|delete|set)/.test(callee) && position === 0)
      return exit("changed", node, values);
    if (call.arguments!.some(ts.isSpreadElement)) return exit("passed", node, values);
    return this.pass(call.expression, position, node, values);
  }

  /** Follows values into a parameter of a function, if its source is at hand. */
  private pass(fn: ts.Expression, position: number, node: ts.Node, values: readonly unknown[]): Exit[] {
    const parameters = sourceOf(fn)?.parameters.filter(({ name }) => name.getText() !== "this");
    if (!parameters || parameters.some(({ dotDotDotToken }) => dotDotDotToken))
      return exit("passed", node, values);
    return parameters[position] ? this.bind(parameters[position].name, values) : [];
  }

  private bind(name: ts.BindingName, values: readonly unknown[]): Exit[] {
    if (ts.isIdentifier(name)) return this.variable(name, values);
    return name.elements.flatMap((element, i) => {
      if (ts.isOmittedExpression(element)) return [];
      const property = element.propertyName ?? element.name;
      const key = ts.isArrayBindingPattern(name)
        ? `${i}`
        : ts.isIdentifier(property)
          ? property.text
          : undefined;
      const parts = element.dotDotDotToken ? [new Holder(partsAt(values))] : partsAt(values, key);
      return this.bind(element.name, parts);
    });
  }

  private variable(name: ts.Identifier, values: readonly unknown[]): Exit[] {
    const known = this.open.get(name);
    if (known)
      return exit(
        "passed",
        name,
        values.filter((each) => !known.includes(each)),
      );
    this.open.set(name, values);
    const exits = mentionsOf(name).flatMap((mention) => this.follow(mention, values));
    this.open.delete(name);
    return exits;
  }
}

function exit(how: Exit["how"], node: ts.Node, all: readonly unknown[]): Exit[] {
  // To change or compare a holder does nothing to what it holds.
  const opens = how === "returned" || how === "passed";
  const unwrap = (value: unknown): unknown[] =>
    value instanceof Holder ? (opens ? value.values.flatMap(unwrap) : []) : [value];
  const values = all.flatMap(unwrap).filter((each) => isObject(each) || typeof each === "symbol");
  return values.length > 0 ? [{ how, node, values }] : [];
}

/** Whether only an expression's truth, type or text is used, if anything. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  return [
    ts.isExpressionStatement,
    ts.isIfStatement,
    ts.isWhileStatement,
    ts.isForInStatement,
    ts.isPrefixUnaryExpression,
    ts.isTypeOfExpression,
    ts.isTemplateSpan,
  ].some((is) => is(parent));
}

const isCode = (value: unknown): boolean => typeof value === "function" || types.isRegExp(value);

const isCollection = (value: unknown): boolean =>
  value instanceof Holder ||
  (isObject(value) &&
    !types.isProxy(value) &&
    [Array.prototype, Map.prototype, Set.prototype].includes(Object.getPrototypeOf(value)));

/** Whether a method could find anything to change in its receiver. */
function hasState(value: unknown): boolean {
  if (!isObject(value) || types.isRegExp(value)) return false;
  const isInstance = typeof value !== "function" && Object.getPrototypeOf(value) !== Object.prototype;
  return isInstance || ownProperties(value).some(([, each]) => each.enumerable && !isCode(each.value));
}

/** What some values have under a key, or under any key. */
function partsAt(owners: readonly unknown[], key?: string): unknown[] {
  return owners.filter(isObject).flatMap((owner) => {
    if (owner instanceof Holder) return key === "length" ? [] : owner.values;
    return ownProperties(owner).flatMap(([name, { value }]) => ((key ?? name) === name ? [value] : []));
  });
}

/** What a loop over a value gives. */
function itemsOf(value: unknown): unknown[] {
  return types.isMap(value) || types.isSet(value) ? [...value] : partsAt([value]);
}

/** The function that an expression spells out, or names in its own file. */
function sourceOf(node: ts.Node | undefined): ts.SignatureDeclaration | undefined {
  if (!node || ts.isFunctionLike(node)) return node;
  if (!ts.isIdentifier(node)) return undefined;
  const declaration = bindingOf(node)?.name.parent;
  const isVariable = declaration && ts.isVariableDeclaration(declaration);
  const fn = isVariable ? declaration.initializer : declaration;
  return fn && ts.isFunctionLike(fn) ? fn : undefined;
}

const mentions = new WeakMap<ts.Identifier, ts.Identifier[]>();

function mentionsOf(name: ts.Identifier): ts.Identifier[] {
  if (!mentions.has(name)) {
    const binding = bindingOf(name)!;
    const found: ts.Identifier[] = [];
    walk(binding.scope, (node) => {
      if (isReference(node) && node.text === name.text && bindingOf(node) === binding) found.push(node);
      return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
    });
    mentions.set(name, found);
  }
  return mentions.get(name)!;
}
