/** The optimisations that can be switched off, to measure or to check them. */
export const OPTIMISATIONS = [
  "sharing",
  "factoring",
  "tabulate",
  "flags",
  "strides",
  "inline",
  "laws",
  "callbacks",
  "patterns",
  "strings",
  "objects",
  "dispatch",
  "unusedValues",
  "tuples",
  "spreads",
  "operators",
  "climbing",
  "lists",
  "words",
  "runs",
  "scans",
  "earlyReads",
  "knownCharacters",
  "deadCode",
  "tidy",
  "copies",
  "variables",
] as const;

export type Optimisation = (typeof OPTIMISATIONS)[number];

/** Whether an optimisation is on. */
export type Switches = (optimisation: Optimisation) => boolean;
