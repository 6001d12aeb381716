import { isLocalName } from "../machine/linker.js";
import { unmarked } from "./functions/marks.js";

const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let module new null
  package private protected public require return static super switch this throw true try typeof var void
  while with yield`.split(/\s+/),
);

/** Whether text has the form of a name. A keyword does too. */
export const isIdentifier = (text: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

/** Every word of some code that could be a variable. Words in strings and comments count too. */
export function wordsOf(code: string): string[] {
  return (
    unmarked(code).match(/(?<![\p{ID_Continue}$]|[\w)\]?]\.)[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? []
  );
}

/** The top-level names of one module. */
export class Names {
  private readonly reserved: ReadonlySet<string>;
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(reserved: ReadonlySet<string>) {
    this.reserved = reserved;
  }

  claim(hint: string): string {
    const word = hint.replace(/[^\p{ID_Continue}$]+/gu, "_");
    const stem = !isIdentifier(word) ? `_${word}` : isLocalName(word) ? `${word}_` : word;
    // Numbering `v` or `start` would make the name of one of the machine's variables.
    const separator = isLocalName(`${stem}2`) || /\d$/.test(stem) ? "_" : "";
    for (let count = this.counts.get(stem) ?? 1; ; count++) {
      const name = count === 1 ? stem : `${stem}${separator}${count}`;
      if (KEYWORDS.has(name) || this.reserved.has(name) || this.taken.has(name)) continue;
      this.counts.set(stem, count + 1);
      this.taken.add(name);
      return name;
    }
  }
}
