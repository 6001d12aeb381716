// What loading a grammar does to the global object and to built-in objects, and which functions depend on that.
import { ts } from "ts-morph";
import { builtIns } from "./globals.js";
import { isObject } from "./heap.js";
import type { FunctionLiteral } from "./literals.js";
import { accessOf, findNode, isCalled, findWord } from "./syntax.js";

/** A property that was added, replaced or deleted. */
export interface Patch {
  /** Such as `String.prototype`, or `globalThis`. */
  readonly owner: string;
  readonly key: string | symbol;
}

/** Node itself changes these as it runs. */
const CHANGED_BY_NODE = /^(process(?!\.env$)|performance)\b/;

const OWNERS = [...builtIns()].filter(
  (entry): entry is [object, string] => isObject(entry[0]) && !CHANGED_BY_NODE.test(entry[1]),
);

/** Patches outlive a load, so a polyfill that looks before it patches is seen only the first time. */
const earlier: Patch[] = [];

/** For each load that has not ended, since it awaits something: what gives its patches so far. */
const running = new Set<() => Patch[]>();

const isSame = (a: Patch, b: Patch): boolean => a.owner === b.owner && a.key === b.key;

function remember(patches: readonly Patch[]): void {
  earlier.push(...patches.filter((patch) => !earlier.some((each) => isSame(each, patch))));
}

/** The word by which code would name a key: `iterator` for `Symbol.iterator`. */
const wordOf = (key: string | symbol): string =>
  typeof key === "string" ? key : (key.description ?? "").replace(/^Symbol\./, "");

/** Starts to watch. The result gives the patches since, and the earlier ones that `sources` may have made. */
export function watchPatches(sources: readonly ts.SourceFile[]): () => Patch[] {
  const before = OWNERS.map(([object]) => propertiesOf(object));
  const changes = (): Patch[] =>
    OWNERS.flatMap(([object, owner], i) =>
      changedKeys(before[i]!, propertiesOf(object), object === globalThis).map((key) => ({ owner, key })),
    );
  for (const changesOfOther of running) remember(changesOfOther());
  running.add(changes);
  return () => {
    running.delete(changes);
    const fresh = changes();
    const inherited = earlier.filter(({ key }) => sources.some((source) => findWord(wordOf(key), source)));
    remember(fresh);
    return [...fresh, ...inherited];
  };
}

type Properties = ReadonlyMap<string | symbol, PropertyDescriptor>;

const propertiesOf = (object: object): Properties =>
  new Map(Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)!]));

function changedKeys(before: Properties, after: Properties, isGlobal: boolean): (string | symbol)[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((key) => {
    const [was, is] = [before.get(key), after.get(key)];
    // Many of Node's globals are getters that replace themselves when first read.
    if (isGlobal && was?.get) return false;
    return !was || !is || !Object.is(was.value, is.value) || was.get !== is.get || was.set !== is.set;
  });
}

/** The language calls these without the code naming them, as it does those under well-known symbols. */
const IMPLICIT = new Set(["toString", "valueOf", "toJSON"]);

/** The first patch that a function may use, and the place that does. */
export function findPatchUse(
  literal: FunctionLiteral,
  patches: readonly Patch[],
): { changed: string; node: ts.Node } | undefined {
  for (const { owner, key } of patches) {
    const isGlobal = owner === "globalThis";
    const node = isGlobal ? useOfGlobal(literal, key) : useOfMember(literal, owner, key);
    if (!node) continue;
    const member = typeof key === "string" ? `.${key}` : `[${key.description}]`;
    return { changed: isGlobal ? `the global ${wordOf(key)}` : owner + member, node };
  }
  return undefined;
}

function useOfGlobal({ globals }: FunctionLiteral, key: string | symbol): ts.Node | undefined {
  // A computed key of globalThis could be any.
  return globals.find((each) =>
    ["globalThis", "global"].includes(each.text) ? (accessOf(each)?.key ?? key) === key : each.text === key,
  );
}

function useOfMember(
  { node, globals }: FunctionLiteral,
  owner: string,
  key: string | symbol,
): ts.Node | undefined {
  if (typeof key === "symbol" ? key.description?.startsWith("Symbol.") : IMPLICIT.has(key)) return node;
  const named = typeof key === "string" ? findWord(key, node) : undefined;
  // A computed key could be any.
  if (owner.endsWith(".prototype"))
    return named ?? findNode(node, (each) => ts.isElementAccessExpression(each) && isCalled(each));
  const root = owner.split(".")[0];
  return named ?? globals.find((each) => each.text === root && accessOf(each) && !accessOf(each)!.key);
}
