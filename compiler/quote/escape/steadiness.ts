// Whether a function would answer at build time just as it will at run time, and with no effect.
import { types } from "node:util";
import { ts } from "ts-morph";
import { globalPath } from "../../load/globals.js";
import { contentsOf, everyReached, isObject } from "../../load/heap.js";
import type { Literal } from "../../load/literals.js";
import { parserNode } from "../../load/recorder.js";
import { accessOf, findNode, isWritten, mentionOf } from "../../load/syntax.js";
import { memoised } from "../../memoised.js";
import { capturesOf, faultOf } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import { hasIdentity, isPlainData } from "./identity.js";
import { findPatchUse } from "./patched.js";
import { reach } from "./reach.js";
import { isImported } from "./sharing.js";

const STEADY_GLOBALS = new Set(
  `Array ArrayBuffer BigInt Boolean Error Infinity Int8Array Int16Array Int32Array JSON Map Math NaN Number Object
  Set String Uint8Array Uint16Array Uint32Array isFinite isNaN parseFloat parseInt undefined`.split(/\s+/),
);

/** Members of steady things that lead to chance, to the machine's locale, or to any code at all. */
const UNSTEADY_MEMBERS =
  "random stack constructor localeCompare toLocaleLowerCase toLocaleString toLocaleUpperCase".split(" ");

/** Whether a function uses only steady globals, and copies of things that nothing changes. */
export function isSteady(fn: unknown, index: ExportIndex): boolean {
  const { recorder, patches } = index.grammar;
  return everyReached(fn, (value) => {
    const path = globalPath(value);
    if (path) return isSteadyGlobal(path.split(".")) && [];
    if (isImported(value, index) || parserNode(value)) return false;
    if (!isObject(value)) return [];
    if (types.isRegExp(value)) return !value.global && !value.sticky && [];
    if (typeof value !== "function")
      return isPlainData(value) && !changeable(index).has(value) && contentsOf(value, recorder);
    const closure = recorder.closures.get(value);
    if (!closure || hasIdentity(value, recorder)) return false;
    if (!hasSteadySource(closure.literal) || findPatchUse(closure.literal, patches)) return false;
    const captures = capturesOf(closure, index);
    const isLive = captures.some(({ imported, variable }) => imported ?? variable);
    return !isLive && !faultOf(closure, index) && captures.map((each) => each.value);
  });
}

/** The whole of `Math` holds `random`, so only its members can be steady. */
function isSteadyGlobal([name, ...members]: readonly string[]): boolean {
  if (members.some((member) => UNSTEADY_MEMBERS.includes(member))) return false;
  return STEADY_GLOBALS.has(name!) && (name !== "Math" || members.length > 0);
}

function hasSteadySource({ node, globals }: Literal): boolean {
  const isSteadyMention = (global: ts.Identifier): boolean => {
    const access = accessOf(global);
    return (
      !isWritten(access?.node ?? global) &&
      isSteadyGlobal([global.text, ...(access?.key ? [access.key] : [])])
    );
  };
  const imports = findNode(node, ({ kind }) => kind === ts.SyntaxKind.ImportKeyword);
  return (
    !imports && globals.every(isSteadyMention) && !UNSTEADY_MEMBERS.some((word) => mentionOf(word, node))
  );
}

/** What any export, callback or user of a parser's value may change, by whatever name it knows it. */
const changeable = memoised((index: ExportIndex): ReadonlyMap<unknown, string> => {
  const exposure = reach(index.exports(), index, { entersParsers: true, entersLibrary: true });
  for (const value of exposure.seen.keys())
    exposure.add({ how: "run", values: index.grammar.recorder.bound.get(value as object) ?? [] });
  return new Map([...exposure.held, ...exposure.lent]);
});
