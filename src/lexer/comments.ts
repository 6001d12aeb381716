import * as build from "../core/build.js";
import { Parser } from "../combinators/parser.js";
import { lookAhead, notFollowedBy, recursive } from "../combinators/structure.js";
import { newline, string, stringIn } from "../combinators/text.js";
import { toCharSet, type CharSetLike } from "../core/char-set.js";
import { nodeOf } from "../core/operand.js";
import { characterBefore } from "./delimited.js";
import type { BlockComment, SpaceDescription } from "./description.js";
import { isInSet, hiddenChar, skipMany } from "./parts.js";

/** One comment of any kind that the description has, if it has any. A line comment leaves its line end. */
export function commentOf(space: SpaceDescription): Parser<unknown> | undefined {
  const { lineComment = [], lineCommentAllowsEof = true, blockComment = [], comment } = space;
  const kinds = [lineComment].flat().map((open) => ({ open, comment: line(open, lineCommentAllowsEof) }));
  for (const each of [blockComment].flat()) kinds.push({ open: each.open, comment: block(each) });
  // Lua's `--[[` starts with its `--`.
  kinds.sort((a, b) => b.open.length - a.open.length);
  const comments = [comment ?? [], kinds.map((kind) => kind.comment)].flat();
  return comments.length > 0 ? new Parser(build.choice(comments.map((each) => nodeOf(each)))) : undefined;
}

/** The markers that open the comments that fields describe. */
export function commentOpeners({ lineComment = [], blockComment = [] }: SpaceDescription): string[] {
  return [lineComment, [blockComment].flat().map(({ open }) => open)].flat();
}

/** One of the characters, unless a comment opens with it. */
export function outsideComments(set: CharSetLike, space: SpaceDescription): Parser<unknown> {
  const { comment, commentsEndOperators = true } = space;
  if (!commentsEndOperators) return hiddenChar(set);
  const openers = commentOpeners(space).filter((open) => isInSet(set, [...open][0]!));
  const character =
    openers.length > 0 ? notFollowedBy(stringIn(openers)).next(hiddenChar(set)) : hiddenChar(set);
  return comment ? lookAhead(character).next(notFollowedBy(comment)).next(character) : character;
}

function line(open: string, allowsEof: boolean): Parser<unknown> {
  const comment = string(open).next(skipMany(hiddenChar(/[^\n\r]/)));
  return allowsEof ? comment : comment.next(lookAhead(newline));
}

function block({ open, close, nested }: BlockComment): Parser<unknown> {
  const plain = characterBefore(toCharSet(/[^]/), nested ? [close, open] : [close]);
  const isClosed = (piece: Parser<unknown>): Parser<boolean> =>
    string(open).next(skipMany(piece)).next(string(close).as(true).optional(false));
  const comment = nested
    ? recursive<boolean>((self) => isClosed(plain.or(notFollowedBy(string(close)).next(self))))
    : isClosed(plain);
  // The filter puts the error at the opener of the outermost comment.
  return comment.filter((isClosed) => isClosed, "unclosed comment");
}
