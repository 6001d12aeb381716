// The library's messages name its options and parsers. On the command line those are flags.
import type { ParseError } from "../../src/runtime/result.js";

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/(?:the option )?encoding: "([\w-]+)"/, "--encoding $1"],
  [/the option for another encoding/, "another --encoding"],
  [/the option for (a legacy encoding)/, "$1"],
  [/(?:pass the file's bytes, and )?(check )?the option encoding/, "$1--encoding"],
  [/with chervil\/stream/, "with --stream"],
  [/csvWith\(("[^"]+")\)(?:, for a stream csvRowWith\(\1\))?/, "--separator $1"],
  [/(read (?:indented JSON|a value on each line) with) (\w+)/, "$1 --export $2"],
];

/** The error, with its advice in terms of flags. */
export function withFlags(error: ParseError): ParseError {
  const reword = (line: string): string =>
    REWORDINGS.reduce((text, [pattern, flag]) => text.replace(pattern, flag), line);
  const isExcerpt = (line: string): boolean => /^ \d+ \|/.test(line);
  const lines = error.message.split("\n").map((line) => (isExcerpt(line) ? line : reword(line)));
  return { ...error, message: lines.join("\n") };
}
