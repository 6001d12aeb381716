// Where a method can get at the object that it is called on.
import { types } from "node:util";
import { ts } from "ts-morph";
import { isObject, ownProperties } from "../../load/heap.js";
import type { Recorder } from "../../load/recorder.js";
import { bindingOf } from "../../load/scopes.js";
import { accessOf, hasModifier, isReference, isType, walk } from "../../load/syntax.js";
import { isPlainData } from "./identity.js";

/** The syntax of a function that may use its receiver. Of a class's members, that is each that may have its key. */
export function sourcesOf(method: object, recorder: Recorder): ts.Node[] {
  const member = recorder.members.get(method);
  if (member) return membersOf(member.owner, recorder)?.filter((each) => mayBeNamed(each, member.key)) ?? [];
  const literal = recorder.closures.get(method)?.literal;
  return literal?.usesReceiver ? [literal.node] : [];
}

/** The members of a value that is a class. */
export function membersOf(value: unknown, { closures }: Recorder): readonly ts.ClassElement[] | undefined {
  const node = closures.get(value as object)?.literal.node;
  return node && ts.isClassLike(node) ? node.members : undefined;
}

export function mayBeNamed({ name }: ts.ClassElement, key: string | symbol | undefined): boolean {
  return name !== undefined && (ts.isComputedPropertyName(name) || name.text === key);
}

/** Whether a member belongs to the instances of its class. */
export function isOfInstances(member: ts.Node): boolean {
  const isStatic =
    hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
  return ts.isClassLike(member.parent) && !isStatic;
}

export const isThis = ({ kind }: ts.Node): boolean =>
  kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword;

/** The expressions in a method that give its receiver, or in a member of a class that give the class. */
export function selfMentionsIn(source: ts.Node): ts.Node[] {
  const mentions: ts.Node[] = [];
  walk(source, (node) => {
    if (isThis(node)) {
      if (!isOfInstances(source)) mentions.push(node);
      else if (accessOf(node)?.key === "constructor") mentions.push(accessOf(node)!.node);
    }
    const isOwnName =
      isReference(node) && ts.isClassLike(source.parent) && bindingOf(node)?.scope === source.parent;
    if (isOwnName || (ts.isMetaProperty(node) && node.name.text === "target")) mentions.push(node);
    return !isType(node);
  });
  return mentions;
}

/** Whether an object may inherit a method under this key. Those that every object has only read it. */
export function inheritsUnknown(owner: object, key: string | symbol): boolean {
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
