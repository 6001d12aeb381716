// A part of a random grammar is its source text, with a way to write input that it is likely to accept.
import type { Dice } from "./dice.js";

/** Input to write: as it stands, that of a part, several in a row, or whatever the dice say. */
export type Text = string | Part | readonly Text[] | ((dice: Dice, room: number) => Text);

export class Part {
  constructor(
    readonly code: string,
    readonly text: Text,
    /** Whether it may use a register, as what a `flatMap` returns may not. */
    readonly usesRegisters = false,
  ) {}

  /** The same source, with other input. */
  reads(...text: Text[]): Part {
    return new Part(this.code, text, this.usesRegisters);
  }

  toString(): string {
    return this.code;
  }
}

/** Source text that reads what the parts in it read, in order. A list is written with commas. */
export function code(strings: TemplateStringsArray, ...holes: unknown[]): Part {
  const parts = holes.flat().filter((hole) => hole instanceof Part);
  const source = String.raw(strings, ...holes.map((hole) => [hole].flat().join(", ")));
  return new Part(
    source,
    parts,
    parts.some((part) => part.usesRegisters),
  );
}

export const quote = (value: unknown): string => JSON.stringify(value);

/** With no room left it takes the last, which ends most recursion. */
export const oneOf =
  (...texts: Text[]): Text =>
  (dice, room) =>
    room > 0 ? dice.pick(...texts) : texts.at(-1)!;

export const maybe = (...text: Text[]): Text => oneOf(text, text, "");

export const times =
  (item: Text, { min = 0, max = Infinity, separator = "" as Text } = {}): Text =>
  (dice, room) => {
    const extra = room > 0 ? dice.below(dice.pick(3, 4, 2 + room / 4)) : 0;
    return dice.list(Math.min(min + extra, max), (i) => (i > 0 ? [separator, item] : item));
  };

/** Writes input of up to about `size` characters. */
export function sample(root: Text, dice: Dice, size: number): string {
  let written = "";
  const todo = [root];
  for (let steps = 0; todo.length > 0 && steps < 40 * size + 200; steps++) {
    const text = todo.pop()!;
    if (typeof text === "string") written += text;
    else if (typeof text === "function") todo.push(text(dice, size - written.length - steps / 10));
    else if (text instanceof Part) todo.push(text.text);
    else todo.push(...text.toReversed());
  }
  return written;
}
