// An entry point of its own, so that `chervil/stream` does not load a grammar.
import { commaRow, csvSeparator, pipeRow, semicolonRow, tabRow } from "../../generated/csv.js";
import type { Dialects } from "./dialects.js";

/** For `parseStream` and its kin: the rows that `csv` gives, whichever the separator. */
export const csvRows: Dialects<string[]> = {
  detect: csvSeparator,
  records: { ",": commaRow, ";": semicolonRow, "\t": tabRow, "|": pipeRow },
};
