// The declarations of the values that a module copies, in an order that lets each be initialised.
import { cycles, postorder } from "../../../src/analysis/graph.js";
import type { Place } from "../../../src/core/site.js";
import type { Code, Recipe } from "./data.js";

/** The variable through which a value was reached, for messages. */
export interface Origin {
  readonly name: string;
  readonly place: () => Place;
}

/** What `Copies` asks about each value. */
interface Copier {
  /** Code for a value that needs no copy. */
  direct(value: unknown, origin?: Origin): string | undefined;
  recipe(value: unknown, origin: Origin): Recipe;
  claim(value: unknown, hint: string | undefined): string;
}

interface Copy {
  readonly value: unknown;
  readonly origin: Origin;
  name?: string;
  recipe?: Recipe;
  /** What it is made of, and what of that is needed to create it unfilled. */
  parts: Copy[];
  essentials: Copy[];
  mentions: number;
  /** Whether any code does more than call it. */
  isValue: boolean;
}

/** Deeper data is split into several declarations, for the sake of readers and of parsers' stacks. */
const DEEPEST_LITERAL = 12;

/** The values that one module copies. */
export class Copies {
  private readonly copies = new Map<unknown, Copy>();

  constructor(private readonly copier: Copier) {}

  /** The name of a value's copy. */
  nameOf(value: unknown, origin: Origin, hint?: string): string {
    this.copyOf(value, origin).isValue = true;
    return this.nameToCall(value, origin, hint);
  }

  /** The same, for code that only calls it. */
  nameToCall(value: unknown, origin: Origin, hint?: string): string {
    return (this.copyOf(value, origin).name ??= this.copier.claim(value, hint));
  }

  /** Each value that is copied. */
  origins(): [unknown, Origin][] {
    return [...this.copies].map(([value, { origin }]) => [value, origin]);
  }

  /** Follows every copy to its parts. A function's text may ask for more copies meanwhile. */
  discover(): void {
    for (const copy of this.copies.values()) {
      if (copy.recipe) continue;
      const recipe = (copy.recipe = this.copier.recipe(copy.value, copy.origin));
      const collect =
        (parts: Copy[]): Code =>
        (part) =>
          this.copier.direct(part, copy.origin) ?? (parts.push(this.copyOf(part, copy.origin)), "");
      recipe.create(collect(copy.essentials));
      copy.parts = [...copy.essentials];
      recipe.fill?.("", collect(copy.parts));
      for (const part of copy.parts) part.mentions++;
    }
  }

  /** `hoisted` can stand anywhere before `ordered`, since making them runs nothing. */
  declarations(isHoistable: (value: unknown) => boolean): { hoisted: string[]; ordered: string[] } {
    const all = [...this.copies.values()];
    const cyclic = new Set(cycles(all, ({ parts }) => parts).flat());
    const [hoisted, ordered]: [string[], string[]] = [[], []];
    const inlined = new Map<Copy, { text: string; depth: number }>();
    const nameOf = (copy: Copy): string => (copy.name ??= this.copier.claim(copy.value, undefined));
    const code: Code = (part) => {
      const copy = this.copies.get(part);
      return this.copier.direct(part) ?? inlined.get(copy!)?.text ?? nameOf(copy!);
    };

    for (const copy of postorder(all, (each) => (cyclic.has(each) ? each.essentials : each.parts))) {
      const { create, fill, literal, named, keyword = "const" } = copy.recipe!;
      const whole = cyclic.has(copy) ? undefined : literal?.(code);
      const depth = 1 + copy.parts.reduce((most, part) => Math.max(most, inlined.get(part)?.depth ?? 0), 0);
      if (whole !== undefined && copy.name === undefined && copy.mentions === 1 && depth < DEEPEST_LITERAL) {
        inlined.set(copy, { text: whole, depth });
        continue;
      }
      const name = nameOf(copy);
      const text = whole ?? create(code);
      const showsName = named && (copy.isValue || copy.mentions > 0);
      (isHoistable(copy.value) ? hoisted : ordered).push(
        `${keyword} ${name}: any = ${showsName ? named(text, name) : text};`,
      );
      if (whole === undefined && !cyclic.has(copy)) ordered.push(...fillings(name, fill, code));
    }
    // The members of a cycle can be filled only once they all exist.
    for (const copy of cyclic) ordered.push(...fillings(nameOf(copy), copy.recipe!.fill, code));
    return { hoisted, ordered };
  }

  private copyOf(value: unknown, origin: Origin): Copy {
    if (!this.copies.has(value))
      this.copies.set(value, { value, origin, parts: [], essentials: [], mentions: 0, isValue: false });
    return this.copies.get(value)!;
  }
}

function fillings(name: string, fill: Recipe["fill"], code: Code): string[] {
  const statements = fill?.(name, code) ?? [];
  return statements.length > 0 ? [statements.join("\n")] : [];
}
