/** The optimisations that can be switched off, to measure or to check them. */
export const OPTIMISATIONS = [
  "sharing", // Makes one rule of parts that are alike.
  "factoring", // Reads once a start that alternatives share under `attempt`.
  "tabulate", // Asks a set's predicate about ASCII at build time.
  "flags", // Settles at build time, for errors, a register that each export fixes.
  "strides", // Lets an error be described without reading long lists again.
  "inline", // Puts small rules in place of their calls.
  "laws", // Fuses sequences and maps, and shares the tail of tokens in a choice.
  "callbacks", // Reads simple callbacks as terms, and drops the arguments that one ignores.
  "patterns", // Compiles a `regex` that never backtracks.
  "strings", // Turns a list that is only joined into slices.
  "objects", // Fills the object of `Object.fromEntries` directly, with shared keys.
  "dispatch", // Skips alternatives that the next character rules out.
  "unusedValues", // Builds no value that nothing uses.
  "tuples", // Keeps a tuple in variables.
  "spreads", // Makes one literal of a literal and its spread.
  "operators", // Applies an operator without making its function.
  "climbing", // Puts the levels of `precedence` in one function.
  "lists", // Makes short lists with little spare room, and reserves room for long ones of numbers.
  "words", // Matches a keyword with nothing to undo.
  "runs", // Passes over a run of characters in one tight loop.
  "scans", // Finds the end of a long run with `indexOf` or a pattern.
  "earlyReads", // Reads a character just after the move to it, so that loops print as `while`.
  "knownCharacters", // Drops reads and tests whose answers are known.
  "deadCode", // Drops assignments and moves that nothing depends on.
  "tidy", // Turns jumps into `if` and `else`.
  "copies", // Drops variables that only carry a value to the next instruction.
  "variables", // Reuses variables, so that frames are small and texts nest deeper.
] as const;

export type Optimisation = (typeof OPTIMISATIONS)[number];

/** Whether an optimisation is on. */
export type Switches = (optimisation: Optimisation) => boolean;
