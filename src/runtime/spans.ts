// The arithmetic of spans, on offsets. The latest run of trivia reaches from `triviaStart` to `triviaEnd`.
import type { Position } from "./result.js";
import { positionAt, type Run } from "./run.js";

/** Where the last character before `at` that is not trivia ends. */
export const tokenEnd = (triviaStart: number, triviaEnd: number, at: number): number =>
  triviaEnd === at ? triviaStart : at;

/** The end of a span that was entered at `begin`, and has come to `at`. */
export const spanEnd = (begin: number, triviaStart: number, triviaEnd: number, at: number): number =>
  triviaEnd !== at ? at : triviaStart > begin ? triviaStart : begin;

/** The start of a span whose leading trivia ends at `lead`. One that has read only trivia is empty. */
export const spanStart = (begin: number, lead: number, at: number): number => (lead < at ? lead : begin);

/** The end of a span's leading trivia, once the text from `start` to `end` has proved to be trivia. */
export const movedLead = (lead: number, start: number, end: number): number => (lead < start ? lead : end);

/** Whether a span has read nothing but trivia so far. */
export const isLeading = (lead: number, at: number): boolean => lead === at;

/** The text of the trivia from `start` to `at`, with any that the record before left just ahead of it. */
export function triviaText({ input, base, from, trivia }: Run, start: number, at: number): string {
  const text = input.slice(start - base, at - base);
  return start - base === from ? trivia + text : text;
}

/** Keeps the trivia at the end of a record for the next. */
export function leaveTrivia(run: Run, text: string): void {
  run.triviaAtEnd = text;
}

export const positionOf = (run: Run, offset: number): Position => positionAt(run, offset - run.base);
