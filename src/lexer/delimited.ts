// The characters inside strings and comments, which run up to a delimiter.
import type { Parser } from "../combinators/parser.js";
import { notFollowedBy } from "../combinators/structure.js";
import { stringIn } from "../combinators/text.js";
import { maskOf, NONE, type CharMask } from "../core/char-mask.js";
import type { CharSet } from "../core/char-set.js";
import { hiddenMember } from "./parts.js";

const isAscii = (text: string): boolean => /^[\0-\x7f]*$/.test(text);

function asciiMask(characters: string): CharMask {
  return [...characters].filter(isAscii).reduce((mask, char) => mask | maskOf(char.charCodeAt(0)), NONE);
}

/** A set with some ASCII characters put in, and then some taken out. */
export function adjusted(set: CharSet, added: string, removed: string): CharSet {
  const [more, fewer] = [asciiMask(added), asciiMask(removed)];
  return { ...set, members: (set.members | more) & ~fewer, unsettled: set.unsettled & ~more & ~fewer };
}

/** One character of the set, at which none of the `stops` begins. Most are settled by one test. */
export function characterBefore(set: CharSet, stops: readonly string[]): Parser<unknown> {
  const guarded = notFollowedBy(stringIn(stops)).next(hiddenMember(set));
  if (!stops.every(isAscii)) return guarded;
  const plain = hiddenMember(adjusted(set, "", stops.map((stop) => stop[0]).join("")));
  return stops.every((stop) => stop.length === 1) ? plain : plain.or(guarded);
}
