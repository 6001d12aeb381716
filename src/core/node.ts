import type { CharMask } from "./char-mask.js";
import type { CharSet } from "./char-set.js";
import type { Site } from "./site.js";
import type { Term } from "./term.js";

/** A register's identity. Each entry into a scope gives it a new value. */
export interface Cell {
  readonly kind: "cell";
  readonly site?: Site | undefined;
  /** The error for a use outside its scope, if its users do not know it as a register. */
  readonly misuse?: string | undefined;
}

/**
 * A reference to a parser, and the only way to make a cycle. `lazy` gives it `define`, and analysis
 * fills in `body`. The compiler makes one for each function that it emits.
 */
export interface Rule {
  readonly kind: "rule";
  readonly define?: () => Node;
  body?: Node;
  /** Whether entering it counts towards `maxDepth`: it came from `lazy`, and lies on a cycle. */
  nests?: boolean;
  /** The compiler's record of `countsOn`, from before it learnt more about the body. */
  readonly countsOn?: CharMask;
  readonly name?: string | undefined;
  readonly site?: Site | undefined;
}

/** The whole language. Every combinator is built from these, and `interpreter/steps.ts` defines them. */
export type Node = { readonly name?: string | undefined } & (
  | { readonly kind: "pure"; readonly value: Term }
  | { readonly kind: "fail"; readonly message: string | undefined }
  /** The longest of `words` that stands here. */
  | { readonly kind: "literal"; readonly words: readonly string[]; readonly expected: readonly string[] }
  /** One member of the set, yielding its code point. Only the compiler makes one `byUnit`, for a `regex`. */
  | { readonly kind: "set"; readonly set: CharSet; readonly byUnit?: boolean }
  /** The compiler sets `first` if it can tell that a match must start by consuming one of those characters. */
  | {
      readonly kind: "regex";
      readonly pattern: RegExp;
      readonly expected: readonly string[];
      readonly first?: CharMask;
    }
  /** `input` and `index` are the buffer and the cursor in it; the others count from the start of a stream. */
  | { readonly kind: "place"; readonly of: "input" | "index" | "offset" | "position" }
  /** Yields the `Run`, for the library's own callbacks that need the options or keep errors. */
  | { readonly kind: "place"; readonly of: "run" }
  /** `combine` takes each operand's value. If `soft`, an operand that fails without consuming rewinds all. */
  | {
      readonly kind: "sequence";
      readonly operands: readonly Node[];
      readonly combine: Term;
      readonly soft?: boolean;
    }
  | { readonly kind: "choice"; readonly operands: readonly Node[]; readonly site?: Site | undefined }
  | Wrapper<"attempt" | "lookAhead" | "hide" | "trivia">
  /** The compiler gives each a `table`, which its copies then share. */
  | (Wrapper<"memo"> & { readonly table?: number })
  /** Measures its operand, in which each `edge` of the same cell yields an end of what has been read so far. */
  | (Wrapper<"span"> & {
      readonly cell: Cell;
      /** Set where it is known not to start with trivia, though analysis could not tell. */
      readonly isTight?: boolean;
    })
  | {
      readonly kind: "edge";
      readonly cell: Cell;
      readonly side: "start" | "end";
      readonly unit: "offset" | "position";
    }
  | { readonly kind: "triviaBefore" }
  | (Wrapper<"label" | "explain" | "context" | "debug"> & { readonly text: string })
  /** If the operand fails after consuming, with `message` or with none, the error says `text` and where it began. */
  | (Wrapper<"opening"> & { readonly text: string; readonly message?: string | undefined })
  | (Wrapper<"notFollowedBy"> & { readonly expected?: readonly string[] })
  | Loop
  /** The compiler sets `flag` if the test only reads a register that never changes. */
  | {
      readonly kind: "branch";
      readonly test: Node;
      readonly yes: Node;
      readonly no: Node;
      readonly flag?: Cell;
    }
  | { readonly kind: "filter"; readonly operand: Node; readonly accept: Term; readonly message: Term }
  | { readonly kind: "scope"; readonly cell: Cell; readonly initial: Node; readonly body: Node }
  | { readonly kind: "get"; readonly cell: Cell }
  | { readonly kind: "put"; readonly cell: Cell; readonly operand: Node }
  | { readonly kind: "recover"; readonly operand: Node; readonly skip: Node; readonly fallback: Term }
  /** Takes no notes. So it may hold no `recover` or `report`, and share no `memo` with a parser outside. */
  | Wrapper<"quiet">
  /** Only inside `quiet`: if the operand fails after consuming, `skip` goes on from there and gives the value. */
  | { readonly kind: "resume"; readonly operand: Node; readonly skip: Node }
  /** Makes an error of the notes so far, keeps it, and yields `fallback` of it. */
  | { readonly kind: "report"; readonly fallback: Term }
  | {
      readonly kind: "flatMap";
      readonly operand: Node;
      readonly next: Term;
      /** The compiler's registers for trivia, which the interpreter is to read and write. */
      readonly trivia?: readonly Cell[];
      readonly site?: Site | undefined;
    }
  | Rule
);

