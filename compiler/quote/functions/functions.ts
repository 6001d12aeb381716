// Code that rebuilds a function or a class, with whatever was put on it after it was made.
import { ts } from "ts-morph";
import { isObject, ownProperties } from "../../load/heap.js";
import type { Closure, Recorder } from "../../load/recorder.js";
import { computedKeysOf } from "../../load/syntax.js";
import { stringLiteral } from "../../string-literal.js";
import {
  hasPrivateName,
  setProperties,
  Uncopyable,
  type CodeOf,
  type Property,
  type Recipe,
} from "../values/data.js";
import { accessText } from "../values/primitives.js";
import { replace, type Edit } from "./edits.js";
import { classText, functionText, isStaticSetup } from "./source.js";

/** The recipe for a function or a class from its source. `edits` put in the new name of each variable that it uses. */
export function closureRecipe(fn: object, recorder: Recorder, edits: () => Edit[]): Recipe {
  const closure = recorder.closureOf(fn)!;
  const { literal, prototype } = closure;
  const { node } = literal;
  if (ts.isClassLike(node) && node.members.filter(isStaticSetup).some(hasPrivateName))
    throw new Uncopyable("a class with a private static field");

  const create = (code: CodeOf): string => {
    if (!ts.isClassLike(node)) return functionText(literal, edits());
    const isDerived = node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const parent: unknown = Object.getPrototypeOf(prototype) && Object.getPrototypeOf(fn);
    // To work a key out again could give another one, or repeat an effect.
    const keys = computedKeysOf(node).map((key, i) => replace(key, code(recorder.computedKeys.get(fn)![i])));
    return classText(literal, [...keys, ...edits()], isDerived ? code(parent) : undefined);
  };
  const fill = (self: string, code: CodeOf): string[] => {
    const statements = setProperties(fn, addedProperties(fn, recorder), self, code);
    if (!isObject(prototype) || prototype !== Reflect.get(fn, "prototype")) return statements;
    const parent: unknown = Object.getPrototypeOf(prototype);
    const isRelinked = !ts.isClassLike(node) && !node.asteriskToken && parent !== Object.prototype;
    return [
      ...(isRelinked ? [`Object.setPrototypeOf(${self}.prototype, ${code(parent)});`] : []),
      ...setProperties(prototype, addedProperties(prototype, recorder), `${self}.prototype`, code),
      ...statements,
    ];
  };
  return { create, fill, keepName: (text, variable) => keepName(fn, closure, text, variable) };
}

/** A function takes the name of its variable, and a bundler may rename one whose own name is taken. */
function keepName(
  fn: object,
  { literal: { node }, isUsers }: Closure,
  text: string,
  variable: string,
): string {
  const { value: name, writable } = Object.getOwnPropertyDescriptor(fn, "name") ?? {};
  const written = ts.isClassLike(node) || ts.isFunctionExpression(node) ? node.name?.text : undefined;
  const isKept = name === variable && name === (written ?? variable);
  // A static member called `name` is copied as the others are.
  if (isKept || typeof name !== "string" || writable || !isUsers) return text;
  return `/* @__PURE__ */ Object.defineProperty(${text}, "name", { value: ${stringLiteral(name)} })`;
}

/** The recipe for a bound function, or a method of a class. Throws `Uncopyable` for any other function. */
export function methodRecipe(fn: object, recorder: Recorder): Recipe {
  const [target, ...args] = recorder.bound.get(fn) ?? [];
  if (target) {
    return {
      create: (code) => `${code(target)}.bind(${args.map(code).join(", ")})`,
      fill: (self, code) => setProperties(fn, addedProperties(fn, recorder), self, code),
    };
  }
  const { owner, key } = recorder.members.get(fn) ?? {};
  if (owner && Object.getOwnPropertyDescriptor(owner, key!)?.value === fn)
    return { create: (code) => code(owner) + accessText(key, code) };
  throw new Uncopyable("a function whose source cannot be found");
}

/** The constructor that was made with this object as its prototype. */
export function constructorOf(value: object, recorder: Recorder): unknown {
  const constructor: unknown = ownProperties(value).find(([key]) => key === "constructor")?.[1].value;
  return recorder.closureOf(constructor)?.prototype === value ? constructor : undefined;
}

/** The own properties of a function or a prototype that its source does not make. */
export function addedProperties(object: object, recorder: Recorder): Property[] {
  return ownProperties(object).filter(([key, { value, get, set, writable }]) => {
    if ((key === "name" || key === "length") && writable === false) return false;
    if (key === "prototype" && value === recorder.closureOf(object)?.prototype) return false;
    if (key === "constructor" && constructorOf(object, recorder)) return false;
    const member = recorder.members.get(value ?? get ?? set);
    return member?.owner !== object || member.key !== key;
  });
}
