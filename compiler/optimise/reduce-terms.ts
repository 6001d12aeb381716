import type { Node } from "../../src/core/node.js";
import { constant, named, replaceTerms, showTerm, type Term } from "../../src/core/term.js";
import { rewrite, type Program } from "../bindings/program.js";
import { EvaluatedOnce, INTRINSICS } from "./builtins.js";
import { isAtom, reduce } from "./reduce.js";

/** Puts every term in normal form, with the compiler's own stand-ins for the library's intrinsics. */
export function reduceTerms(program: Program): Program {
  let made = 0;
  /** A function that takes work to make is made once, as it is in the interpreter, and not at each call. */
  const callback = (term: Term): Term => {
    const normal = normalise(term);
    if (isAtom(normal) || normal.kind === "lambda") return normal;
    return named(showTerm(normal), constant(new EvaluatedOnce(normal, made++)));
  };
  return rewrite(program, (node): Node => {
    switch (node.kind) {
      case "pure":
        return { ...node, value: normalise(node.value) };
      case "set": {
        const { test } = node.set;
        return test && !(test instanceof RegExp)
          ? { ...node, set: { ...node.set, test: callback(test) } }
          : node;
      }
      case "sequence":
        return { ...node, combine: callback(node.combine) };
      case "loop":
        return { ...node, step: callback(node.step) };
      case "filter":
        return { ...node, accept: callback(node.accept), message: callback(node.message) };
      case "recover":
      case "report":
        return { ...node, fallback: callback(node.fallback) };
      case "flatMap":
        return { ...node, next: callback(node.next) };
      default:
        return node;
    }
  });
}

function normalise(term: Term): Term {
  return reduce(
    replaceTerms(term, (each) =>
      each.kind === "value" && each.intrinsic ? INTRINSICS[each.intrinsic] : undefined,
    ),
  );
}
