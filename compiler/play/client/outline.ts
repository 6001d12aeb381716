// Nested rows that fold. A row's children are made only when it is opened, so a tree may be of any size.
import { element } from "./dom.js";

export interface Row {
  readonly heading: HTMLElement;
  /** How many children it has, and how to make each. */
  readonly size: number;
  child(index: number): Row;
}

/** How many rows are opened at first, and how many more each click shows. */
const ROWS_AT_ONCE = 300;
const DEEPEST_OPENED = 30;

export function outline(root: Row): HTMLElement {
  let budget = ROWS_AT_ONCE;
  const draw = (row: Row, depth: number): HTMLElement => {
    budget--;
    if (row.size === 0) return element("div", "row", row.heading);
    const children = element("div", "children");
    const details = element("details", "", element("summary", "row", row.heading), children);
    const fill = (from: number): void => {
      const to = Math.min(row.size, from + ROWS_AT_ONCE);
      for (let i = from; i < to; i++) children.append(draw(row.child(i), depth + 1));
      if (to === row.size) return;
      const more = element("button", "more", `${row.size - to} more`);
      more.addEventListener("click", () => (more.remove(), fill(to)));
      children.append(more);
    };
    details.addEventListener("toggle", () => {
      if (children.hasChildNodes()) return;
      budget = ROWS_AT_ONCE;
      depth = 0;
      fill(0);
    });
    details.open = budget > 0 && depth < DEEPEST_OPENED;
    if (details.open) fill(0);
    return details;
  };
  return element("div", "outline", draw(root, 0));
}

const LONGEST_TEXT = 80;

/** Text in quotes, cut short if it is long. */
export const quoted = (text: string): string =>
  text.length > LONGEST_TEXT ? `${JSON.stringify(text.slice(0, LONGEST_TEXT))}…` : JSON.stringify(text);
