// Whether a use of some data could tell it from a copy.
import { types } from "node:util";
import { ts } from "ts-morph";
import { globalPath } from "../../load/globals.js";
import { contentsOf, isObject, ownProperties } from "../../load/heap.js";
import { parserNode, type Recorder } from "../../load/recorder.js";
import { isCalled, isWritten, withWrappers } from "../../load/syntax.js";
import { termBehind } from "../../../src/core/defunc.js";
import { accessOf } from "./captures.js";

/** Methods of arrays, maps and sets that change nothing, and give out none of the items. */
const QUERIES = /^(has|hasOwnProperty|includes|indexOf|lastIndexOf|join)$/;
/** Those that change nothing, but give out items. */
const LOOKUPS =
  /^(at|concat|entries|every|filter|find\w*|flatMap|forEach|get|keys|map|reduce\w*|slice|some|values)$/;
const SCANNERS = /^(Object\.(keys|values|entries|hasOwn)|Array\.(from|isArray)|JSON\.stringify|Set|Map)$/;

/** A pattern or a plain function. A copy of one does the same, and only a comparison can tell the two apart. */
export function isPlainCode(value: unknown, recorder: Recorder): boolean {
  const isCode = types.isRegExp(value) || (typeof value === "function" && !termBehind(value));
  return isCode && !globalPath(value) && !hasIdentity(value, recorder);
}

/** Whether a copy of the value would behave as a different thing. Enums and plain code do not. */
export function hasIdentity(value: unknown, recorder: Recorder): boolean {
  if (globalPath(value)) return false;
  if (typeof value === "symbol") return Symbol.keyFor(value) === undefined;
  if (!isObject(value) || types.isRegExp(value) || recorder.enums.has(value) || parserNode(value))
    return false;
  if (typeof value !== "function") return true;
  if (termBehind(value)) return false;
  const literal = recorder.closures.get(value)?.literal;
  const isConstructor =
    literal && (ts.isClassLike(literal.node) || (literal.usesReceiver && value.prototype));
  return Boolean(isConstructor) || Object.keys(value).length > 0;
}

/** Whether an expression with this value only looks into it, and takes out nothing that has identity. */
export function onlyReads(expression: ts.Node, value: unknown, recorder: Recorder): boolean {
  const partsOf = (owners: readonly unknown[]): unknown[] =>
    owners.filter(isObject).flatMap((owner) => contentsOf(owner, recorder));
  let node = expression;
  let values = [value];
  for (;;) {
    values = values.filter((each) => hasIdentity(each, recorder));
    if (values.length === 0) return true;
    if (isCalled(node)) return values.every((each) => typeof each === "function");
    if (!values.every(isPlainData)) return false;
    const access = accessOf(node);
    const parts = values.some(ArrayBuffer.isView) && access?.key !== "buffer" ? [] : partsOf(values);
    const isFlat = !parts.some((part) => hasIdentity(part, recorder));
    if (!access) return isFlat && isScanned(node);
    const { key } = access;
    if (isWritten(access.node)) return false;
    const own =
      key === undefined ? undefined : values.map((each) => Object.getOwnPropertyDescriptor(each, key));
    if (!isCalled(access.node)) {
      [node, values] = [access.node, own ? own.map((property) => property?.value) : parts];
    } else if (!own || own.every(Boolean)) {
      // A method is given the data as `this`.
      const methods = own ? own.map((property) => property!.value) : parts;
      return methods.every((method) => !recorder.closures.get(method)?.literal.usesReceiver);
    } else if (key === "get" || key === "at") {
      [node, values] = [withWrappers(access.node).parent, parts];
    } else return QUERIES.test(key!) || (isFlat && LOOKUPS.test(key!));
  }
}

/** An array, a record, a map or a set, with no code of its own behind a property. */
function isPlainData(value: unknown): boolean {
  if (!isObject(value) || types.isProxy(value) || types.isWeakMap(value) || types.isWeakSet(value))
    return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    (!prototype || globalPath(prototype) !== undefined) && ownProperties(value).every(([, { get }]) => !get)
  );
}

function isScanned(expression: ts.Node): boolean {
  const node = withWrappers(expression);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.InKeyword;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
    return SCANNERS.test(parent.expression.getText());
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  return (
    ts.isForOfStatement(parent) ||
    ts.isForInStatement(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent)
  );
}
