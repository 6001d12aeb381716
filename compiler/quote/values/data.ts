// Code that rebuilds a value as it was once its module had loaded.
import { types } from "node:util";
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { globalPath } from "../../load/globals.js";
import { entriesOf, ownProperties } from "../../load/heap.js";
import type { Exports, Recorder } from "../../load/recorder.js";
import { accessText, keyText, listText } from "./primitives.js";

/** Gives the code for a part of a value. */
export type Code = (part: unknown) => string;

/** How to make a value. Its parts are whatever it asks `code` for. */
export interface Recipe {
  /** The value before it is filled, which is how a cycle starts. */
  create(code: Code): string;
  fill?(self: string, code: Code): string[];
  /** For a function that is used as a value: `text` as it must be written to be put in `variable`. */
  named?(text: string, variable: string): string;
  /** What declares it, if not `const`. */
  readonly keyword?: "let";
  /** Both in one expression. */
  readonly literal?: ((code: Code) => string) | undefined;
}

/** Thrown with a description of what cannot be written as code. */
export class Uncopyable extends Error {}

/** A key and its descriptor. */
export type Property = [string | symbol, PropertyDescriptor];

/** The recipe for a value that one expression makes whole. */
export const expression = (text: (code: Code) => string): Recipe => ({ create: text, literal: text });

/** Entries as the properties that an object literal would make. */
export function plainProperties(entries: readonly [string, unknown][]): Property[] {
  return entries.map(([key, value]) => [
    key,
    { value, writable: true, enumerable: true, configurable: true },
  ]);
}

/** What the language keeps in an object apart from its properties. */
interface Base extends Recipe {
  readonly prototype: object;
  /** The own keys that it comes with. */
  readonly keys?: readonly string[];
}

/** The recipe for an object that is not a function. Throws `Uncopyable` if it has hidden state. */
export function dataRecipe(value: object, recorder: Recorder, given?: Property[]): Recipe {
  if (types.isProxy(value)) throw new Uncopyable("a Proxy");
  const base = baseOf(value);
  const prototype = Object.getPrototypeOf(value) as object | null;
  checkAncestors(value, base, recorder);
  const own = recorder.namespaces.has(value)
    ? plainProperties(entriesOf(value as Exports))
    : ownProperties(value);
  const properties = given ?? own.filter(([key]) => !base?.keys?.includes(key as string));

  const lock = lockOf(value);
  const isUsual = prototype === (base?.prototype ?? Object.prototype);
  const inherit = (text: string, code: Code): string =>
    isUsual ? text : `Object.setPrototypeOf(${text}, ${code(prototype)})`;
  const record = (entries: readonly Property[], code: Code): string =>
    listText("{", [
      ...(isUsual ? [] : [`__proto__: ${code(prototype)}`]),
      ...entries.map(([key, { value }]) => `${keyText(key, code)}: ${code(value)}`),
    ]);

  let whole: Recipe["literal"];
  if (!properties.every(([, property]) => isPlain(property, lock))) whole = undefined;
  else if (!base) whole = (code) => record(properties, code);
  else if (isDense(value, properties)) whole = (code) => inherit(listText("[", value.map(code)), code);
  else if (properties.length === 0 && base.literal) whole = (code) => inherit(base.literal!(code), code);

  return {
    create: (code) => (base ? inherit(base.create(code), code) : record([], code)),
    fill: (self, code) => [
      ...(base?.fill?.(self, code) ?? []),
      ...setProperties(value, properties, self, code),
    ],
    literal: whole && lock ? (code) => `Object.${lock}(${whole(code)})` : whole,
  };
}

function isDense(value: object, properties: readonly Property[]): value is unknown[] {
  const { length } = properties;
  return (
    Array.isArray(value) &&
    value.length === length &&
    (length === 0 || properties[length - 1]![0] === String(length - 1))
  );
}

function lockOf(value: object): "freeze" | "seal" | "preventExtensions" | undefined {
  if (Object.isExtensible(value)) return undefined;
  return Object.isFrozen(value) ? "freeze" : Object.isSealed(value) ? "seal" : "preventExtensions";
}

function isPlain(
  { writable, enumerable, configurable }: PropertyDescriptor,
  lock: ReturnType<typeof lockOf>,
): boolean {
  if (writable === undefined || !enumerable) return false;
  return lock === "freeze" || (writable && (configurable === true || lock === "seal"));
}

