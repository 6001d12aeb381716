// What a parser notes at the end of an unfinished text, and the completions that come of it.

/** Something that could come next. It replaces the text from `start` to the cursor. */
export interface Completion {
  /** A `"literal"` is text to insert. A `"label"` describes what may stand there, such as `identifier`. */
  readonly kind: "literal" | "label";
  readonly text: string;
  readonly start: number;
}

/** A literal or label of the grammar. */
export interface Item {
  readonly kind: Completion["kind"];
  readonly text: string;
  /** Texts that it could begin with. */
  readonly beginnings: readonly string[];
}

/**
 * A match that more text could change: a name that would go on, a comment that would take it in, or a keyword that
 * no letter may follow. What changes one cannot come next.
 */
export interface Limit {
  readonly pattern: RegExp;
  readonly start: number;
  /** Whether the pattern matched up to the end of the text. If not, it failed there. */
  readonly hasMatched: boolean;
  readonly earlier: Limit | undefined;
}

/** A `hide` under way. What is offered inside it shows only if it fails after consuming. */
export interface Hiding {
  hasBroken: boolean;
  readonly outer: Hiding | undefined;
}

export interface Offer {
  readonly items: readonly Item[];
  readonly limit: Limit | undefined;
  readonly hiding: Hiding | undefined;
}

/** The offers at the end of a text, or `undefined` if the parser did not get there. */
export type Explore = (text: string) => Offer[] | undefined;

const WORD_CHARACTER = /^[\p{ID_Continue}$]$/u;

/** `explore` follows the grammar as it stands, and `recover` goes on past errors. `text` stands at `base`. */
export function complete(text: string, base: number, explore: Explore, recover: Explore): Completion[] {
  const completionsAfter = (before: string, offers: readonly Offer[] = []): Completion[] =>
    itemsOf(offers, before).map(({ kind, text }) => ({ kind, text, start: base + before.length }));

  const stem = text.slice(0, startOfLastWord(text));
  const offers = explore(stem);
  const atStem = completionsAfter(stem, offers ?? recover(stem));
  if (stem === text) return atStem;

  const word = text.slice(stem.length);
  const longerWords = atStem.filter(({ kind, text }) => kind === "literal" && text.startsWith(word));
  // A word that is wrong so far may be on its way to being right, so there is nothing to recover from.
  return [...longerWords, ...completionsAfter(text, offers ? explore(text) : recover(text))];
}

function startOfLastWord(text: string): number {
  let start = text.length;
  while (start > 0) {
    const width = start > 1 && text.codePointAt(start - 2)! > 0xffff ? 2 : 1;
    if (!WORD_CHARACTER.test(text.slice(start - width, start))) break;
    start -= width;
  }
  return start;
}

function itemsOf(offers: readonly Offer[], text: string): Item[] {
  const found = new Map<string, Item>();
  for (const { items, limit, hiding } of offers) {
    if (isHidden(hiding)) continue;
    for (const item of items) {
      const key = `${item.kind} ${item.text}`;
      if (!found.has(key) && item.beginnings.some((more) => keepsTo(limit, text, more))) found.set(key, item);
    }
  }
  return [...found.values()];
}

function isHidden(innermost: Hiding | undefined): boolean {
  for (let hiding = innermost; hiding; hiding = hiding.outer) if (!hiding.hasBroken) return true;
  return false;
}

/** How much of the text before a match a pattern may look back at. Joining all of it would take long. */
const LOOK_BEHIND = 64;

function keepsTo(latest: Limit | undefined, text: string, more: string): boolean {
  for (let limit = latest; limit; limit = limit.earlier) {
    const { pattern, start, hasMatched } = limit;
    const from = Math.max(0, start - LOOK_BEHIND);
    pattern.lastIndex = start - from;
    const matches = pattern.test(text.slice(from) + more);
    if (hasMatched ? !matches || pattern.lastIndex !== text.length - from : matches) return false;
  }
  return true;
}
