// The declarations of the values that a module copies, in an order that lets each be initialised.
import { cycles, postorder } from "../../../src/analysis/graph.js";
import type { Place } from "../../../src/core/site.js";
import type { CodeOf, Recipe } from "./data.js";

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

/** One value that is copied. */
export interface Copy {
  readonly value: unknown;
  readonly origin: Origin;
  name?: string;
  recipe?: Recipe;
  /** What it is made of, and what of that is needed to create it unfilled. */
  readonly parts: Copy[];
  readonly essentials: Copy[];
  /** How often it is a part of another. */
  uses: number;
  /** Whether all that names it only calls it. */
  isOnlyCalled: boolean;
}

/** Deeper data is split into several declarations, for the sake of readers and of parsers' stacks. */
const DEEPEST_LITERAL = 12;

/** The values that one module copies. */
export class Copies {
  private readonly copies = new Map<unknown, Copy>();

  constructor(private readonly copier: Copier) {}

  /** The name of a value's copy. */
  nameOf(value: unknown, origin: Origin, hint?: string, isCall = false): string {
    const copy = this.copyOf(value, origin);
    copy.isOnlyCalled &&= isCall;
    return (copy.name ??= this.copier.claim(value, hint));
  }

  all(): Copy[] {
    return [...this.copies.values()];
  }

  /** Follows every copy to its parts. A function's text may ask for more copies meanwhile. */
  discover(): void {
    for (const copy of this.copies.values()) {
      const { value, origin, parts, essentials } = copy;
      const collect: CodeOf = (part) =>
        this.copier.direct(part, origin) ?? (parts.push(this.copyOf(part, origin)), "");
      copy.recipe = this.copier.recipe(value, origin);
      copy.recipe.create(collect);
      essentials.push(...parts);
      copy.recipe.fill?.("", collect);
      for (const part of parts) part.uses++;
    }
  }

  /** `hoisted` can stand anywhere before `ordered`, since making them runs nothing. */
  declarations(isHoistable: (value: unknown) => boolean): { hoisted: string[]; ordered: string[] } {
    const all = this.all();
    const cyclic = new Set(cycles(all, ({ parts }) => parts).flat());
    const [hoisted, ordered]: [string[], string[]] = [[], []];
    const inlined = new Map<Copy, { text: string; depth: number }>();
    const nameOf = (copy: Copy): string => (copy.name ??= this.copier.claim(copy.value, undefined));
    const code: CodeOf = (part) => {
      const copy = this.copies.get(part)!;
      return this.copier.direct(part) ?? inlined.get(copy)?.text ?? nameOf(copy);
    };
    const fill = (copy: Copy): void => {
      const statements = copy.recipe!.fill?.(nameOf(copy), code) ?? [];
      if (statements.length > 0) ordered.push(statements.join("\n"));
    };

    for (const copy of postorder(all, (each) => (cyclic.has(each) ? each.essentials : each.parts))) {
      const { create, literal, keepName, keyword = "const" } = copy.recipe!;
      const whole = cyclic.has(copy) ? undefined : literal?.(code);
      const depth = 1 + copy.parts.reduce((most, part) => Math.max(most, inlined.get(part)?.depth ?? 0), 0);
      if (whole !== undefined && copy.name === undefined && copy.uses === 1 && depth < DEEPEST_LITERAL) {
        inlined.set(copy, { text: whole, depth });
        continue;
      }
      const [name, text] = [nameOf(copy), whole ?? create(code)];
      const initial = keepName && (!copy.isOnlyCalled || copy.uses > 0) ? keepName(text, name) : text;
      (isHoistable(copy.value) ? hoisted : ordered).push(`${keyword} ${name}: any = ${initial};`);
      if (whole === undefined && !cyclic.has(copy)) fill(copy);
    }
    // The members of a cycle can be filled only once they all exist.
    cyclic.forEach(fill);
    return { hoisted, ordered };
  }

  private copyOf(value: unknown, origin: Origin): Copy {
    if (!this.copies.has(value))
      this.copies.set(value, { value, origin, parts: [], essentials: [], uses: 0, isOnlyCalled: true });
    return this.copies.get(value)!;
  }
}
