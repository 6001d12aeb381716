/** How tightly an expression holds together, from the loosest. */
export const PRECEDENCE = {
  comma: 0,
  assignment: 1,
  or: 2,
  and: 3,
  equality: 4,
  relational: 5,
  shift: 6,
  additive: 7,
  unary: 8,
  primary: 9,
} as const;

/** The code of an expression. */
export interface Printed {
  readonly text: string;
  readonly precedence: number;
}

/** The text, in parentheses if it is looser than its place allows. */
export const atLeast = (wanted: number, { text, precedence }: Printed): string =>
  precedence < wanted ? `(${text})` : text;

export const primary = (text: string): Printed => ({ text, precedence: PRECEDENCE.primary });

export const argumentList = (items: readonly Printed[]): string =>
  items.map((item) => atLeast(PRECEDENCE.assignment, item)).join(", ");

/** How the machine's code refers to everything outside it. Each string that it gives is safe as any operand. */
export interface Linker {
  /** Claims a name at the top level of the module: `hint`, or one like it. */
  claim(hint: string): string;
  /** A declaration of `src/runtime`, copied with all it needs. */
  helper(name: string): string;
  /** A value of the grammar, with its identity kept. It is cheap to evaluate. */
  value(value: unknown): string;
  /** A top-level constant for `code`. Equal code shares one, unless it is asked for as a different `copy`. */
  constant(hint: string, code: string, copy?: unknown): string;
  /** A call of a function of the grammar. If the arguments are all variables or literals, it may be written in place. */
  call(callee: unknown, args: readonly Printed[], areAtoms: boolean): Printed;
  /** The function in `chervil/dynamic` that runs a parser from `flatMap`. */
  interpreter(): string;
}
