// Whether a function would answer at build time just as it will at run time, and with no effect.
import { types } from "node:util";
import { ts } from "ts-morph";
import { globalPath } from "../../load/globals.js";
import { contentsOf, everyReached, isObject } from "../../load/heap.js";
import type { FunctionLiteral } from "../../load/literals.js";
import { findPatchUse } from "../../load/patches.js";
import { parserNode } from "../../load/recorder.js";
import { accessOf, findNode, isWritten, findWord } from "../../load/syntax.js";
import { memoised } from "../../memoised.js";
import { capturesOf, faultOf } from "./captures.js";
import type { ExportIndex } from "./exports.js";
import { hasIdentity, isPlainData } from "./identity.js";
import { reachEverything } from "./reach.js";
import { mustImport } from "./sharing.js";

/** The globals that give the same answers at any time, on any machine. */
const DETERMINISTIC = new Set(
  `Array ArrayBuffer BigInt Boolean Error Infinity Int8Array Int16Array Int32Array JSON Map Math NaN Number Object
  Set String Uint8Array Uint16Array Uint32Array isFinite isNaN parseFloat parseInt undefined`.split(/\s+/),
);

/** Members that lead to chance, to the machine's locale, or to any code at all. */
const VARYING_MEMBERS =
  "random stack constructor localeCompare toLocaleLowerCase toLocaleString toLocaleUpperCase".split(" ");

/** Whether a function uses only deterministic globals, and copies of things that nothing changes. */
export function isSelfContained(fn: unknown, index: ExportIndex): boolean {
  const { recorder, patches } = index.grammar;
  return everyReached(fn, (value) => {
    const path = globalPath(value);
    if (path) return isDeterministic(...path.split(".")) && [];
    if (mustImport(value, index) || parserNode(value)) return false;
    if (!isObject(value)) return [];
    if (types.isRegExp(value)) return !value.global && !value.sticky && [];
    if (typeof value !== "function")
      return isPlainData(value) && !changeable(index).has(value) && contentsOf(value, recorder);
    const closure = recorder.closureOf(value);
    if (!closure || hasIdentity(value, recorder)) return false;
    if (!hasDeterministicSource(closure.literal) || findPatchUse(closure.literal, patches)) return false;
    const captures = capturesOf(closure, index);
    const isLive = captures.some(({ imported, variable }) => imported ?? variable);
    return !isLive && !faultOf(closure, index) && captures.map((each) => each.value);
  });
}

/** The whole of `Math` holds `random`, so only its members can pass. */
function isDeterministic(name = "", ...members: (string | undefined)[]): boolean {
  if (VARYING_MEMBERS.some((member) => members.includes(member))) return false;
  return DETERMINISTIC.has(name) && (name !== "Math" || members[0] !== undefined);
}

function hasDeterministicSource({ node, globals }: FunctionLiteral): boolean {
  if (findNode(node, ({ kind }) => kind === ts.SyntaxKind.ImportKeyword)) return false;
  if (VARYING_MEMBERS.some((word) => findWord(word, node))) return false;
  return globals.every(
    (each) => !isWritten(accessOf(each)?.node ?? each) && isDeterministic(each.text, accessOf(each)?.key),
  );
}

/** What any export, callback or user of a parser's value may change, by whatever name it knows it. */
const changeable = memoised((index: ExportIndex): ReadonlyMap<unknown, string> => {
  const exposure = reachEverything(index);
  for (const fn of exposure.reached.keys()) exposure.add("run", index.recorder.bound.get(fn as object) ?? []);
  return new Map([...exposure.escaped, ...exposure.lent]);
});
