import { quoteText } from "./message.js";
import { walkAttempt, walkSequence } from "./walk-control.js";
import { walkHide, walkLabel } from "./walk-notes.js";
import { walkText } from "./walk-text.js";
import type { Part } from "./walker.js";

/** Some text and what must hold at its `end`, which match as a whole or are expected as a whole. */
export function walkToken(text: string, end: Part): Part {
  return walkLabel(quoteText(text), walkHide(walkAttempt(walkSequence(walkText(text), end))));
}
