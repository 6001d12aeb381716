// Code that rebuilds a value as it was once its module had loaded.
import { types } from "node:util";
import { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { globalPath } from "../../load/globals.js";
import { exportEntries, ownProperties } from "../../load/heap.js";
import type { Exports, Recorder } from "../../load/recorder.js";
import { accessText, keyText, listText } from "./primitives.js";

/** Gives the code for a part of a value. */
export type CodeOf = (part: unknown) => string;

/** How to make a value. Its parts are whatever it asks `code` for. */
export interface Recipe {
  /** The value before it is filled, which is how a cycle starts. */
  create(code: CodeOf): string;
  fill?(self: string, code: CodeOf): string[];
  /** For a function that is used as a value: `text` as it must be written to be put in `variable`. */
  keepName?(text: string, variable: string): string;
  /** What declares it, if not `const`. */
  readonly keyword?: "let";
  /** Both in one expression. */
  readonly literal?: ((code: CodeOf) => string) | undefined;
}

/** Thrown with a description of what cannot be written as code. */
export class Uncopyable extends Error {}

/** A key and its descriptor. */
export type Property = [string | symbol, PropertyDescriptor];

/** The recipe for a value that one expression makes whole. */
export const expression = (text: (code: CodeOf) => string): Recipe => ({ create: text, literal: text });

/** What the language keeps in an object apart from its properties. */
interface Base extends Recipe {
  readonly prototype: object;
  /** The own property that it comes with. */
  readonly key?: string | undefined;
}

/**
 * The recipe for an object that is not a function, with `fields` in place of its own properties if they are given.
 * Throws `Uncopyable` if it has hidden state.
 */
export function dataRecipe(value: object, recorder: Recorder, fields?: [string, unknown][]): Recipe {
  if (types.isProxy(value)) throw new Uncopyable("a Proxy");
  const base = baseOf(value);
  const prototype = Object.getPrototypeOf(value) as object | null;
  checkAncestors(value, base, recorder);
  // The exports of a module are getters, and their copies are plain properties.
  const entries = recorder.namespaces.has(value) ? exportEntries(value as Exports) : fields;
  const own = ownProperties(entries ? Object.fromEntries(entries) : value);
  const properties = own.filter(([key]) => key !== base?.key);

  const lock = lockOf(value);
  const isUsual = prototype === (base?.prototype ?? Object.prototype);
  const inherit = (text: string, code: CodeOf): string =>
    isUsual ? text : `Object.setPrototypeOf(${text}, ${code(prototype)})`;
  const record = (shown: readonly Property[], code: CodeOf): string =>
    listText("{", [
      ...(isUsual ? [] : [`__proto__: ${code(prototype)}`]),
      ...shown.map(([key, { value }]) => `${keyText(key, code)}: ${code(value)}`),
    ]);

  let whole: Recipe["literal"];
  if (!properties.every(([, property]) => isAssignable(property, lock))) whole = undefined;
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

/** Whether a value is an array with no holes and no other properties. */
function isDense(value: object, properties: readonly Property[]): value is unknown[] {
  const isItem = ([key]: Property, index: number): boolean => key === String(index);
  return Array.isArray(value) && value.length === properties.length && properties.every(isItem);
}

function lockOf(value: object): "freeze" | "seal" | "preventExtensions" | undefined {
  if (Object.isExtensible(value)) return undefined;
  return Object.isFrozen(value) ? "freeze" : Object.isSealed(value) ? "seal" : "preventExtensions";
}

/** Whether assigning a property, and then locking its object, gives it these attributes. */
function isAssignable({ writable, enumerable, configurable }: PropertyDescriptor, lock?: string): boolean {
  if (writable === undefined || !enumerable) return false;
  return lock === "freeze" || (writable && (configurable === true || lock === "seal"));
}

/** Statements that give `self` these properties of `value`, and lock it if that is locked. */
export function setProperties(value: object, properties: Property[], self: string, code: CodeOf): string[] {
  const lock = lockOf(value);
  const statements = properties.map(([key, property]) => {
    // An assignment could run into a setter or a read-only property.
    const isInherited = key in (Object.getPrototypeOf(value) ?? {});
    if (isAssignable(property, lock) && !isInherited)
      return `${self}${accessText(key, code)} = ${code(property.value)};`;
    const fields = Object.entries(property).flatMap(([name, field]) =>
      field === undefined ? [] : [`${name}: ${code(field)}`],
    );
    return `Object.defineProperty(${self}, ${code(key)}, { ${fields.join(", ")} });`;
  });
  return lock ? [...statements, `Object.${lock}(${self});`] : statements;
}

function baseOf(value: object): Base | undefined {
  const base = ({ prototype }: { prototype: object }, text: Recipe["create"], key?: string): Base => {
    return { ...expression(text), prototype, key };
  };
  if (Array.isArray(value))
    return { prototype: Array.prototype, key: "length", create: () => `new Array(${value.length})` };
  if (types.isMap(value)) return collection("Map", [...Map.prototype.entries.call(value)]);
  if (types.isSet(value)) return collection("Set", [...Set.prototype.entries.call(value)]);
  if (types.isRegExp(value))
    return base(RegExp, (code) => `new RegExp(${code(value.source)}, "${value.flags}")`, "lastIndex");
  if (types.isDate(value)) return base(Date, () => `new Date(${value.getTime()})`);
  // Its stack would put this machine's paths in the output.
  if (types.isNativeError(value)) return base(Error, () => "new Error()", "stack");
  if (types.isArrayBuffer(value)) return base(ArrayBuffer, () => bytesText(new Uint8Array(value)));
  // A Buffer is often a window on a pool that holds other things.
  if (Buffer.isBuffer(value))
    return base(Buffer, () => `Buffer.from("${value.toString("base64")}", "base64")`);
  if (!ArrayBuffer.isView(value)) return undefined;
  const kind = Reflect.get(value, Symbol.toStringTag) as "Uint8Array";
  const length = types.isTypedArray(value) ? value.length : value.byteLength;
  const window = value.byteLength < value.buffer.byteLength ? `, ${value.byteOffset}, ${length}` : "";
  return base(globalThis[kind], (code) => `new ${kind}(${code(value.buffer)}${window})`);
}

function collection(kind: "Map" | "Set", entries: readonly [unknown, unknown][]): Base {
  const [method, typeArguments] = kind === "Map" ? ["set", "any, any"] : ["add", "any"];
  const items = (code: CodeOf): string[] =>
    entries.map((pair) => (kind === "Map" ? listText("[", pair.map(code)) : code(pair[0])));
  const args = (pair: unknown[], code: CodeOf): string =>
    (kind === "Map" ? pair : [pair[0]]).map(code).join(", ");
  const create = (): string => `new ${kind}()`;
  return {
    prototype: globalThis[kind].prototype,
    create,
    fill: (self, code) =>
      entries.map((pair) => `${kind}.prototype.${method}.call(${self}, ${args(pair, code)});`),
    literal:
      entries.length > 0 ? (code) => `new ${kind}<${typeArguments}>(${listText("[", items(code))})` : create,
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
    if (!recorder.closureOf(constructor)) throw new Uncopyable(`an instance of ${constructor.name}`);
    const hasPrivate = recorder.classOf(constructor)?.members.some(hasPrivateName);
    if (hasPrivate || isWeakKey(value, constructor, recorder))
      throw new Uncopyable(`an instance of ${constructor.name}, which has private fields`);
  }
}

/** Whether a member of a class has a name such as `#count`. */
export const hasPrivateName = ({ name }: ts.ClassElement): boolean => !!name && ts.isPrivateIdentifier(name);

/** A WeakMap is how private fields are written for older engines. */
function isWeakKey(value: object, constructor: unknown, recorder: Recorder): boolean {
  const variables = postorder([constructor], (each) => [
    ...(recorder.closureOf(each)?.read().values() ?? []),
  ]);
  return variables.some((each) => (types.isWeakMap(each) || types.isWeakSet(each)) && each.has(value));
}
