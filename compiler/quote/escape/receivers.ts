// Where a method can get at its receiver: the object that it is called on.
import { types } from "node:util";
import { ts } from "ts-morph";
import { isObject, ownProperties } from "../../load/heap.js";
import type { Recorder } from "../../load/recorder.js";
import { bindingOf } from "../../load/scopes.js";
import { accessOf, findNodes, isReference, isStatic, isThis, isType, walk } from "../../load/syntax.js";
import { isPlainData } from "./identity.js";

/** The members of a class that may have this key. Any other value has none. */
export function membersAt(value: unknown, key: unknown, recorder: Recorder): ts.Node[] {
  const members: readonly ts.ClassElement[] = recorder.classOf(value)?.members ?? [];
  return members.filter(({ name }) => name && (ts.isComputedPropertyName(name) || name.text === key));
}

/** The syntax of a function, if it may use its receiver. */
export function syntaxOfMethod(method: unknown, recorder: Recorder): ts.Node[] {
  const member = recorder.members.get(method as object);
  if (member) return membersAt(member.owner, member.key, recorder);
  const literal = recorder.closureOf(method)?.literal;
  return literal?.usesReceiver ? [literal.node] : [];
}

/** The syntax of the methods that an object has or inherits under a key, if their source shows all that they do. */
export function inheritedMethods(owner: object, key: string, recorder: Recorder): ts.Node[] | undefined {
  const chainOf = (each: object | null): object[] =>
    each && each !== Object.prototype ? [each, ...chainOf(Object.getPrototypeOf(each))] : [];
  const properties = chainOf(owner).flatMap(ownProperties);
  const methods = properties.flatMap(([name, { value }]) => (name === key ? [value] : []));
  const hasSource = (method: unknown): boolean =>
    recorder.members.has(method as object) || recorder.closureOf(method) !== undefined;
  // A getter would hide what a method reads from its receiver.
  if (methods.length === 0 || !methods.every(hasSource) || properties.some(([, { get }]) => get))
    return undefined;
  return methods.flatMap((method) => syntaxOfMethod(method, recorder));
}

/** The methods that have been entered with each receiver, so that recursion ends. */
export type Entered = Map<unknown, readonly ts.Node[]>;

/** Those of some methods that have not yet been entered with this receiver. They now count as entered. */
export function enterOnce(entered: Entered, receiver: unknown, methods: readonly ts.Node[]): ts.Node[] {
  const earlier = entered.get(receiver) ?? [];
  const fresh = methods.filter((each) => !earlier.includes(each));
  entered.set(receiver, [...earlier, ...fresh]);
  return fresh;
}

/** Each `this` and `super` in a method. */
export const thisMentionsIn = (method: ts.Node): ts.Node[] =>
  findNodes(method, (node): node is ts.ThisExpression | ts.SuperExpression => isThis(node));

/** The expressions in a method that give its receiver, or in a member of a class that give the class. */
export function selfMentionsIn(method: ts.Node): ts.Node[] {
  const isMember = ts.isClassLike(method.parent);
  const mentions: ts.Node[] = [];
  walk(method, (node) => {
    if (isThis(node) && (!isMember || isStatic(method))) mentions.push(node);
    else if (isThis(node) && accessOf(node)?.key === "constructor") mentions.push(accessOf(node)!.node);
    const isOwnName = isMember && isReference(node) && bindingOf(node)?.scope === method.parent;
    if (isOwnName || (ts.isMetaProperty(node) && node.name.text === "target")) mentions.push(node);
    return !isType(node);
  });
  return mentions;
}

/** Whether an object may inherit a method under this key. Those that every object has only read it. */
export function inheritsUnknown(owner: object, key: string | symbol): boolean {
  const isDate = types.isDate(owner) && Object.getPrototypeOf(owner) === Date.prototype;
  if (isDate && typeof key === "string") return key.startsWith("set");
  const onlyReads = key in Object.prototype && key !== "valueOf";
  return !isPlainData(owner) || (key in owner && !onlyReads);
}

/** Whether a method could find anything to change in its receiver. */
export function hasState(value: unknown): boolean {
  if (!isObject(value)) return false;
  const isData = (part: unknown): boolean => typeof part !== "function" && !types.isRegExp(part);
  const isInstance = typeof value !== "function" && Object.getPrototypeOf(value) !== Object.prototype;
  return isInstance || ownProperties(value).some(([, each]) => each.enumerable && isData(each.value));
}
