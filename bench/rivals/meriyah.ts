import { parse } from "meriyah";

/** With the offsets and raw text that the other trees have, and without the optional checks of scopes. */
export const es5 = (text: string): unknown =>
  parse(text, { ranges: { start: true, end: true }, raw: true, webcompat: true });
