import { isLocalName } from "../print/names.js";
import { isIdentifier } from "../string-literal.js";

const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let module new null
  package private protected public require return static super switch this throw true try typeof var void
  while with yield`.split(/\s+/),
);

/** Whether a name would mean something else at the place where it is to be used. */
export type IsHidden = (name: string) => boolean;

/** The top-level names of one module. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly shared = new Map<string, string[]>();

  constructor(private readonly reserved: ReadonlySet<string>) {}

  claim(hint: string, isHidden?: IsHidden): string {
    const word = hint.replace(/[^\p{ID_Continue}$]+/gu, "_");
    const stem = !isIdentifier(word) ? `_${word}` : isLocalName(word) ? `${word}_` : word;
    // Numbering `v` or `start` would make the name of one of the machine's variables.
    const separator = isLocalName(`${stem}2`) || /\d$/.test(stem) ? "_" : "";
    for (let count = this.counts.get(stem) ?? 1; ; count++) {
      const name = count === 1 ? stem : `${stem}${separator}${count}`;
      if (KEYWORDS.has(name) || this.reserved.has(name) || this.taken.has(name) || isHidden?.(name)) continue;
      this.counts.set(stem, count + 1);
      this.taken.add(name);
      return name;
    }
  }

  /** A name for the thing that `key` stands for: one that it has and that is not hidden, or a new one to `declare`. */
  share(key: string, hint: string, declare: (name: string) => void, isHidden?: IsHidden): string {
    const earlier = this.shared.get(key) ?? [];
    const visible = earlier.find((name) => !isHidden?.(name));
    if (visible) return visible;
    const name = this.claim(hint, isHidden);
    this.shared.set(key, [...earlier, name]);
    declare(name);
    return name;
  }
}
