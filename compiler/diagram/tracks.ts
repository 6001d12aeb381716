// What a grammar reads, as the tracks of railroad diagrams. What it does with its values is left out.
import { postorder } from "../../src/analysis/graph.js";
import { childrenOf, type Loop, type Node } from "../../src/core/node.js";
import { originOf } from "../../src/rewrite/prepare.js";
import { listChoices } from "../../src/runtime/message.js";
import { countUses, prepareProgram, type Program } from "../bindings/program.js";
import type { Naming, Recorder } from "../load/recorder.js";

/** A piece of a diagram. A `token` is read, a `comment` only explains, and `back` is the way round a loop. */
export type Track =
  | { readonly kind: "token" | "comment" | "rule"; readonly text: string }
  | { readonly kind: "row" | "fork"; readonly items: readonly Track[] }
  | { readonly kind: "loop"; readonly items: readonly [item: Track, back: Track] };

/** A shared part with more boxes than this gets a diagram of its own. */
const LARGEST_REPEATED = 5;
/** A labelled token with more boxes than this is shown as its label, even where it is all of a rule. */
const LARGEST_TOKEN = 16;

const EMPTY_TRACK: Track = { kind: "row", items: [] };
const isEmpty = (track: Track): boolean => track.kind === "row" && track.items.length === 0;
const comment = (text: string): Track => ({ kind: "comment", text });
const token = (text: string): Track => ({ kind: "token", text });
const areAlike = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const itemsOf = (track: Track, kind: "row" | "fork"): readonly Track[] =>
  track.kind === kind ? track.items : [track];
const boxesOf = (track: Track): Track[] => ("items" in track ? track.items.flatMap(boxesOf) : [track]);

const isOptionalLoop = (track: Track): boolean =>
  track.kind === "fork" && isEmpty(track.items[0]!) && track.items[1]!.kind === "loop";
/** A choice of literal texts, which says more than a label would. */
const isWords = (track: Track): boolean =>
  itemsOf(track, "fork").every((each) => each.kind === "token" && each.text.startsWith('"'));

function row(...tracks: Track[]): Track {
  const items = tracks.flatMap((track) => itemsOf(track, "row"));
  return items.length === 1 ? items[0]! : { kind: "row", items };
}

function fork(...tracks: Track[]): Track {
  const all = tracks.flatMap((track) => itemsOf(track, "fork"));
  const items = [...new Map(all.map((track) => [JSON.stringify(track), track])).values()];
  return items.length === 1 ? items[0]! : { kind: "fork", items };
}

/** A loop. Where each turn ends as the initial part does, as in a chain of operators, the two are drawn as one. */
function repeat(node: Loop, mention: (child: Node) => Track): Track {
  const { min, max } = node;
  const part = (child: Node | undefined): Track => (child ? mention(child) : EMPTY_TRACK);
  const [first, turn, separator] = [part(node.initial), part(node.item), part(node.separator)];
  // The way back runs from right to left.
  const loop = (item: Track, back: readonly Track[]): Track => ({
    kind: "loop",
    items: [item, row(...back.toReversed())],
  });
  if (max === 0) return first;
  const [head, parts] = [itemsOf(first, "row"), itemsOf(turn, "row")];
  const isFree = min === 0 && max === Infinity && !node.separator;
  if (isFree && head.length > 0 && areAlike(head, parts.slice(-head.length)))
    return row(loop(first, parts.slice(0, -head.length)), part(node.until));
  const count = max === Infinity ? `${min} or more` : min === max ? `${min}` : `${min} to ${max}`;
  const bounds = min <= 1 && max === Infinity ? [] : [comment(`${count} times`)];
  const some = max === 1 ? turn : loop(turn, [...itemsOf(separator, "row"), ...bounds]);
  return row(first, min === 0 ? fork(EMPTY_TRACK, some) : some, part(node.until));
}

/** The parts of a grammar that get a diagram of their own, each under a name that no other has. */
class DiagramNames extends Map<Node, string> {
  /** Names a node, unless it has a name already. */
  claim(node: Node, hint: string): void {
    if (this.has(node)) return;
    const taken = new Set(this.values());
    let name = hint;
    for (let count = 2; taken.has(name); count++) name = `${hint} ${count}`;
    this.set(node, name);
  }
}

type NamingOf = (node: Node) => Naming | undefined;

