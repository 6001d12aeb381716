import { parser } from "@lezer/javascript";

export const tree = (text: string): unknown => parser.parse(text);
