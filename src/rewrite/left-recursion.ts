// A rule that starts some alternatives with itself becomes a loop: one of its other alternatives, and then the rest
// of a recursive one for as long as one matches. The value so far is kept in a register.
import { leftRecursion } from "../analysis/leftmost.js";
import { onlyYields } from "../analysis/effects.js";
import { choice, pick, skipMany } from "../core/build.js";
import { alternativesOf, type Cell, type Node, type NodeOf } from "../core/node.js";

/** The two halves of a parser that may start with the rule. */
interface Halves {
  /** The ways to match that do not start with the rule. */
  readonly base?: Node | undefined;
  /** The ways that do, with the value so far in the rule's place. */
  readonly turn?: Node | undefined;
}

const NOT_FIRST =
  "this rule can reach itself without consuming input, but not as the first part of one of its alternatives. " +
  "Write it as choice(seq(rule, more), other), or as a loop, with chainLeft(), chainPost() or precedence().";
const NOTHING_AFTER =
  "an alternative of this rule is the rule itself, with nothing after it. Remove that one.";
const NO_BASE =
  "every alternative of this rule starts with the rule, so it can never match. Add one that starts otherwise.";
const BOTH_ENDS =
  "an alternative both starts and ends with its own rule, which does not say how a + b + c groups. End it with " +
  "a tighter rule, as in seq(sum, plus, product), or use chainLeft(), chainRight() or precedence().";
const MUTUAL =
  "these rules start with each other, or one is a part of the other and is also used by itself. Put all the " +
  "alternatives in one choice(), use only that rule elsewhere, and pick out a kind of value with filter().";

/** The loop that `head` means. `cycle` holds the nodes that start with each other, `head` among them. */
export function asLoop(head: Node, cycle: readonly Node[]): Node {
  const refuse = (reason: string): Error => leftRecursion(cycle, reason);
  const cell: Cell = { kind: "cell" };
  const total: Node = { kind: "get", cell };
  /** Each puts round the loop a span or a register, which tells the turns of the place where the whole began. */
  const wrappers: ((loop: Node) => Node)[] = [];
  let isMemoised = false;
  const path = new Set<Node>();

  /** `isFollowed` says that an enclosing sequence reads more after this node. */
  function split(node: Node, isFollowed: boolean): Halves {
    if (!cycle.includes(node)) return { base: node };
    if (path.has(node)) {
      if (node !== head) throw refuse(MUTUAL);
      if (!isFollowed) throw refuse(NOTHING_AFTER);
      return { turn: total };
    }
    path.add(node);
    const halves = splitParts(node, isFollowed);
    path.delete(node);
    if (isFollowed && halves.base) throw refuse(MUTUAL);
    return halves;
  }

  function splitParts(node: Node, isFollowed: boolean): Halves {
    /** Splits the operand, and makes each of its halves into a half of this node. */
    const around = (operand: Node, forBase: (base: Node) => Node, forTurn = forBase): Halves => {
      const { base, turn } = split(operand, isFollowed || node.kind === "flatMap");
      return { base: base && forBase(base), turn: turn && forTurn(turn) };
    };
    const wrapped = (operand: Node): Node => ({ ...node, operand }) as Node;
    const bare = (operand: Node): Node => operand;
    switch (node.kind) {
      case "rule":
        return around(node.body!, (body) => ({ kind: "rule", body, site: node.site }));
      case "choice": {
        const all = alternativesOf(node).map((each) => split(each, isFollowed));
        const anyOf = (nodes: Node[]): Node | undefined =>
          nodes.length > 0 ? choice(nodes, node.site) : undefined;
        return {
          base: anyOf(all.flatMap(({ base }) => base ?? [])),
          turn: anyOf(all.flatMap(({ turn }) => turn ?? [])),
        };
      }
      case "sequence":
        return splitSequence(node, isFollowed);
      // These speak of where their operand starts, and a turn starts later.
      case "label":
      case "explain":
      case "opening":
        return around(node.operand, wrapped, bare);
      case "span":
        wrappers.push(wrapped);
        return around(node.operand, wrapped, bare);
      case "memo":
        isMemoised = true;
        return around(node.operand, bare);
      case "attempt":
      case "hide":
      case "context":
      case "debug":
      case "filter":
      case "recover":
      case "trivia":
      case "flatMap":
        return around(node.operand, wrapped);
      default:
        throw refuse(NOT_FIRST);
    }
  }

  function splitSequence(node: NodeOf<"sequence">, isFollowed: boolean): Halves {
    const { operands } = node;
    // A node before the rule that only yields a value can do so earlier.
    const first = operands.findIndex((operand) => !onlyYields(operand));
    if (!cycle.includes(operands[first]!)) throw refuse(NOT_FIRST);
    const rest = operands.slice(first + 1);
    const last = rest.findLast((operand) => !onlyYields(operand));
    if (last && endingsOf(last).some((ending) => cycle.includes(ending))) throw refuse(BOTH_ENDS);
    const { base, turn } = split(operands[first]!, isFollowed || last !== undefined);
    return {
      base: base && { ...node, operands: operands.with(first, base) },
      turn: turn && { ...node, operands: [...operands.slice(0, first).map(takenAtStart), turn, ...rest] },
    };
  }

  /** Yields in each turn what the node did where the whole rule began. */
  function takenAtStart(node: Node): Node {
    if (node.kind === "pure") return node;
    const saved: Cell = { kind: "cell" };
    wrappers.push((body) => ({ kind: "scope", cell: saved, initial: node, body }));
    return { kind: "get", cell: saved };
  }

  const { base, turn } = split(head, false);
  if (!base) throw refuse(NO_BASE);
  const site = cycle.find((node) => node.kind === "rule")!.site;
  const turns: Node = { ...skipMany({ kind: "put", cell, operand: turn! }), site };
  const loop: Node = { kind: "scope", cell, initial: base, body: pick(1, turns, total) };
  const whole = wrappers.reduceRight<Node>((inner, wrap) => wrap(inner), loop);
  return isMemoised ? { kind: "memo", operand: whole } : whole;
}

/** The parsers that a node is sure to end with, itself first. */
function endingsOf(node: Node): Node[] {
  const endings = new Set<Node>();
  for (let next: Node | undefined = node; next && !endings.has(next); next = lastPart(next))
    endings.add(next);
  return [...endings];
}

function lastPart(node: Node): Node | undefined {
  if (node.kind === "rule") return node.body;
  if (node.kind === "sequence") return node.operands.findLast((operand) => !onlyYields(operand));
  const onlyLooks = node.kind === "lookAhead" || node.kind === "notFollowedBy";
  return "operand" in node && !onlyLooks && node.kind !== "flatMap" ? node.operand : undefined;
}
