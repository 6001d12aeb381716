// Parses a file once, with no limit but the stack, and prints how that ended.
import type { Runner } from "chervil";
import { readFileSync } from "node:fs";
import type { Entry, Parse } from "../harness/entry.js";

export type Outcome = "accepted" | "refused" | "too deep";

function outcomeOf(parser: Runner<unknown> | Parse, text: string): Outcome {
  if (typeof parser !== "function") {
    const result = parser.parse(text, { maxDepth: text.length });
    return result.ok ? "accepted" : result.error.kind === "limit" ? "too deep" : "refused";
  }
  try {
    parser(text);
    return "accepted";
  } catch (thrown) {
    // Acorn turns the host's RangeError into a SyntaxError of its own.
    return String(thrown).includes("stack") ? "too deep" : "refused";
  }
}

const { url, exported }: Entry = JSON.parse(process.argv[2]!);
console.log(JSON.stringify(outcomeOf((await import(url))[exported], readFileSync(process.argv[3]!, "utf8"))));