/** Statements that give `self` these properties of `value`, and lock it if that is locked. */
export function setProperties(
  value: object,
  properties: readonly Property[],
  self: string,
  code: Code,
): string[] {
  const lock = lockOf(value);
  const statements = properties.map(([key, property]) => {
    // An assignment could run into a setter or a read-only property.
    const isInherited = key in (Object.getPrototypeOf(value) ?? {});
    if (isPlain(property, lock) && !isInherited)
      return `${self}${accessText(key, code)} = ${code(property.value)};`;
    const fields = Object.entries(property).flatMap(([name, field]) =>
      field === undefined ? [] : [`${name}: ${code(field)}`],
    );
    return `Object.defineProperty(${self}, ${code(key)}, { ${fields.join(", ")} });`;
  });
  return lock ? [...statements, `Object.${lock}(${self});`] : statements;
}

function baseOf(value: object): Base | undefined {
  const simple = (prototype: object, text: (code: Code) => string, ...keys: string[]): Base => ({
    ...expression(text),
    prototype,
    keys,
  });
  if (Array.isArray(value))
    return { prototype: Array.prototype, keys: ["length"], create: () => `new Array(${value.length})` };
  if (types.isMap(value)) return collection("Map", [...Map.prototype.entries.call(value)]);
  if (types.isSet(value))
    return collection(
      "Set",
      [...Set.prototype.values.call(value)].map((item) => [item]),
    );
  if (types.isRegExp(value))
    return simple(
      RegExp.prototype,
      (code) => `new RegExp(${code(value.source)}, "${value.flags}")`,
      "lastIndex",
    );
  if (types.isDate(value)) return simple(Date.prototype, () => `new Date(${value.getTime()})`);
  if (types.isNativeError(value)) {
    // Its stack would put this machine's paths in the output.
    return simple(Error.prototype, () => "new Error()", "stack");
  }
  if (types.isArrayBuffer(value))
    return simple(ArrayBuffer.prototype, () => bytesText(new Uint8Array(value)));
  // A Buffer is often a window on a pool that holds other things.
  if (Buffer.isBuffer(value))
    return simple(Buffer.prototype, () => `Buffer.from("${value.toString("base64")}", "base64")`);
  if (ArrayBuffer.isView(value)) {
    const kind = Reflect.get(value, Symbol.toStringTag) as "Uint8Array";
    const length = types.isTypedArray(value) ? value.length : value.byteLength;
    const window = value.byteLength < value.buffer.byteLength ? `, ${value.byteOffset}, ${length}` : "";
    return simple(globalThis[kind].prototype, (code) => `new ${kind}(${code(value.buffer)}${window})`);
  }
  return undefined;
}

/** Each of `entries` is a key and its value, or an item alone. */
function collection(kind: "Map" | "Set", entries: readonly unknown[][]): Base {
  const [method, typeArguments] = kind === "Map" ? ["set", "any, any"] : ["add", "any"];
  const create = (): string => `new ${kind}()`;
  const items = (code: Code): string[] =>
    entries.map((entry) => (kind === "Map" ? listText("[", entry.map(code)) : code(entry[0])));
  return {
    prototype: globalThis[kind].prototype,
    create,
    fill: (self, code) =>
      entries.map((args) => `${kind}.prototype.${method}.call(${[self, ...args.map(code)].join(", ")});`),
    literal: (code) =>
      entries.length > 0 ? `new ${kind}<${typeArguments}>(${listText("[", items(code))})` : create(),
  };
}

function bytesText(bytes: Uint8Array): string {
  if (bytes.every((byte) => byte === 0)) return `new ArrayBuffer(${bytes.length})`;
  return `new Uint8Array(${listText("[", Array.from(bytes, String))}).buffer`;
}

/** Refuses an object that has state beyond its properties. */
function checkAncestors(value: object, base: Base | undefined, recorder: Recorder): void {
  for (let ancestor = Object.getPrototypeOf(value); ancestor; ancestor = Object.getPrototypeOf(ancestor)) {
    if (globalPath(ancestor) && (base || ancestor === Object.prototype)) return;
    const constructor: unknown = Object.getOwnPropertyDescriptor(ancestor, "constructor")?.value;
    if (typeof constructor !== "function") continue;
    const closure = recorder.closures.get(constructor);
    if (!closure) throw new Uncopyable(`an instance of ${constructor.name}`);
    const { node } = closure.literal;
    const hasPrivate =
      ts.isClassLike(node) && node.members.some(({ name }) => name && ts.isPrivateIdentifier(name));
    if (hasPrivate || isKeyOfWeakTable(value, constructor, recorder)) {
      throw new Uncopyable(`an instance of ${constructor.name}, which has private fields`);
    }
  }
}

/** A WeakMap is how private fields are written for older engines. */
function isKeyOfWeakTable(value: object, constructor: object, recorder: Recorder): boolean {
  const variables = postorder<unknown>([constructor], (each) => [
    ...(recorder.closures
      .get(each as object)
      ?.read()
      .values() ?? []),
  ]);
  return variables.some((each) => (types.isWeakMap(each) || types.isWeakSet(each)) && each.has(value));
}
