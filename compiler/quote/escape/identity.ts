// The kinds of value that a copy could be told from.
import { types } from "node:util";
import { termBehind } from "../../../src/core/defunc.js";
import { globalPath } from "../../load/globals.js";
import { isObject, ownProperties } from "../../load/heap.js";
import { parserNode, type Recorder } from "../../load/recorder.js";

/** Whether a copy of the value would behave as a different thing. Enums and plain code do not. */
export function hasIdentity(value: unknown, recorder: Recorder): boolean {
  if (globalPath(value)) return false;
  if (typeof value === "symbol") return Symbol.keyFor(value) === undefined;
  if (!isObject(value) || types.isRegExp(value) || recorder.enums.has(value) || parserNode(value))
    return false;
  if (typeof value !== "function") return true;
  if (termBehind(value)) return false;
  const mayConstruct = recorder.closureOf(value)?.literal.usesReceiver && value.prototype;
  return Boolean(recorder.classOf(value) ?? mayConstruct) || Object.keys(value).length > 0;
}

/** A pattern or a plain function. A copy of one does the same, and only a comparison can tell the two apart. */
export function isPlainCode(value: unknown, recorder: Recorder): boolean {
  const isCode = types.isRegExp(value) || (typeof value === "function" && !termBehind(value));
  return isCode && !globalPath(value) && !hasIdentity(value, recorder);
}

/** Whether all of an object can be looked at without running any code of its own, such as a getter. */
export function isPlainData(value: object): boolean {
  if (types.isProxy(value) || types.isWeakMap(value) || types.isWeakSet(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  const hasGetter = ownProperties(value).some(([, { get }]) => get);
  return !hasGetter && (!prototype || globalPath(prototype) !== undefined);
}
