import { sequence } from "../../src/core/build.js";
import { mapChildren, type Node } from "../../src/core/node.js";
import { array, call, freeVariables, lambda, replaceTerms, type Term } from "../../src/core/term.js";
import type { Program } from "../bindings/program.js";
import { memoised } from "../memoised.js";
import { ADD_PAIR, APPEND, FINISH_OBJECT, KEY_AT, objectTerm, SLICE } from "./builtins.js";
import { fuse, throughResults, type Rewrite } from "./fuse.js";
import { isConstant } from "./reduce.js";

/** Makes `list.map(Object.fromEntries)` fill the object as it parses, with no list, no pairs and shared keys. */
export function buildObjects(program: Program): Program {
  const isConversion = (callee: Term): boolean => isConstant(callee, Object.fromEntries);
  return fuse(program, { isConversion, direct: filling, finish: FINISH_OBJECT });
}

/** A parser of a list of entries, as a parser of their object. */
const filling: Rewrite = throughResults((node) => {
  if (node.kind === "pure") return isList(node.value, 0) ? { ...node, value: EMPTY_OBJECT } : undefined;
  if (node.kind === "loop" && node.step === APPEND) {
    const [initial, item] = [filling(node.initial), asEntry(node.item)];
    return initial && item && { ...node, initial, item, step: ADD_PAIR };
  }
  if (node.kind !== "sequence" || node.combine.kind !== "lambda") return undefined;
  // A list that may end in a separator starts from its first item.
  const { body } = node.combine;
  const first = isList(body, 1) && asEntry({ ...node, combine: { ...node.combine, body: body.items[0]! } });
  return first ? sequence(FIRST_PAIR, first) : undefined;
});

const EMPTY_OBJECT = objectTerm([], []);
const FIRST_PAIR = lambda(1, (pair) => call(ADD_PAIR, EMPTY_OBJECT, pair));

const isList = (term: Term, length: number): term is Term & { kind: "array" } =>
  term.kind === "array" && term.items.length === length;

/** A parser of one entry, with its key shared. It must make a new pair, which nothing else could change later. */
const asEntry: Rewrite = throughResults((node) => {
  if (node.kind !== "sequence" || node.combine.kind !== "lambda") return undefined;
  const { params, body } = node.combine;
  if (!isList(body, 2)) return undefined;
  const [key, value] = body.items as [Term, Term];
  const isInKey = (index: number): boolean => freeVariables(key).includes(params[index]!);
  const operands = node.operands.map((operand, i) => (isInKey(i) ? sharingText(operand) : operand));
  return { ...node, operands, combine: { ...node.combine, body: array([sliceAsKey(key), value]) } };
});

const sliceAsKey = (term: Term): Term => replaceTerms(term, (each) => (each === SLICE ? KEY_AT : undefined));

/** A parser of a key, with the text that it takes from the input shared. */
const sharingText: (node: Node) => Node = memoised((node: Node) => {
  if (node.kind === "rule") {
    const body = node.nests ? node.body! : sharingText(node.body!);
    return body === node.body ? node : { ...node, body };
  }
  // The text of a loop's turns is joined to other text, so sharing it would gain nothing.
  if (node.kind === "loop") return { ...node, initial: sharingText(node.initial) };
  const copy = mapChildren(node, sharingText);
  return copy.kind === "sequence" ? { ...copy, combine: sliceAsKey(copy.combine) } : copy;
});
