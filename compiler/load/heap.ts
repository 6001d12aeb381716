// The values of a loaded grammar, seen as a graph. Nothing here runs the grammar's own code.
import { types } from "node:util";
import { postorder } from "../../src/analysis/graph.js";
import { globalPath } from "./globals.js";
import { parserNode, type Exports, type Recorder } from "./recorder.js";
import { SharedVariable } from "./variables.js";

/** Whether a value is an object or a function. */
export const isObject = (value: unknown): value is object => Object(value) === value;

/** A module's exports. One that its cycle of imports has not reached yet is left out. */
export function exportEntries(exports: Exports): [string, unknown][] {
  return Object.keys(exports).flatMap((name) => {
    try {
      return [[name, exports[name]] as [string, unknown]];
    } catch {
      return [];
    }
  });
}

/** An object's own properties, or none for a proxy or a view of a buffer. */
export function ownProperties(object: object): [string | symbol, PropertyDescriptor][] {
  if (types.isProxy(object) || ArrayBuffer.isView(object)) return [];
  return Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)!]);
}

/** Whether a value can hold none of the grammar's state, or none that can be seen. */
export function isOpaque(value: unknown, recorder: Recorder): boolean {
  if (!isObject(value) || types.isProxy(value) || types.isRegExp(value) || globalPath(value)) return true;
  if (typeof value !== "function") return parserNode(value) !== undefined;
  const closure = recorder.closureOf(value);
  return closure ? !closure.isUsers : !recorder.members.has(value) && !recorder.bound.has(value);
}

/** What an object holds directly, leaving aside the variables of a closure. */
export function contentsOf(object: object, recorder: Recorder): unknown[] {
  // To assign a variable does nothing to its value.
  if (object instanceof SharedVariable) return [];
  if (recorder.namespaces.has(object)) return exportEntries(object as Exports).flat();
  const contents = ownProperties(object).flatMap(([key, { value, get, set }]) =>
    get || set ? [key, get, set] : [key, value],
  );
  if (ArrayBuffer.isView(object)) contents.push(object.buffer);
  if (types.isMap(object)) Map.prototype.forEach.call(object, (value, key) => contents.push(key, value));
  if (types.isSet(object)) Set.prototype.forEach.call(object, (value) => contents.push(value));
  const owner = recorder.members.get(object)?.owner;
  return [...contents, ...(recorder.bound.get(object) ?? []), owner, Object.getPrototypeOf(object)];
}

/** The same for any value, where one that is opaque holds nothing. */
export const visibleContentsOf = (value: unknown, recorder: Recorder): unknown[] =>
  isOpaque(value, recorder) ? [] : contentsOf(value as object, recorder);

/** Whether a value and all that it leads to pass a check, which gives `false` or else the values to go on to. */
export function everyReached(root: unknown, check: (value: unknown) => readonly unknown[] | false): boolean {
  const reached = new Set([root]);
  for (const value of reached) {
    const next = check(value);
    if (!next) return false;
    for (const each of next) reached.add(each);
  }
  return true;
}

function snapshotOf(value: unknown, recorder: Recorder): unknown[] {
  if (!isObject(value) || isOpaque(value, recorder)) return [];
  if (types.isDate(value)) return [value.getTime()];
  if (types.isAnyArrayBuffer(value)) return [Buffer.from(value).toString("latin1")];
  return [...contentsOf(value, recorder), ...(recorder.closureOf(value)?.read().values() ?? [])];
}

/** All that a module's exports could reach at one moment. */
export class Snapshot {
  private readonly recorder: Recorder;
  private readonly exports: ReadonlyMap<string, unknown>;
  private readonly states = new Map<unknown, unknown[]>();

  constructor(exports: Exports, recorder: Recorder) {
    this.recorder = recorder;
    this.exports = new Map(exportEntries(exports));
    postorder([exports, ...this.exports.values()].filter(isObject), (object) => {
      const state = snapshotOf(object, recorder);
      this.states.set(object, state);
      return state.filter(isObject);
    });
  }

  /** Whether `value`, which is the export `name` or lies under it, has changed since. */
  hasChanged(name: string, exported: unknown, value: unknown): boolean {
    if (this.exports.has(name) && !Object.is(this.exports.get(name), exported)) return true;
    return (
      isObject(value) &&
      !everyReached(value, (object) => {
        const [before, now] = [this.states.get(object), snapshotOf(object, this.recorder)];
        const isSame = before?.length === now.length && now.every((part, i) => Object.is(part, before[i]));
        return isSame && now.filter(isObject);
      })
    );
  }
}
