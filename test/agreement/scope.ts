import { Dice } from "./dice.js";
import { Part } from "./parts.js";

/** What the parts of one grammar share while it is written. */
export interface Draft {
  readonly seed: number;
  /** The statements that stand before the grammar's result. */
  readonly declarations: string[];
  /** Each rule, once it is written. The last is written first. */
  readonly rules: (Part | undefined)[];
  /** What callbacks may do besides building a value. */
  readonly effects: readonly Effect[];
  /** Whether levels of operators may ask for their spans. */
  readonly hasSpans: boolean;
  /** The name of each thing that is declared only once, by its source. */
  readonly declared: Map<string, string>;
}

export const EFFECTS = ["logs", "counts", "assigns", "throws", "mutates"] as const;
export type Effect = (typeof EFFECTS)[number];

/** The dice of one part, and the grammar around it. */
export class Scope extends Dice {
  constructor(
    seed: number,
    readonly draft: Draft,
  ) {
    super(seed);
  }

  /** Puts a value in a new constant. Returns its name. */
  declare(stem: string, value: unknown): string {
    const name = stem + this.draft.declarations.length;
    this.draft.declarations.push(`const ${name} = ${value};`);
    return name;
  }

  /** A variable that all parts of the grammar share. Returns its name. */
  once(name: string, value: string, keyword = "const"): string {
    const { declared, declarations } = this.draft;
    const key = `${name} = ${value}`;
    if (!declared.has(key)) {
      declared.set(key, name + declarations.length);
      declarations.push(`${keyword} ${declared.get(key)} = ${value};`);
    }
    return declared.get(key)!;
  }

  /** Names a part, so that all its uses are one parser. */
  share(part: Part): Part {
    return new Part(this.declare("part", part), part, part.usesRegisters);
  }

  /** One of the two registers that are in scope everywhere. */
  register(): Part {
    return new Part(this.once(this.pick("first", "second"), "c.declareRegister()"), "", true);
  }

  /** A register that is in scope everywhere, and starts as `true` in one export and `false` in the other. */
  flag(): Part {
    return new Part(this.once("flag", "c.declareRegister()"), "", true);
  }

  /** Any rule, which may be the one that this part is in. */
  rule(): Part {
    const index = this.below(this.draft.rules.length);
    return new Part(`c.lazy(() => rule${index})`, () => this.draft.rules[index]!, true);
  }
}
