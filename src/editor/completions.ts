// Completions are what a grammar tries at the end of the text. The rewrite makes each literal and label say so.
import { Parser } from "../combinators/parser.js";
import {
  bind,
  choice,
  EMPTY_NODE,
  get,
  INDEX,
  INPUT,
  newCell,
  optional,
  pick,
  pure,
  put,
  scope,
  UNIT_NODE,
} from "../core/build.js";
import { mapChildren, type Node } from "../core/node.js";
import { nodeOf } from "../core/operand.js";
import { captureSite } from "../core/site.js";
import { array } from "../core/term.js";
import { prepareGrammar } from "../rewrite/prepare.js";
import type { Result } from "../runtime/result.js";
import type { Run } from "../runtime/run.js";
import { onlyDecisions } from "./decisions.js";
import { candidatesOf, patternFor } from "./candidates.js";
import { rewriteDown, withoutRecovery } from "./copy.js";
import { compute, END_OF_INPUT, inOrder, quiet, REST_OF_INPUT, resume, RUN, value } from "./nodes.js";
import {
  complete,
  type Completion,
  type Hiding,
  type Candidate,
  type OpenMatch,
  type Offer,
} from "./offers.js";
import type { RecoveryHooks } from "./recovery/searcher.js";
import { isStructure, mayBreak } from "./recovery/shapes.js";
import { tolerate } from "./recovery/tolerate.js";

/**
 * A parser for what could come next. Give it the text before the cursor: it always succeeds.
 * @example completions(program).parseOrThrow("if (a) b; el") // has { kind: "literal", text: "else", start: 10 }
 */
export function completions(grammar: Parser<unknown>): Parser<Completion[]> {
  const root = nodeOf(grammar);
  // The rules of the grammar may not all be defined yet.
  const define = (): Node => completionsOf(prepareGrammar(root));
  return new Parser({ kind: "rule", define, site: captureSite() });
}

/** The `Offer`s so far. Backtracking must not undo them, so the list is changed in place. */
const OFFERS = newCell();
/** The latest `OpenMatch`. */
const OPEN_MATCH = newCell();
/** The innermost `Hiding`. */
const HIDING = newCell();

const NO_OFFERS = pure(array([]));

const offersIfAtEnd = (offers: Offer[], input: string, index: number): Offer[] | undefined =>
  offers.length > 0 || index === input.length ? offers : undefined;

/**
 * The text is read twice: up to the start of its last word, and up to its end. Each reading must take its part for
 * the whole input, so it is a parse of its own, which a callback runs.
 */
function completionsOf(root: Node): Node {
  const offerParser = (body: Node): Parser<Offer[] | undefined> => {
    const offers = pick(1, quiet(body), compute(offersIfAtEnd, get(OFFERS), INPUT, INDEX), REST_OF_INPUT);
    return new Parser(
      scope(OFFERS, NO_OFFERS, scope(OPEN_MATCH, UNIT_NODE, scope(HIDING, UNIT_NODE, offers))),
    );
  };
  const hooks: RecoveryHooks = {
    skipped: () => NOTHING_AFTER_ERROR,
    missing: UNIT_NODE,
    isolate: (search) => scope(OFFERS, NO_OFFERS, search),
  };
  const plain = offerParser(optional(resume(withoutRecovery(offering(onlyDecisions(root))), UNIT_NODE)));
  const tolerant = offerParser(
    tolerate(offering(onlyDecisions(root, { isCompact: true })), hooks, { isUnfinished: true }),
  );

  const completeText = ({ maxDepth, base }: Run, start: number, text: string): Completion[] => {
    const options = { maxDepth, keepBom: true };
    const offersAfter = (part: string): Offer[] | undefined => offersIn(plain.parse(part, options));
    const offersPastErrors = (part: string): Offer[] | undefined => offersIn(tolerant.parse(part, options));
    return complete(text, base + start, offersAfter, offersPastErrors);
  };
  return compute(completeText, RUN, INDEX, REST_OF_INPUT);
}

/** Such a parser fails only beyond a limit, and then there is nothing to offer. */
function offersIn(result: Result<Offer[] | undefined>): Offer[] | undefined {
  if (result.ok) return result.value;
  return "partial" in result ? result.partial : [];
}

function addOffer(
  offers: Offer[],
  candidates: readonly Candidate[],
  openMatch: OpenMatch | undefined,
  hiding: Hiding | undefined,
): void {
  offers.push({ candidates, openMatch, hiding });
}

const openMatchOf = (
  pattern: RegExp,
  start: number,
  hasMatched: boolean,
  earlier: OpenMatch | undefined,
): OpenMatch => ({
  pattern,
  start,
  hasMatched,
  earlier,
});

/** Text that is skipped and reaches the end may be unfinished, so nothing is offered after it. */
const NOTHING_AFTER_ERROR = optional(
  inOrder(
    END_OF_INPUT,
    put(OPEN_MATCH, compute(openMatchOf, value(/(?:)/y), INDEX, value(false), get(OPEN_MATCH))),
  ),
);

const hidingIn = (outer: Hiding | undefined): Hiding => ({ hasBroken: false, outer });

function reveal(hiding: Hiding): void {
  hiding.hasBroken = true;
}

/** Makes each literal and label add an offer if it is tried at the end of the text. The rest is read at full speed. */
function offering(root: Node): Node {
  return rewriteDown<boolean>(root, true, (node, isShown, copyOf) => {
    const copy = notingOpenMatch(node, childrenOffering(node, isShown, copyOf));
    const candidates = isShown ? candidatesOf(node) : [];
    if (candidates.length === 0) return copy;
    const offer = compute(addOffer, get(OFFERS), value(candidates), get(OPEN_MATCH), get(HIDING));
    return choice([inOrder(END_OF_INPUT, offer, EMPTY_NODE), copy]);
  });
}

function childrenOffering(
  node: Node,
  isShown: boolean,
  copyOf: (child: Node, isShown: boolean) => Node,
): Node {
  switch (node.kind) {
    case "notFollowedBy":
    case "trivia":
      return { ...node, operand: copyOf(node.operand, false) };
    case "recover":
      return { ...node, operand: copyOf(node.operand, isShown), skip: copyOf(node.skip, false) };
    case "hide": {
      if (!isShown || !mayBreak(node)) return copyOf(node.operand, false);
      const revealing = resume(copyOf(node.operand, true), inOrder(compute(reveal, get(HIDING)), EMPTY_NODE));
      return scope(HIDING, compute(hidingIn, get(HIDING)), revealing);
    }
    default:
      return mapChildren(node, (child) => copyOf(child, isShown));
  }
}

/** Notes, if `copy` ends at the end of the text, what more text would change. */
function notingOpenMatch(node: Node, copy: Node): Node {
  const noting = (pattern: RegExp, start: Node, hasMatched: boolean): Node => {
    const openMatch = compute(openMatchOf, value(pattern), start, value(hasMatched), get(OPEN_MATCH));
    return pick(0, copy, optional(inOrder(END_OF_INPUT, put(OPEN_MATCH, openMatch))));
  };
  if (node.kind === "regex") return bind(INDEX, (start) => noting(node.pattern, start, true));
  const isRun = node.kind === "loop" && node.max === Infinity && !node.until && !isStructure(node);
  const next = isRun
    ? (node.separator ?? node.item)
    : node.kind === "notFollowedBy"
      ? node.operand
      : undefined;
  const pattern = next && patternFor(next);
  return pattern ? noting(pattern, INDEX, false) : copy;
}
