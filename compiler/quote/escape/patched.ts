// Whether a function depends on what loading the grammar did to globals and built-in objects.
import { ts } from "ts-morph";
import type { Literal } from "../../load/literals.js";
import { wordOf, type Patch } from "../../load/patches.js";
import { accessOf, findNode, isCalled, mentionOf } from "../../load/syntax.js";

/** The language calls these without the code naming them, as it does those under well-known symbols. */
const IMPLICIT = new Set(["toString", "valueOf", "toJSON"]);

/** The first patch that a function may use, and the place that does. */
export function findPatchUse(
  literal: Literal,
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

function useOfGlobal({ globals }: Literal, key: string | symbol): ts.Node | undefined {
  // A computed key of globalThis could be any.
  return globals.find((each) =>
    ["globalThis", "global"].includes(each.text) ? (accessOf(each)?.key ?? key) === key : each.text === key,
  );
}

function useOfMember({ node, globals }: Literal, owner: string, key: string | symbol): ts.Node | undefined {
  if (typeof key === "symbol" ? key.description?.startsWith("Symbol.") : IMPLICIT.has(key)) return node;
  const named = typeof key === "string" ? mentionOf(key, node) : undefined;
  // A computed key could be any.
  if (owner.endsWith(".prototype"))
    return named ?? findNode(node, (each) => ts.isElementAccessExpression(each) && isCalled(each));
  const root = owner.split(".")[0];
  return named ?? globals.find((each) => each.text === root && accessOf(each) && !accessOf(each)!.key);
}
