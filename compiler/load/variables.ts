// Variables that functions assign. Each run of a declaration makes one, which all its closures share.
import type { Binding } from "./scopes.js";

/** How instrumented code reads a variable that a closure uses and, if any function assigns it, writes it. */
export type Accessor = readonly [get: () => unknown, set?: (value: unknown) => void];

/** One instance of a variable that a function assigns. */
export class SharedVariable {
  constructor(
    readonly binding: Binding,
    /** Its value once the grammar has loaded. */
    readonly value: unknown,
  ) {}
}

const PROBE = Symbol("probe");

/** Tells which closures share a variable. */
export class SharedVariables {
  private readonly instances = new Map<Binding, { variable: SharedVariable; get: () => unknown }[]>();

  /** The language gives a variable no identity, but what is written through one closure shows through the others. */
  find(binding: Binding, get: () => unknown, set: (value: unknown) => void): SharedVariable {
    const instances = this.instances.get(binding) ?? [];
    this.instances.set(binding, instances);
    const value = get();
    set(PROBE);
    const known = instances.find((each) => each.get() === PROBE);
    set(value);
    if (!known) instances.push({ variable: new SharedVariable(binding, value), get });
    return (known ?? instances.at(-1)!).variable;
  }
}