/** The track of each rule by its name: the exports, and then the rest as they are first mentioned. */
export function trackRules(written: Program, recorder: Recorder): Map<string, Track> {
  const roots = prepareProgram(written);
  const namingOf: NamingOf = (node) => recorder.ruleNames.get(originOf(node));
  const uses = countUses(roots);
  const names = nameRules(roots, [...uses.keys()], namingOf);
  const tracks = trackNodes(uses, names, namingOf);

  const byName = new Map([...names].map(([node, name]) => [name, tracks.get(node)!]));
  const rules = new Map([...roots.values()].map((root) => [names.get(root)!, tracks.get(root)!]));
  // This goes on to each rule that it adds.
  for (const track of rules.values())
    for (const box of boxesOf(track)) if (box.kind === "rule") rules.set(box.text, byName.get(box.text)!);
  return rules;
}

/** Names the exports, what the user keeps in a variable, and a node of each cycle. */
function nameRules(roots: Program, nodes: readonly Node[], namingOf: NamingOf): DiagramNames {
  const names = new DiagramNames();
  for (const [name, root] of roots) names.claim(root, name);
  // A name for a mere reference, as `lazy(() => value)` is, would only add a step.
  const isAlias = (node: Node): boolean => node.kind === "rule" && (namingOf(node.body!)?.isUsers ?? false);
  for (const node of nodes)
    if (namingOf(node)?.isUsers && !isAlias(node)) names.claim(node, namingOf(node)!.name);
  for (const node of nodes)
    if (node.kind === "rule" && node.nests && !names.has(node.body!)) names.claim(node, "rule");
  return names;
}

/** The track of every node. It adds to `names` each large part that several others use. */
function trackNodes(
  uses: ReadonlyMap<Node, number>,
  names: DiagramNames,
  namingOf: NamingOf,
): Map<Node, Track> {
  const tracks = new Map<Node, Track>();
  const mention = (node: Node): Track =>
    names.has(node) ? { kind: "rule", text: names.get(node)! } : tracks.get(node)!;
  const ruleNames = new Set(names.values());
  const mentionsRule = (track: Track): boolean =>
    boxesOf(track).some((box) => box.kind === "rule" && ruleNames.has(box.text));

  // Every cycle has a name in it, so the rest can be built from the leaves up.
  const unnamedChildren = (node: Node): Node[] => childrenOf(node).filter((child) => !names.has(child));
  for (const node of postorder(uses.keys(), unnamedChildren)) {
    const track = trackOf(node, mention);
    const isShared = uses.get(node)! > 1;
    const short = mentionsRule(track) ? undefined : shortened(node, track, names.has(node), isShared);
    if (!short && isShared && boxesOf(track).length > LARGEST_REPEATED)
      names.claim(node, namingOf(node)?.name ?? "part");
    tracks.set(node, short ?? track);
  }
  return tracks;
}

/** What to draw in place of a track, if anything: a token's label, or nothing for the space after every token. */
function shortened(node: Node, track: Track, isNamed: boolean, isShared: boolean): Track | undefined {
  if (node.kind === "label" && !isWords(track) && (!isNamed || boxesOf(track).length > LARGEST_TOKEN))
    return token(node.text);
  const isSpace = node.kind === "trivia" || (node.kind === "hide" && isShared && isOptionalLoop(track));
  return isSpace && !isNamed ? EMPTY_TRACK : undefined;
}

function trackOf(node: Node, mention: (child: Node) => Track): Track {
  const children = childrenOf(node).map(mention);
  const [first = EMPTY_TRACK] = children;
  const ahead = (text: string): Track =>
    isEmpty(first) ? first : row(comment(`${text} (`), first, comment(")"));
  switch (node.kind) {
    case "literal":
      return node.expected.length > 0 ? fork(...node.expected.map(token)) : comment("fails");
    case "regex":
      return token(`/${node.pattern.source}/${node.pattern.flags.replace("y", "")}`);
    case "set":
      return token(node.set.expected.length > 0 ? listChoices(node.set.expected) : "a character");
    case "fail":
      return comment(node.message === undefined ? "fails" : `fails: ${node.message}`);
    case "choice":
      return fork(...children);
    case "branch":
      return row(first, fork(mention(node.yes), mention(node.no)));
    case "loop":
      return repeat(node, mention);
    case "lookAhead":
      return ahead("before");
    case "notFollowedBy":
      return node.expected ? comment(listChoices(node.expected)) : ahead("not before");
    case "flatMap":
      return row(first, comment("a parser made from that"));
    case "recover":
      return first;
    default:
      return row(...children);
  }
}
