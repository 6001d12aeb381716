import { parse } from "acorn";

export const es5 = (text: string): unknown => parse(text, { ecmaVersion: 5 });
