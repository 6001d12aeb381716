// Completions are what a grammar tries at the end of the text. The rewrite makes each literal and label say so.
import { Parser } from "../combinators/parser.js";
import { bind, choice, EMPTY_NODE, INDEX, INPUT, optional, pick, pure, UNIT_NODE } from "../core/build.js";
import { mapChildren, type Node } from "../core/node.js";
import { nodeOf } from "../core/operand.js";
import { captureSite } from "../core/site.js";
import { array } from "../core/term.js";
import { prepareGrammar } from "../rewrite/prepare.js";
import type { Result } from "../runtime/result.js";
import type { Run } from "../runtime/run.js";
import { onlyDecisions } from "./decisions.js";
import { itemsOf, patternFor } from "./items.js";
import {
  compute,
  END_OF_INPUT,
  get,
  inOrder,
  newCell,
  put,
  quiet,
  REST_OF_INPUT,
  resume,
  rewriteAs,
  RUN,
  scope,
  value,
  withoutRecovery,
} from "./nodes.js";
import { complete, type Completion, type Hiding, type Item, type Limit, type Offer } from "./offers.js";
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

const OFFERS = newCell();
const LIMIT = newCell();
const HIDING = newCell();

const NO_OFFERS = pure(array([]));

const offersIfAtEnd = (offers: Offer[], input: string, index: number): Offer[] | undefined =>
  offers.length > 0 || index === input.length ? offers : undefined;

/** The text is read up to two ends, that of its last word and its own, so these are parsers by themselves. */
function completionsOf(root: Node): Node {
  const [grammar, compact] = [offering(onlyDecisions(root)), offering(onlyDecisions(root, true))];
  const explorer = (body: Node): Parser<Offer[] | undefined> => {
    const offers = pick(1, quiet(body), compute(offersIfAtEnd, get(OFFERS), INPUT, INDEX), REST_OF_INPUT);
    return new Parser(scope(OFFERS, NO_OFFERS, scope(LIMIT, UNIT_NODE, scope(HIDING, UNIT_NODE, offers))));
  };
  const isolate = (search: Node): Node => scope(OFFERS, NO_OFFERS, search);
  const plain = explorer(optional(resume(withoutRecovery(grammar), UNIT_NODE)));
  const tolerant = explorer(
    tolerate(compact, { skipped: () => NOTHING_AFTER_ERROR, missing: UNIT_NODE, isolate }, true),
  );

  const completeText = ({ maxDepth, base }: Run, start: number, text: string): Completion[] => {
    const options = { maxDepth, keepBom: true };
    const explore = (part: string): Offer[] | undefined => offersIn(plain.parse(part, options));
    const recover = (part: string): Offer[] | undefined => offersIn(tolerant.parse(part, options));
    return complete(text, base + start, explore, recover);
  };
  return compute(completeText, RUN, INDEX, REST_OF_INPUT);
}

/** An explorer fails only beyond a limit, and then there is nothing to offer. */
function offersIn(result: Result<Offer[] | undefined>): Offer[] | undefined {
  if (result.ok) return result.value;
  return "partial" in result ? result.partial : [];
}

function addOffer(
  offers: Offer[],
  items: readonly Item[],
  limit: Limit | undefined,
  hiding: Hiding | undefined,
): void {
  offers.push({ items, limit, hiding });
}

const limitOf = (pattern: RegExp, start: number, hasMatched: boolean, earlier: Limit | undefined): Limit => ({
  pattern,
  start,
  hasMatched,
  earlier,
});

/** Text that is skipped and reaches the end may be unfinished, so nothing is offered after it. */
const NOTHING_AFTER_ERROR = optional(
  inOrder(END_OF_INPUT, put(LIMIT, compute(limitOf, value(/(?:)/y), INDEX, value(false), get(LIMIT)))),
);

const hidingIn = (outer: Hiding | undefined): Hiding => ({ hasBroken: false, outer });

function reveal(hiding: Hiding): void {
  hiding.hasBroken = true;
}

/** All that this adds runs only at the end of the text, so the rest is read at full speed. */
function offering(root: Node): Node {
  return rewriteAs<boolean>(root, true, (node, isShown, image) => {
    const copy = withLimit(node, childrenOffering(node, isShown, image));
    const items = isShown ? itemsOf(node) : [];
    if (items.length === 0) return copy;
    const offer = compute(addOffer, get(OFFERS), value(items), get(LIMIT), get(HIDING));
    return choice([inOrder(END_OF_INPUT, offer, EMPTY_NODE), copy]);
  });
}

function childrenOffering(
  node: Node,
  isShown: boolean,
  image: (child: Node, isShown: boolean) => Node,
): Node {
  switch (node.kind) {
    case "notFollowedBy":
    case "trivia":
      return { ...node, operand: image(node.operand, false) };
    case "recover":
      return { ...node, operand: image(node.operand, isShown), skip: image(node.skip, false) };
    case "hide": {
      if (!isShown || !mayBreak(node)) return image(node.operand, false);
      const revealing = resume(image(node.operand, true), inOrder(compute(reveal, get(HIDING)), EMPTY_NODE));
      return scope(HIDING, compute(hidingIn, get(HIDING)), revealing);
    }
    default:
      return mapChildren(node, (child) => image(child, isShown));
  }
}

/** Notes, if `copy` ends at the end of the text, what more text would change. */
function withLimit(node: Node, copy: Node): Node {
  const limited = (pattern: RegExp, start: Node, hasMatched: boolean): Node => {
    const limit = compute(limitOf, value(pattern), start, value(hasMatched), get(LIMIT));
    return pick(0, copy, optional(inOrder(END_OF_INPUT, put(LIMIT, limit))));
  };
  if (node.kind === "regex") return bind(INDEX, (start) => limited(node.pattern, start, true));
  const isRun = node.kind === "loop" && node.max === Infinity && !node.until && !isStructure(node);
  const next = isRun
    ? (node.separator ?? node.item)
    : node.kind === "notFollowedBy"
      ? node.operand
      : undefined;
  const pattern = next && patternFor(next);
  return pattern ? limited(pattern, INDEX, false) : copy;
}
