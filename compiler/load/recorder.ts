import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import { ts } from "ts-morph";
import type { Node } from "../../src/core/node.js";
import { nodeBehind } from "../../src/core/operand.js";
import type { Place } from "../../src/core/site.js";
import { placeAt } from "../diagnostics.js";
import type { InstrumentedFile } from "./instrument.js";
import { libraryPath } from "./library.js";
import { variablesOf, type FunctionLiteral } from "./literals.js";
import { computedKeysOf } from "./syntax.js";
import { SharedVariables, type Accessor, type SharedVariable } from "./variables.js";

type Accessors = () => Accessor[];
type Description = [fileId: number, index: number, accessors: Accessors, name?: string];
type DescriptorField = "value" | "get" | "set";

/** A module's exports, by name. */
export type Exports = Readonly<Record<string, unknown>>;

/** What `Closure.read` gives for a variable whose declaration never ran. */
export const UNINITIALISED = Symbol("uninitialised");

/** A function or class, as the literal that it came from and the variables that it closed over. */
export class Closure {
  constructor(
    readonly literal: FunctionLiteral,
    readonly file: string,
    /** The prototype object that it was made with. */
    readonly prototype: unknown,
    private readonly accessors: Accessors,
    private readonly shared: SharedVariables,
  ) {}

  /** As opposed to the library's. */
  get isUsers(): boolean {
    return !libraryPath(this.file);
  }

  /** The present value of each variable that it uses. */
  read(): Map<string, unknown> {
    const accessors = this.accessors();
    return new Map(variablesOf(this.literal).map(({ name }, index) => [name, valueOf(accessors[index]!)]));
  }

  /** Those of its variables that a function assigns. */
  sharedVariables(): Map<string, SharedVariable> {
    const accessors = this.accessors();
    const found = new Map<string, SharedVariable>();
    variablesOf(this.literal).forEach(({ name, binding }, index) => {
      const [get, set] = accessors[index]!;
      if (set && valueOf([get]) !== UNINITIALISED) found.set(name, this.shared.find(binding!, get, set));
    });
    return found;
  }
}

function valueOf([get]: Accessor): unknown {
  try {
    return get();
  } catch {
    return UNINITIALISED;
  }
}

/** The variable that a value was put in. */
export interface Naming {
  readonly name: string;
  /** As opposed to the library's. */
  readonly isUsers: boolean;
  readonly isTopLevel: boolean;
  place(): Place;
}

/** The node of a parser. A proxy may answer to any key, so it is not asked. */
export function parserNode(value: unknown): Node | undefined {
  return types.isProxy(value) ? undefined : nodeBehind(value);
}

/** What instrumented code reports as it runs. The methods without a comment are called by the code that `instrument` writes. */
export class Recorder {
  /** The methods and accessors that a class body defined. */
  readonly members = new WeakMap<object, { owner: object; key: string | symbol }>();
  /** For the result of `f.bind(...args)`: `[f, ...args]`. */
  readonly bound = new WeakMap<object, unknown[]>();
  /** What the computed keys of each class came to. */
  readonly computedKeys = new WeakMap<object, PropertyKey[]>();
  readonly enums = new WeakSet<object>();
  readonly namespaces = new WeakMap<object, string>();
  readonly ruleNames = new WeakMap<Node, Naming>();
  readonly topLevelNames = new Map<unknown, Naming>();
  private readonly closures = new WeakMap<object, Closure>();
  /** The file and end of each expression that was a parser when a method was called on it. */
  private readonly parserReceivers = new Set<string>();
  /** The computed keys of the classes that are being defined. */
  private readonly pendingKeys: PropertyKey[] = [];
  private readonly variables = new SharedVariables();
  private readonly files: ReadonlyMap<number, InstrumentedFile>;
  private readonly libraryFiles: ReadonlySet<number>;
  private readonly onLoaded: (file: string, exports: Exports) => void;

  constructor(files: readonly InstrumentedFile[], onLoaded: (file: string, exports: Exports) => void) {
    this.files = new Map(files.map((file) => [file.id, file]));
    this.libraryFiles = new Set(files.filter(({ file }) => libraryPath(file)).map(({ id }) => id));
    this.onLoaded = onLoaded;
  }

  closure<F extends { name: string; prototype: unknown }>(
    fn: F,
    ...[id, index, accessors, name]: Description
  ): F {
    const { literals, file } = this.files.get(id)!;
    this.closures.set(fn, new Closure(literals[index]!, file, fn.prototype, accessors, this.variables));
    if (name && typeof fn.name === "string" && fn.name !== name)
      Object.defineProperty(fn, "name", { value: name });
    return fn;
  }

  key(value: PropertyKey): PropertyKey {
    // Any other value is turned into a key just once, as the language would do it.
    const [key] = Reflect.ownKeys({ [value]: true });
    this.pendingKeys.push(key!);
    return key!;
  }

