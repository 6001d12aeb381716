// Measures recovery: one token of a good text is deleted, doubled or replaced, and the two trees are compared.
import type { Runner } from "chervil";
import { walk, type SyntaxNode } from "chervil/editor";
import { Random } from "../../bench/inputs/random.js";

const UNNAMED = ["root", "token", "trivia", "error", "missing"];

const isNamed = ({ kind }: SyntaxNode) => !UNNAMED.includes(kind);

function nodesOf(tree: SyntaxNode, test: (node: SyntaxNode) => boolean): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  walk(tree, (node) => void (test(node) && nodes.push(node)));
  return nodes;
}

function namedByStart(tree: SyntaxNode): Map<number, SyntaxNode[]> {
  const nodes = new Map<number, SyntaxNode[]>();
  for (const node of nodesOf(tree, isNamed)) nodes.set(node.start, [...(nodes.get(node.start) ?? []), node]);
  return nodes;
}

export interface Damage {
  text: string;
  /** The token that was changed, and what stands in its place. */
  start: number;
  end: number;
  replacement: string;
  errors: number;
  /** The share of the named nodes outside the damaged line that are in the new tree too. */
  kept: number;
}

export const isAcceptable = ({ errors, kept }: Damage) => errors <= 2 && kept >= 0.95;

/** `count` cases, spread over the texts. A change that leaves the text good is no case. */
export function damage(
  tree: Runner<SyntaxNode>,
  texts: readonly string[],
  count: number,
  seed = 1,
): Damage[] {
  const random = new Random(seed * 7919);
  const originals = texts.map((text) => {
    const root = tree.parseOrThrow(text);
    const [tokens, named] = [nodesOf(root, ({ kind }) => kind === "token"), nodesOf(root, isNamed)];
    return { text, tokens, named };
  });
  const cases: Damage[] = [];
  while (cases.length < count) {
    const { text, tokens, named } = random.pick(originals);
    const [{ start, end }, other] = [random.pick(tokens), random.pick(tokens)];
    const token = text.slice(start, end);
    const replacement = ["", `${token} ${token}`, ` ${text.slice(other.start, other.end)} `][
      cases.length % 3
    ]!;
    const result = tree.parse(text.slice(0, start) + replacement + text.slice(end));
    if (result.ok) continue;

    const [lineStart, lineEnd] = [text.lastIndexOf("\n", start) + 1, `${text}\n`.indexOf("\n", end)];
    const moved = (offset: number) => (offset > start ? offset + replacement.length - token.length : offset);
    const found = namedByStart(result.partial!);
    const outside = named.filter((node) => node.end < lineStart || node.start > lineEnd);
    const kept = outside.filter((node) =>
      found.get(moved(node.start))?.some(({ kind, end }) => kind === node.kind && end === moved(node.end)),
    );
    cases.push({
      text,
      start,
      end,
      replacement,
      errors: result.errors.length,
      kept: (kept.length + 1e-9) / (outside.length + 1e-9),
    });
  }
  return cases;
}
