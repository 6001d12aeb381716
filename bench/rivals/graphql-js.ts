import { parse } from "graphql/language/parser.js";

export const bare = (text: string): unknown => parse(text, { noLocation: true });

/** Each node has its offsets and its first and last tokens, which hold lines and columns. */
export const located = (text: string): unknown => parse(text);
