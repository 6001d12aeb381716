/** Seeded random choices. The same seed gives the same choices, on every machine. */
export class Dice {
  constructor(private state: number) {}

  /** A whole number from 0 to just under `bound`, by SplitMix32. */
  below(bound: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return Math.floor((((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * bound);
  }

  seed(): number {
    return this.below(2 ** 31);
  }

  chance(probability: number): boolean {
    return this.below(1000) < 1000 * probability;
  }

  pick<T>(...options: T[]): T {
    return options[this.below(options.length)];
  }

  /** Calls one of the functions. */
  call<T>(...options: (() => T)[]): T {
    return this.pick(...options)();
  }

  list<T>(length: number, make: (index: number) => T): T[] {
    return Array.from({ length }, (_, index) => make(index));
  }
}
