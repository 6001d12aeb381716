import type { Parser } from "./parser.js";

interface Gathered {
  values: Float64Array;
  length: number;
}

function grow(gathered: Gathered): void {
  const { values } = gathered;
  gathered.values = new Float64Array(2 * values.length);
  gathered.values.set(values);
}

/** Zero or more numbers, like `many()`, in a `Float64Array`: much quicker for a long list. */
export function float64Array(item: Parser<number>): Parser<Float64Array> {
  return item
    .fold(
      (): Gathered => ({ values: new Float64Array(8), length: 0 }),
      // One expression and not a block, so that the compiler writes it into the loop.
      (all, value) => (
        all.length === all.values.length && grow(all),
        (all.values[all.length++] = value),
        all
      ),
    )
    .map((all) => all.values.slice(0, all.length));
}
