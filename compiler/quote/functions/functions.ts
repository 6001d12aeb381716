// Code that rebuilds a function or a class, with whatever was put on it after it was made.
import { ts } from "ts-morph";
import { stringLiteral } from "../../string-literal.js";
import { isObject, ownProperties } from "../../load/heap.js";
import { libraryPath } from "../../load/library.js";
import type { Closure, Recorder } from "../../load/recorder.js";
import { setProperties, Uncopyable, type Code, type Property, type Recipe } from "../values/data.js";
import type { Edit } from "./edits.js";
import { accessText } from "../values/primitives.js";
import { classText, functionText, isStaticSetup } from "./source.js";

/** The edits that put each captured variable's new name in a closure's text. */
type Substitutions = (closure: Closure, eagerly: Code) => Edit[];

/** The recipe for a function. Throws `Uncopyable` if it has no source. */
export function functionRecipe(fn: object, recorder: Recorder, substitutions: Substitutions): Recipe {
  const closure = recorder.closures.get(fn);
  if (closure) {
    const named = (text: string, variable: string): string => keepName(fn, closure, text, variable);
    return { ...closureRecipe(fn, closure, recorder, substitutions), named };
  }

  const [target, ...args] = recorder.bound.get(fn) ?? [];
  if (target) {
    return {
      create: (code) => `${code(target)}.bind(${args.map(code).join(", ")})`,
      fill: (self, code) => setProperties(fn, addedProperties(fn, recorder), self, code),
    };
  }
  const { owner, key } = recorder.members.get(fn) ?? {};
  if (owner && Object.getOwnPropertyDescriptor(owner, key!)?.value === fn) {
    return { create: (code) => code(owner) + accessText(key, code) };
  }
  throw new Uncopyable("a function whose source cannot be found");
}

/** The constructor that was made with this object as its prototype. */
export function constructorOf(value: object, recorder: Recorder): object | undefined {
  const constructor: unknown = ownProperties(value).find(([key]) => key === "constructor")?.[1].value;
  return isObject(constructor) && recorder.closures.get(constructor)?.prototype === value
    ? constructor
    : undefined;
}

/** A function takes the name of its variable, and a bundler may rename one whose own name is taken. */
function keepName(fn: object, { literal: { node }, file }: Closure, text: string, variable: string): string {
  const { value: name, writable } = Object.getOwnPropertyDescriptor(fn, "name") ?? {};
  const written = ts.isClassLike(node) || ts.isFunctionExpression(node) ? node.name?.text : undefined;
  const isKept = name === variable && name === (written ?? variable);
  // A static member called `name` is copied as the others are.
  if (isKept || typeof name !== "string" || writable || libraryPath(file)) return text;
  return `/* @__PURE__ */ Object.defineProperty(${text}, "name", { value: ${stringLiteral(name)} })`;
}

function closureRecipe(
  fn: object,
  closure: Closure,
  recorder: Recorder,
  substitutions: Substitutions,
): Recipe {
  const { literal, prototype } = closure;
  const { node } = literal;
  const fill = (self: string, code: Code): string[] => {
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
  if (!ts.isClassLike(node))
    return { create: (code) => functionText(literal, substitutions(closure, code)), fill };

  if (
    node.members.some((member) => isStaticSetup(member) && member.name && ts.isPrivateIdentifier(member.name))
  ) {
    throw new Uncopyable("a class with a private static field");
  }
  const isDerived = node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const parent: unknown = Object.getPrototypeOf(prototype) && Object.getPrototypeOf(fn);
  return {
    create: (code) => classText(literal, substitutions(closure, code), isDerived ? code(parent) : undefined),
    fill,
  };
}

/** The own properties of a function or a prototype that its source does not make. */
export function addedProperties(object: object, recorder: Recorder): Property[] {
  return ownProperties(object).filter(([key, { value, get, set, writable }]) => {
    if ((key === "name" || key === "length") && writable === false) return false;
    if (key === "prototype" && value === recorder.closures.get(object)?.prototype) return false;
    if (key === "constructor" && constructorOf(object, recorder)) return false;
    const member = recorder.members.get(value ?? get ?? set);
    return member?.owner !== object || member.key !== key;
  });
}
