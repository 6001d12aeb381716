// What a parser notes at the end of an unfinished text, and the completions that come of it.

/** Something that could come next. It replaces the text from `start` to the cursor. */
export interface Completion {
  /** A `"literal"` is text to insert. A `"label"` describes what may stand there, such as `identifier`. */
  readonly kind: "literal" | "label";
  readonly text: string;
  readonly start: number;
}

/** A literal or label of the grammar. */
export interface Candidate {
  readonly kind: Completion["kind"];
  readonly text: string;
  /** Texts that it could begin with. */
  readonly beginnings: readonly string[];
  /** Whether it is a literal that matches in any mix of cases. */
  readonly ignoresCase?: boolean;
}

/**
 * A match that more text could change: a name that would go on, a comment that would take it in, or a keyword that
 * no letter may follow. What changes one cannot come next.
 */
export interface OpenMatch {
  readonly pattern: RegExp;
  readonly start: number;
  /** Whether the pattern matched up to the end of the text. If not, it failed there. */
  readonly hasMatched: boolean;
  readonly earlier: OpenMatch | undefined;
}

/** A `hide` under way. What is offered inside it shows only if it fails after consuming. */
export interface Hiding {
  hasBroken: boolean;
  readonly outer: Hiding | undefined;
}

/** Some candidates that the parser tried at the end of the text, and what could rule them out. */
export interface Offer {
  readonly candidates: readonly Candidate[];
  readonly openMatch: OpenMatch | undefined;
  readonly hiding: Hiding | undefined;
}

/** The offers at the end of a text, or `undefined` if the parser did not get there. */
export type OfferFinder = (text: string) => Offer[] | undefined;

const WORD_CHARACTER = /^[\p{ID_Continue}$]$/u;

/** `offersAfter` stops at an error, and `offersPastErrors` repairs it. `text` starts at the offset `base`. */
export function complete(
  text: string,
  base: number,
  offersAfter: OfferFinder,
  offersPastErrors: OfferFinder,
): Completion[] {
  const completionsFrom = (start: number, candidates: readonly Candidate[]): Completion[] =>
    candidates.map(({ kind, text }) => ({ kind, text, start: base + start }));

  const start = startOfLastWord(text);
  const [before, word] = [text.slice(0, start), text.slice(start)];
  const offers = offersAfter(before);
  const atWord = viableCandidates(offers ?? offersPastErrors(before) ?? [], before);
  if (word === "") return completionsFrom(start, atWord);

  const longerWords = atWord.filter((candidate) => isLiteralFrom(word, candidate));
  // A word that is wrong so far may be on its way to being right, so there is nothing to recover from.
  const atEnd = viableCandidates((offers ? offersAfter : offersPastErrors)(text) ?? [], text);
  return [...completionsFrom(start, longerWords), ...completionsFrom(text.length, atEnd)];
}

function isLiteralFrom(word: string, { kind, text, ignoresCase }: Candidate): boolean {
  if (kind !== "literal") return false;
  return ignoresCase ? text.toLowerCase().startsWith(word.toLowerCase()) : text.startsWith(word);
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

function viableCandidates(offers: readonly Offer[], text: string): Candidate[] {
  const found = new Map<string, Candidate>();
  for (const { candidates, openMatch, hiding } of offers) {
    if (isHidden(hiding)) continue;
    for (const candidate of candidates) {
      const key = `${candidate.kind} ${candidate.text}`;
      if (!found.has(key) && candidate.beginnings.some((more) => leavesAlone(openMatch, text, more)))
        found.set(key, candidate);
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

/** Whether every open match would come out the same with `more` after the text. */
function leavesAlone(latest: OpenMatch | undefined, text: string, more: string): boolean {
  for (let openMatch = latest; openMatch; openMatch = openMatch.earlier) {
    const { pattern, start, hasMatched } = openMatch;
    const from = Math.max(0, start - LOOK_BEHIND);
    pattern.lastIndex = start - from;
    const matches = pattern.test(text.slice(from) + more);
    if (hasMatched ? !matches || pattern.lastIndex !== text.length - from : matches) return false;
  }
  return true;
}
