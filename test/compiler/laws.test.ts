import * as c from "chervil";
import { describe, expect, test } from "vitest";
import { applyLaws, LAWS, type Law } from "../../compiler/optimise/laws.js";
import { nodeOf } from "../../src/core/operand.js";
import { prepareGrammar } from "../../src/rewrite/prepare.js";
import { casesFor, instantiate, observe, transcript } from "../agreement/cases.js";
import { Dice } from "../agreement/dice.js";
import { code, maybe, oneOf } from "../agreement/parts.js";
import { randomRecipe, write } from "../agreement/recipes.js";

/** The left side of each law, over random operands. */
const LEFT_SIDES: Record<keyof typeof LAWS, (p, q, r) => c.Parser<unknown>> = {
  identity: (p) => p.map(c.ID),
  homomorphism: (p) => c.seq(p, c.seq()),
  interchange: (p, q) => c.seq(p, c.pure(1), c.soft(q, c.pure(2))),
  composition: (p, q, r) =>
    c.seq(
      p.skip(q),
      c.lift((a, b) => [b, a], q, r),
    ),
  absorption: (p, q) => c.seq(p, c.fail("stop"), q),
  associativity: (p, q, r) => c.choice(c.choice(p, q), c.choice(r, p)),
  leftCatch: (p, q, r) => c.choice(p, q.optional(), r),
  distribution: (p, q, r) => c.choice(c.char("a").next(p).skip(r), c.anyChar.next(q).skip(r)),
  needlessAttempt: (p, q) => c.seq(c.attempt(p), c.attempt(c.attempt(q))),
  lookAheadRewinds: (p, q) => c.seq(c.lookAhead(c.attempt(p)), c.lookAhead(c.lookAhead(q))),
  negationRewinds: (p, q) => c.choice(c.notFollowedBy(c.attempt(p)), c.notFollowedBy(c.lookAhead(q))),
};

/** Shows whether a failure consumed, and the registers that it left, as well as its error. */
const exposing = (parser) =>
  c.choice(
    parser.recover(c.offset, (error) => error.message),
    c.pure("missed"),
  );

function tryLaw(law: Law, leftSide) {
  let fired = 0;
  const counting: Law = (node) => {
    const rewritten = law(node);
    if (rewritten) fired++;
    return rewritten;
  };
  const dice = new Dice(7);
  for (let tried = 0; tried < 80;) {
    const recipe = randomRecipe(dice.seed(), ["large", "lexer"]);
    const source = write(recipe, (p, q, r) => {
      const any = maybe(oneOf(p, q, r, "a"));
      return code`join(${p}, ${q}, ${r})`.reads(oneOf([p, any, any], [any, any, any]));
    });
    const isExposed = dice.chance(0.5);
    const join = (p, q, r) => (isExposed ? exposing(leftSide(p, q, r)) : leftSide(p, q, r));
    const cases = casesFor(source, recipe.seed, { join });
    if (!cases) continue;
    tried++;
    // Two instances, since callbacks keep state.
    const [before, [copy]] = [instantiate(source, { join }), instantiate(source, { join })];
    const after = new c.Parser(
      applyLaws(new Map([["root", prepareGrammar(nodeOf(copy))]]), [counting]).get("root"),
    );
    const failed = cases.find(
      (each) => transcript(observe(before, each)) !== transcript(observe([after], each)),
    );
    if (failed) return { counterexample: { source: source.code, isExposed, ...failed }, fired };
  }
  return { counterexample: null, fired };
}

describe("each law keeps values, calls, consumption and errors", () => {
  test.each(Object.keys(LAWS))("%s", (name) => {
    const { counterexample, fired } = tryLaw(LAWS[name], LEFT_SIDES[name]);
    expect(counterexample).toBeNull();
    expect(fired).toBeGreaterThan(40);
  });
});

describe("the same check refutes laws that only look right", () => {
  test("choice(p, empty) = p loses the error's place", () => {
    const dropEmpty: Law = (node) =>
      node.kind === "choice" && node.operands.at(-1).kind === "fail" ? node.operands[0] : undefined;
    // A hidden parser takes no note, so only `empty` says how far the attempt got.
    const leftSide = (p) => c.attempt(c.anyChar.next(p.hide().or(c.empty)));
    expect(tryLaw(dropEmpty, leftSide).counterexample).not.toBeNull();
  });

  test("a match on empty is not its default arm", () => {
    const takeDefault: Law = (node) =>
      node.kind === "branch" && node.test.kind === "fail" ? node.no : undefined;
    expect(tryLaw(takeDefault, (p) => c.when(c.empty, p)).counterexample).not.toBeNull();
  });

  test("two alternative lookaheads do not merge", () => {
    const merge: Law = (node) => {
      if (node.kind !== "choice" || !node.operands.every((operand) => operand.kind === "lookAhead"))
        return undefined;
      return {
        kind: "lookAhead",
        operand: { kind: "choice", operands: node.operands.map(({ operand }) => operand) },
      };
    };
    expect(
      tryLaw(merge, (p, q) => c.choice(c.lookAhead(c.seq(c.anyChar, p)), c.lookAhead(q))).counterexample,
    ).not.toBeNull();
  });
});