  class(constructor: { name: string; prototype: object }, ...description: Description): void {
    this.closure(constructor, ...description);
    const { length } = computedKeysOf(this.classOf(constructor)!);
    if (length > 0) this.computedKeys.set(constructor, this.pendingKeys.splice(-length));
    for (const owner of [constructor, constructor.prototype]) {
      for (const key of Reflect.ownKeys(owner)) {
        const { value, get, set } = Object.getOwnPropertyDescriptor(owner, key)!;
        for (const member of [value, get, set]) {
          if (typeof member === "function" && member !== constructor)
            this.members.set(member, { owner, key });
        }
      }
    }
  }

  methods(object: object, methods: [PropertyKey, DescriptorField, ...Description][]): object {
    // Backwards, and with care, since a later method or spread may have taken the same key.
    for (const [key, slot, ...description] of methods.reverse()) {
      const fn: unknown = Object.getOwnPropertyDescriptor(object, key)?.[slot];
      if (typeof fn !== "function" || this.closures.has(fn) || this.members.has(fn)) continue;
      if (!/^function\b|^class\b/.test(Function.prototype.toString.call(fn)))
        this.closure(fn, ...description);
    }
    return object;
  }

  binder(target: unknown): unknown {
    if (typeof target !== "function" || target.bind !== Function.prototype.bind) return target;
    const bind = (...args: [unknown]): unknown => {
      const fn = target.bind(...args);
      this.bound.set(fn, [target, ...args]);
      return fn;
    };
    return { bind };
  }

  receiver(value: unknown, id: number, end: number): unknown {
    if (parserNode(value)) this.parserReceivers.add(`${this.files.get(id)!.file}:${end}`);
    return value;
  }

  enum(object: object): void {
    this.enums.add(object);
  }

  topLevel(value: unknown, name: string, id: number, position: number): void {
    const naming = this.naming(name, id, position, true);
    if (outranks(naming, this.topLevelNames.get(value))) this.topLevelNames.set(value, naming);
    this.nameRule(parserNode(value), naming);
  }

  local(value: unknown, name: string, id: number, position: number): void {
    const node = parserNode(value);
    if (node) this.nameRule(node, this.naming(name, id, position, false));
  }

  importMeta(id: number): object {
    const { file } = this.files.get(id)!;
    const url = pathToFileURL(file).href;
    return {
      url,
      filename: file,
      dirname: dirname(file),
      resolve: (path: string) => new URL(path, url).href,
    };
  }

  module(id: number, namespace: Exports): void {
    const { file } = this.files.get(id)!;
    this.namespaces.set(namespace, file);
    this.onLoaded(file, namespace);
  }

  /** The namespace through which the grammar sees a file of the library. */
  standIn(file: string, namespace: Exports): void {
    this.namespaces.set(namespace, file);
  }

  commonJs(id: number, { exports }: { exports: Exports | undefined }): void {
    // Node and bundlers agree on these two views only.
    this.onLoaded(this.files.get(id)!.file, exports?.["__esModule"] ? exports : { default: exports });
  }

  /** The closure behind a value that is a function or a class of an instrumented file. */
  closureOf(value: unknown): Closure | undefined {
    return this.closures.get(value as object);
  }

  /** The variable that the user keeps a parser in, if there is one. */
  ruleNameOf(node: Node): Naming | undefined {
    const naming = this.ruleNames.get(node);
    return naming?.isUsers ? naming : undefined;
  }

  /** The syntax of a value that is a class. */
  classOf(value: unknown): ts.ClassLikeDeclaration | undefined {
    const node = this.closureOf(value)?.literal.node;
    return node && ts.isClassLike(node) ? node : undefined;
  }

  /** Whether a name is an argument of a method that was called on a parser, as `make` is in `p.map(make)`. */
  isGivenToParser({ parent: call }: ts.Node): boolean {
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return false;
    return this.parserReceivers.has(`${call.getSourceFile().fileName}:${call.expression.expression.end}`);
  }

  /** Ends the recording, so that a callback which makes closures runs at its own speed. */
  stop(): void {
    const pass = (value: unknown): unknown => value;
    Object.assign(this, {
      closure: pass,
      key: pass,
      class: pass,
      methods: pass,
      binder: pass,
      receiver: pass,
      local: pass,
    });
  }

  private naming(name: string, id: number, position: number, isTopLevel: boolean): Naming {
    const { source } = this.files.get(id)!;
    return { name, isUsers: !this.libraryFiles.has(id), isTopLevel, place: () => placeAt(source, position) };
  }

  private nameRule(node: Node | undefined, naming: Naming): void {
    if (node && outranks(naming, this.ruleNames.get(node))) this.ruleNames.set(node, naming);
  }
}

const rankOf = ({ isUsers, isTopLevel }: Naming): number => 2 * Number(isUsers) + Number(isTopLevel);
const outranks = (naming: Naming, known: Naming | undefined): boolean =>
  !known || rankOf(naming) > rankOf(known);
