import type { Local, Role } from "../machine/expressions.js";
import type { Label, Routine } from "../machine/instructions.js";
import type { Linker } from "./linker.js";

const FIXED_NAMES: Partial<Record<Role, string>> = {
  run: "run",
  // A variable would take room on the stack.
  input: "run.input",
  cursor: "pos",
  char: "c",
  level: "level",
};
const STEMS: Partial<Record<Role, string>> = { value: "v", start: "start", count: "count", parameter: "x" };

/** The fields of the run that a function which reads the input keeps in constants. */
export const READ_FIELDS: readonly string[] = ["units", "copied"];

const FIXED = new Set([...Object.values(FIXED_NAMES), ...READ_FIELDS]);
const NUMBERED = new RegExp(`^(${Object.values(STEMS).join("|")})\\d+$`);

/** Whether the machine's functions may bind this name, which would hide a top-level or global one. */
export const isLocalName = (name: string): boolean => FIXED.has(name) || NUMBERED.test(name);

/** The names in one function of the output. */
export class Scope {
  private readonly names = new Map<Local | Label, string>();
  private readonly counts = new Map<string, number>();

  constructor(
    readonly linker: Linker,
    readonly routines: ReadonlyMap<Routine, string> = new Map(),
  ) {}

  /** Names a variable or a label, the first time that it is asked. */
  nameOf(thing: Local | Label): string {
    if (!this.names.has(thing)) this.names.set(thing, this.newName(thing));
    return this.names.get(thing)!;
  }

  isNamed(label: Label): boolean {
    return this.names.has(label);
  }

  private newName(thing: Local | Label): string {
    if (thing.kind === "target") return this.numbered(thing.hint);
    // A part is named after its rule, so it must hide nothing.
    if (thing.role === "part") return this.linker.claim(thing.name);
    return FIXED_NAMES[thing.role] ?? this.numbered(STEMS[thing.role]!);
  }

  private numbered(stem: string): string {
    this.counts.set(stem, (this.counts.get(stem) ?? 0) + 1);
    return `${stem}${this.counts.get(stem)}`;
  }
}