/**
 * Folds `min` to `max` items into the value of `initial`. Each turn but the first starts with any `separator`.
 * With `until` (and no bounds or separator) it ends where that matches, and not where a turn misses.
 * With `times` (and none of the others) both bounds are the value of that register.
 */
export interface Loop {
  readonly kind: "loop";
  readonly initial: Node;
  readonly item: Node;
  readonly step: Term;
  readonly min: number;
  readonly max: number;
  readonly separator?: Node | undefined;
  readonly until?: Node | undefined;
  readonly times?: Cell | undefined;
  /** The compiler's number for a loop that logs strides. */
  readonly stride?: number | undefined;
  readonly site?: Site | undefined;
}

type Wrapper<Kind> = Kind extends string ? { readonly kind: Kind; readonly operand: Node } : never;

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { readonly kind: Kind }>;

/** A copy of the node with each child replaced. A rule is a reference, so it stays as it is. */
export function mapChildren(node: Node, replace: (child: Node) => Node): Node {
  switch (node.kind) {
    case "sequence":
    case "choice":
      return { ...node, operands: node.operands.map((operand) => replace(operand)) };
    case "loop": {
      const [initial, until] = [replace(node.initial), node.until && replace(node.until)];
      return {
        ...node,
        initial,
        until,
        item: replace(node.item),
        separator: node.separator && replace(node.separator),
      };
    }
    case "branch":
      return { ...node, test: replace(node.test), yes: replace(node.yes), no: replace(node.no) };
    case "scope":
      return { ...node, initial: replace(node.initial), body: replace(node.body) };
    case "recover":
    case "resume":
      return { ...node, operand: replace(node.operand), skip: replace(node.skip) };
    default:
      return "operand" in node ? { ...node, operand: replace(node.operand) } : node;
  }
}

/** The children in the order they run. A rule's child is its body. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "rule":
      return [(node.body ??= node.define!())];
    case "sequence":
    case "choice":
      return node.operands;
    case "loop":
      return [node.initial, node.until, node.item, node.separator].filter((child) => child !== undefined);
    case "branch":
      return [node.test, node.yes, node.no];
    case "scope":
      return [node.initial, node.body];
    case "recover":
    case "resume":
      return [node.operand, node.skip];
    default:
      return "operand" in node ? [node.operand] : [];
  }
}

/** The alternatives of `p.or(q).or(r)` are three, however the chain is grouped. */
export function alternativesOf(choice: NodeOf<"choice">): Node[] {
  const alternatives: Node[] = [];
  // The library's own choices stay whole. So does one that is met again, or layers of shared choices would multiply.
  const opened = new Set<Node>();
  for (const todo: Node[] = [choice]; todo.length > 0;) {
    const node = todo.pop()!;
    if (node.kind !== "choice" || opened.has(node) || (node !== choice && !node.site))
      alternatives.push(node);
    else for (const operand of [...node.operands].reverse()) todo.push(operand);
    opened.add(node);
  }
  return alternatives;
}

/** Like `childrenOf`, with a chain of choices taken as one, so that its length costs no stack. */
export const flatChildrenOf = (node: Node): readonly Node[] =>
  node.kind === "choice" ? alternativesOf(node) : childrenOf(node);
