// Atoms that only the compiler makes: functions of src/runtime, which the output gets a copy of, and constants.
import { showTerm, type Term } from "../../src/core/term.js";
import { numberAt } from "../../src/runtime/decimal.js";
import { addText, joinParts, textBetween } from "../../src/runtime/lists.js";
import { addEntry, emptyObject, keyAt, setKey } from "../../src/runtime/objects.js";

const runtimeTerms = new Set<Term>();

export function runtimeTerm(helper: (...args: never[]) => unknown, name?: string): Term {
  const term: Term = { kind: "code", value: helper, code: helper.name, name };
  runtimeTerms.add(term);
  return term;
}

export const isRuntimeTerm = (term: Term): boolean => runtimeTerms.has(term);

const definitions = new WeakMap<Term, Term>();

/** An atom for a closed term, which becomes a constant of the module. */
export function evaluatedOnce(definition: Term): Term {
  const atom: Term = { kind: "code", value: undefined, code: showTerm(definition) };
  definitions.set(atom, definition);
  return atom;
}

export const definitionOf = (atom: Term): Term | undefined => definitions.get(atom);

export const NUMBER_AT = runtimeTerm(numberAt);
export const SLICE = runtimeTerm(textBetween, "SLICE");
export const JOIN = runtimeTerm(joinParts);
export const ADD_TEXT = runtimeTerm(addText);
export const EMPTY_OBJECT = runtimeTerm(emptyObject);
export const ADD_ENTRY = runtimeTerm(addEntry);
export const SET_KEY = runtimeTerm(setKey);
export const KEY_AT = runtimeTerm(keyAt);
